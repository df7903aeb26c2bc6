/** JSON as XML, in BaseX's formats `direct`, `attributes` and `jsonml`, and the W3C's `basic`. */
import { XyliteError } from '../../errors/xylite-error.js';
import { ATTRIBUTE, ELEMENT } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import type { NodeTable } from '../../table/node-table.js';
import { TableBuilder } from '../../table/table-builder.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import { KeyNames } from '../common/key-names.js';
import { DEFAULT_LIMITS, type Limits } from '../common/limits.js';
import type { DocumentParser } from '../common/text-input.js';
import type { JsonOptions } from './json-options.js';
import {
  JsonParser,
  type ContainerType,
  type JsonHandler,
  type ScalarType,
} from './json-parser.js';
import { JsonmlBuilder } from './jsonml.js';
import { mergeTypes } from './merged-types.js';

type JsonType = ContainerType | ScalarType;

export interface JsonTreeBuilder extends JsonHandler {
  finish(): NodeTable;
}

/** An element for every value. */
abstract class ElementBuilder implements JsonTreeBuilder {
  protected readonly builder = new TableBuilder();

  constructor(
    protected readonly options: JsonOptions,
    protected readonly limits: Limits,
  ) {
    this.builder.startDocument();
  }

  abstract open(type: JsonType, key: string | undefined): void;

  close(): void {
    this.builder.end();
  }

  scalar(type: ScalarType, text: string, key: string | undefined): void {
    this.open(type, key);
    this.builder.text(text);
    this.builder.end();
  }

  finish(): NodeTable {
    this.builder.end();
    return this.builder.finish();
  }
}

class TypedElementBuilder extends ElementBuilder {
  readonly #keysAreNames = this.options.format !== 'attributes';
  readonly #keyNames = new KeyNames(this.options.lax === true, this.limits);
  readonly #item = names.intern(ELEMENT, this.#keysAreNames ? '_' : 'item');
  readonly #pair = names.intern(ELEMENT, 'pair');
  readonly #name = names.intern(ATTRIBUTE, 'name');
  readonly #type = names.intern(ATTRIBUTE, 'type');

  open(type: JsonType, key: string | undefined): void {
    const { builder } = this;
    if (key === undefined) {
      builder.startElement(builder.open === 0 ? names.intern(ELEMENT, 'json') : this.#item);
    } else if (this.#keysAreNames) {
      builder.startElement(this.#keyNames.idOf(key));
    } else {
      builder.startElement(this.#pair);
      builder.attribute(this.#name, key);
    }
    if (type !== 'string' || this.options.strings) builder.attribute(this.#type, type);
  }

  override finish(): NodeTable {
    const table = super.finish();
    return this.options.merge ? mergeTypes(table, this.#keysAreNames) : table;
  }
}

class BasicBuilder extends ElementBuilder {
  readonly #elements: Partial<Record<JsonType, NameId>> = {};
  readonly #key = names.intern(ATTRIBUTE, 'key');

  open(type: JsonType, key: string | undefined): void {
    const { builder } = this;
    this.#elements[type] ??= names.intern(ELEMENT, type === 'object' ? 'map' : type, FN_NAMESPACE);
    if (builder.startElement(this.#elements[type]) === 1) {
      builder.declareNamespaces([{ prefix: '', uri: FN_NAMESPACE }]);
    }
    if (key === undefined) return;
    builder.attribute(this.#key, key);
    this.#markEscapes('escaped-key', key);
  }

  override scalar(type: ScalarType, text: string, key: string | undefined): void {
    this.open(type, key);
    this.#markEscapes('escaped', text);
    this.builder.text(text);
    this.builder.end();
  }

  #markEscapes(attribute: string, text: string): void {
    if (!this.options.escape || !text.includes('\\')) return;
    this.builder.attribute(names.intern(ATTRIBUTE, attribute), 'true');
  }
}

export function jsonDocumentParser(options: JsonOptions, limits = DEFAULT_LIMITS): DocumentParser {
  if (options.duplicates === 'use-last' || options.format === 'xquery') {
    const option = options.format === 'xquery' ? 'The format xquery' : 'duplicates=use-last';
    throw new XyliteError('FOJS0005', `${option} is for maps, and cannot give a document.`);
  }
  let builder: JsonTreeBuilder;
  if (options.format === 'jsonml') builder = new JsonmlBuilder(limits);
  else if (options.format === 'basic') builder = new BasicBuilder(options, limits);
  else builder = new TypedElementBuilder(options, limits);
  const parser = new JsonParser(builder, options, limits);
  return {
    write: (text) => parser.write(text),
    position: () => parser.position(),
    end() {
      parser.close();
      return builder.finish();
    },
  };
}
