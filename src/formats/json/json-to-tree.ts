/** JSON as XML in the W3C's format `basic`, and what the extension `json` builds the others on. */
import { ATTRIBUTE, ELEMENT } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import type { NodeTable } from '../../table/node-table.js';
import { TableBuilder } from '../../table/table-builder.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import { DEFAULT_LIMITS, type Limits } from '../common/limits.js';
import type { DocumentParser } from '../common/text-input.js';
import type { JsonOptions } from './json-options.js';
import {
  JsonParser,
  type ContainerType,
  type JsonHandler,
  type ScalarType,
} from './json-parser.js';

export type JsonType = ContainerType | ScalarType;

export interface JsonTreeBuilder extends JsonHandler {
  finish(): NodeTable;
}

/** An element for every value. */
export abstract class ElementBuilder implements JsonTreeBuilder {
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

export function jsonTreeParser(
  builder: JsonTreeBuilder,
  options: JsonOptions,
  limits: Limits,
): DocumentParser {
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

export function basicJsonParser(options: JsonOptions, limits = DEFAULT_LIMITS): DocumentParser {
  return jsonTreeParser(new BasicBuilder(options, limits), options, limits);
}
