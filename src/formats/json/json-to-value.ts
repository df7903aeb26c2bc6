import { XArray } from '../../xdm/array.js';
import { XsDouble } from '../../xdm/atomic/numeric.js';
import { MapBuilder } from '../../xdm/map.js';
import type { Sequence } from '../../xdm/sequence.js';
import { checkLength } from '../../xdm/size-limits.js';
import { withoutByteOrderMark } from '../common/xml-characters.js';
import type { JsonOptions } from './json-options.js';
import {
  JsonParser,
  type ContainerType,
  type JsonHandler,
  type ScalarType,
} from './json-parser.js';

interface Unfinished {
  readonly content: MapBuilder | Sequence[];
  readonly key: string | undefined;
}

class ValueBuilder implements JsonHandler {
  /** The first holds the result. */
  readonly unfinished: Unfinished[] = [{ content: [], key: undefined }];

  constructor(readonly lastKeyWins: boolean) {}

  open(type: ContainerType, key: string | undefined): void {
    this.unfinished.push({ content: type === 'object' ? new MapBuilder() : [], key });
  }

  close(): void {
    const { content, key } = this.unfinished.pop() as Unfinished;
    this.#add(content instanceof MapBuilder ? content.build() : new XArray(content), key);
  }

  scalar(type: ScalarType, text: string, key: string | undefined): void {
    if (type === 'string') this.#add(text, key);
    else if (type === 'number') this.#add(new XsDouble(Number(text)), key);
    else this.#add(type === 'null' ? undefined : text === 'true', key);
  }

  #add(value: Sequence, key = ''): void {
    const { content } = this.unfinished[this.unfinished.length - 1];
    if (!(content instanceof MapBuilder)) checkLength(content.push(value));
    else if (this.lastKeyWins) content.set(key, value);
    else content.add(key, value);
  }
}

/** JSON as maps, arrays, strings, doubles and booleans. */
export function parseJsonValue(text: string, options: JsonOptions): Sequence {
  const builder = new ValueBuilder(options.duplicates === 'use-last');
  const duplicates = options.duplicates === 'reject' ? 'reject' : undefined;
  new JsonParser(builder, { ...options, duplicates }).close(withoutByteOrderMark(text));
  return (builder.unfinished[0].content as Sequence[])[0];
}
