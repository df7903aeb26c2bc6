/** JSON as XML, in BaseX's formats `direct`, `attributes` and `jsonml`, or the W3C's `basic`. */
import {
  ATTRIBUTE,
  basicJsonParser,
  DEFAULT_LIMITS,
  ELEMENT,
  ElementBuilder,
  jsonTreeParser,
  KeyNames,
  names,
  XyliteError,
  type DocumentParser,
  type JsonOptions,
  type JsonType,
  type NodeTable,
} from '../../interface/index.js';
import { JsonmlBuilder } from './jsonml.js';
import { mergeTypes } from './merged-types.js';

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

export function jsonDocumentParser(options: JsonOptions, limits = DEFAULT_LIMITS): DocumentParser {
  if (options.duplicates === 'use-last' || options.format === 'xquery') {
    const option = options.format === 'xquery' ? 'The format xquery' : 'duplicates=use-last';
    throw new XyliteError('FOJS0005', `${option} is for maps, and cannot give a document.`);
  }
  if (options.format === 'basic') return basicJsonParser(options, limits);
  const builder =
    options.format === 'jsonml'
      ? new JsonmlBuilder(limits)
      : new TypedElementBuilder(options, limits);
  return jsonTreeParser(builder, options, limits);
}
