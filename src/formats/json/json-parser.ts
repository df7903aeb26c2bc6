import { tick } from '../../errors/watchdog.js';
import { located, XyliteError } from '../../errors/xylite-error.js';
import { isSpaceCode } from '../../xdm/atomic/lexical.js';
import { BufferedParser } from '../common/buffered-parser.js';
import { checkDepth, DEFAULT_LIMITS, type Limits } from '../common/limits.js';
import { replaceIllegalCharacters } from '../common/xml-characters.js';
import type { JsonOptions } from './json-options.js';
import { escapeSequence, escapeSpecials, unescapeJson } from './json-strings.js';

export type ContainerType = 'object' | 'array';
export type ScalarType = 'string' | 'number' | 'boolean' | 'null';

/** Hears the values of a JSON text in order. `key` is set for the members of an object. */
export interface JsonHandler {
  open(type: ContainerType, key: string | undefined): void;
  close(): void;
  /** A number comes as it was written, and null as the empty string. */
  scalar(type: ScalarType, text: string, key: string | undefined): void;
}

export const SILENT_HANDLER: JsonHandler = {
  open: () => undefined,
  close: () => undefined,
  scalar: () => undefined,
};

/** What may come next. */
type Expected = 'value' | 'first value' | 'key' | 'first key' | 'colon' | 'comma' | 'end';

interface Container {
  readonly type: ContainerType;
  /** The keys so far, where duplicates matter. */
  readonly keys: Set<string> | undefined;
  /** Who hears its content: nobody, inside a duplicate that is dropped. */
  readonly handler: JsonHandler;
}

const INCOMPLETE = -1;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const WORD = /[^\s,:[\]{}"/]*/y;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** Reads JSON or JSON Lines without recursion. Raises FOJS0001, and FOJS0003 for a duplicate. */
export class JsonParser extends BufferedParser {
  readonly #options: JsonOptions;
  readonly #limits: Limits;
  readonly #root: JsonHandler;
  readonly #checksKeys: boolean;
  readonly #open: Container[] = [];
  /** Who hears the next value. */
  #handler: JsonHandler;
  #expected: Expected = 'value';
  #key: string | undefined;
  /** The value of the string read last. */
  #string = '';

  constructor(handler: JsonHandler, options: JsonOptions, limits = DEFAULT_LIMITS) {
    super();
    this.#root = handler;
    this.#handler = handler;
    this.#options = options;
    this.#limits = limits;
    this.#checksKeys = options.duplicates === 'reject' || options.duplicates === 'use-first';
    if (options.lines) handler.open('array', undefined);
  }

  protected consume(last: boolean): number {
    const { text } = this;
    let index = 0;
    try {
      while (index < text.length) {
        const next = isSpaceCode(text.charCodeAt(index)) ? index + 1 : this.#token(index, last);
        if (next === INCOMPLETE) return index;
        index = next;
      }
      if (last) this.#finish();
    } catch (error) {
      throw located(error, this.position(index));
    }
    return index;
  }

  #finish(): void {
    const unclosed = this.#open.at(-1);
    if (unclosed) throw notJson(`The JSON ends before an ${unclosed.type} is closed.`);
    if (this.#options.lines) this.#root.close();
    else if (this.#expected !== 'end') throw notJson('The JSON is empty.');
  }

  /** Returns the index after the token. */
  #token(index: number, last: boolean): number {
    const character = this.text[index];
    if (character === '/') return this.#skipComment(index, last);
    switch (this.#expected) {
      case 'colon':
        if (character !== ':') throw this.#unexpected(index, "':' after the key");
        this.#expected = 'value';
        return index + 1;
      case 'comma':
        return this.#afterMember(character, index);
      case 'end':
        throw notJson('There is more after the JSON value. For JSON Lines, use the format jsonl.');
      case 'key':
      case 'first key':
        return character === '}' ? this.#closeEarly(index) : this.#readKey(index, last);
      default:
        if (character === ']' && this.#open.at(-1)?.type === 'array')
          return this.#closeEarly(index);
        return this.#readValue(character, index, last);
    }
  }

  #skipComment(index: number, last: boolean): number {
    if (!this.#options.liberal) throw notJson('JSON allows no comments. The option liberal does.');
    const { text } = this;
    const closer = text[index + 1] === '*' ? '*/' : '\n';
    const end = text.indexOf(closer, index + 2);
    if (end < 0 && !last) return INCOMPLETE;
    const isComment = closer === '*/' ? end >= 0 : text[index + 1] === '/';
    if (!isComment) throw this.#unexpected(index, 'a value or a whole comment');
    return end < 0 ? text.length : end + closer.length;
  }

  #afterMember(character: string, index: number): number {
    const container = this.#open[this.#open.length - 1];
    const inObject = container.type === 'object';
    const closer = inObject ? '}' : ']';
    if (character === closer) return this.#close(index);
    if (character !== ',') throw this.#unexpected(index, `',' or '${closer}'`);
    this.#expected = inObject ? 'key' : 'value';
    this.#handler = container.handler;
    return index + 1;
  }

  /** Closes a container where a member could have stood. */
  #closeEarly(index: number): number {
    if (this.#expected.startsWith('first') || this.#options.liberal) return this.#close(index);
    throw notJson('JSON allows no comma after the last member. The option liberal does.');
  }

  #close(index: number): number {
    (this.#open.pop() as Container).handler.close();
    this.#endValue();
    return index + 1;
  }

  #endValue(): void {
    this.#key = undefined;
    if (this.#open.length > 0) {
      this.#expected = 'comma';
    } else {
      this.#expected = this.#options.lines ? 'value' : 'end';
      this.#handler = this.#root;
    }
  }

  #readKey(index: number, last: boolean): number {
    const isQuoted = this.text.charCodeAt(index) === QUOTE;
    const end = isQuoted ? this.#readString(index, last) : this.#readWord(index, last);
    if (end === INCOMPLETE) return end;
    const key = this.#string;
    if (!isQuoted && !(this.#options.liberal && /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(key))) {
      throw this.#unexpected(index, 'a key in double quotes');
    }
    const { keys } = this.#open[this.#open.length - 1];
    if (keys?.has(key)) {
      if (this.#options.duplicates === 'reject') {
        throw new XyliteError('FOJS0003', `The key "${key}" occurs twice in one object.`);
      }
      this.#handler = SILENT_HANDLER;
    }
    keys?.add(key);
    this.#key = key;
    this.#expected = 'colon';
    return end;
  }

  #readValue(character: string, index: number, last: boolean): number {
    tick();
    if (character === '{' || character === '[') {
      const type = character === '{' ? 'object' : 'array';
      const keys = this.#checksKeys && type === 'object' ? new Set<string>() : undefined;
      checkDepth(this.#open.push({ type, keys, handler: this.#handler }), this.#limits);
      this.#handler.open(type, this.#key);
      this.#key = undefined;
      this.#expected = type === 'object' ? 'first key' : 'first value';
      return index + 1;
    }
    const end = character === '"' ? this.#readString(index, last) : this.#readWord(index, last);
    if (end === INCOMPLETE) return end;
    const type = character === '"' ? 'string' : wordType(this.#string);
    if (type === undefined) throw this.#unexpected(index, 'a value');
    this.#handler.scalar(type, type === 'null' ? '' : this.#string, this.#key);
    this.#endValue();
    return end;
  }

  #readWord(index: number, last: boolean): number {
    WORD.lastIndex = index;
    WORD.test(this.text);
    if (WORD.lastIndex === this.text.length && !last) return INCOMPLETE;
    this.#string = this.text.slice(index, WORD.lastIndex);
    return WORD.lastIndex;
  }

  #readString(quote: number, last: boolean): number {
    const { text } = this;
    let isPlain = !this.#options.escape;
    for (let index = quote + 1; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === QUOTE) {
        const written = text.slice(quote + 1, index);
        this.#string = isPlain ? written : this.#decode(written, quote + 1);
        return index + 1;
      }
      if (code >= 0x20 && code < 0xd800 && code !== BACKSLASH) continue;
      isPlain = false;
      if (code === BACKSLASH) index++;
      if (code < 0x20 && !this.#options.liberal) {
        const escape = escapeSequence(text[index]);
        const message = `A JSON string cannot hold this control character. Write ${escape}.`;
        throw located(notJson(message), this.position(index));
      }
    }
    if (last) throw notJson('The JSON ends inside a string.');
    return INCOMPLETE;
  }

  #decode(written: string, start: number): string {
    const { escape, fallback = (): string => '\ufffd' } = this.#options;
    const invalid = (sequence: string, index: number): never => {
      const error = notJson(`${sequence} is not an escape sequence. Write a backslash as \\\\.`);
      throw located(error, this.position(start + index));
    };
    if (escape) return escapeSpecials(unescapeJson(written, { invalid }));
    return unescapeJson(replaceIllegalCharacters(written, escapeSequence), { invalid, fallback });
  }

  #unexpected(index: number, expected: string): XyliteError {
    const [found] = /^[\w.+-]+|^./su.exec(this.text.slice(index, index + 20)) ?? [];
    return notJson(`The JSON needs ${expected}, but has '${found}'.`);
  }
}

function wordType(word: string): ScalarType | undefined {
  if (word === 'true' || word === 'false') return 'boolean';
  if (word === 'null') return 'null';
  return isJsonNumber(word) ? 'number' : undefined;
}

export function isJsonNumber(text: string): boolean {
  return NUMBER.test(text);
}

export function notJson(message: string): XyliteError {
  return new XyliteError('FOJS0001', message);
}
