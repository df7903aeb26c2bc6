import { XyliteError } from '../../errors/xylite-error.js';
import { ExtensionPoint } from '../../registry/extension-point.js';
import { requireFrom } from '../../registry/missing-extension.js';
import { XArray } from '../../xdm/array.js';
import { isFloating, isNumeric } from '../../xdm/atomic/numeric.js';
import { FunctionItem } from '../../xdm/function-item.js';
import { XMap } from '../../xdm/map.js';
import { XNode } from '../../xdm/node.js';
import { isMany, itemAt, lengthOf, type Sequence } from '../../xdm/sequence.js';
import type { Output } from '../common/output.js';
import { readJsonOptions, type JsonOptions } from '../json/json-options.js';
import { escapeJson, escapeSequence } from '../json/json-strings.js';
import { JsonWriter } from '../json/json-writer.js';
import { soleElement, writeBasicJson } from '../json/tree-to-json.js';
import { optionEntries, OptionReader } from '../options/option-reader.js';
import { Characters } from './characters.js';
import type { Settings } from './settings.js';

/** Writes an element that is JSON in one of BaseX's formats. */
export const jsonMappings = new ExtensionPoint<
  (root: XNode, writer: JsonWriter, options: JsonOptions) => void
>();

const escapeAllButSolidus = (text: string): string => text.split('/').map(escapeJson).join('/');

/** The JSON output method. A node that is JSON in one of BaseX's formats is converted back. */
export class JsonMethod {
  readonly #options: JsonOptions;
  readonly #writer: JsonWriter;
  readonly #allowsDuplicates: boolean;
  readonly #nodeText: (node: XNode) => string;

  /** `nodeText` serializes any other node, which becomes a string. */
  constructor(settings: Settings, output: Output, nodeText: (node: XNode) => string) {
    const reader = new OptionReader(optionEntries(settings.get('json')), 'SEPM0017');
    const given = readJsonOptions(reader);
    const format = settings.method === 'jsonml' ? 'jsonml' : given.format;
    const options = { ...given, format, lines: given.lines ?? settings.flag('json-lines') };
    const characters = new Characters(settings);
    const escapeText = settings.flag('escape-solidus', true) ? escapeJson : escapeAllButSolidus;
    const escape = options.escape === false ? (text: string): string => text : escapeText;
    this.#options = options;
    this.#allowsDuplicates = settings.flag('allow-duplicate-names');
    this.#nodeText = nodeText;
    this.#writer = new JsonWriter(output, {
      indentation: (options.indent ?? settings.flag('indent')) ? settings.indentUnit() : undefined,
      lines: options.lines,
      escape: characters.arePlain
        ? escape
        : (text) => characters.expand(text, escape, escapeSequence),
    });
  }

  write(value: Sequence): void {
    if (!this.#options.lines) {
      this.#topValue(value);
      return;
    }
    const length = lengthOf(value);
    if (length !== 1) this.#writer.open('[');
    for (let index = 0; index < length; index++) this.#topValue(itemAt(value, index));
  }

  #topValue(value: Sequence): void {
    const { format } = this.#options;
    const root = value instanceof XNode ? soleElement(value) : undefined;
    if (value instanceof XNode && format === 'basic') {
      writeBasicJson(value, this.#writer);
    } else if (root && (format === 'jsonml' || root.name.lexical === 'json')) {
      const write = requireFrom(jsonMappings, 'json', 'Converting an element back to JSON');
      write(root, this.#writer, this.#options);
    } else {
      this.#value(value);
    }
  }

  #value(value: Sequence): void {
    const writer = this.#writer;
    if (typeof value === 'string') {
      writer.value(writer.quoted(value));
    } else if (value === undefined) {
      writer.value('null');
    } else if (isMany(value)) {
      throw new XyliteError(
        'SERE0023',
        `JSON cannot hold a sequence of ${value.length} items. Put them in an array: array { … }.`,
      );
    } else if (value instanceof XMap) {
      this.#object(value);
    } else if (value instanceof XArray) {
      writer.open('[');
      for (const member of value.members()) this.#value(member);
      writer.close();
    } else if (value instanceof FunctionItem) {
      throw new XyliteError('SERE0021', 'JSON cannot hold a function.');
    } else if (isFloating(value) && !Number.isFinite(value.value)) {
      throw new XyliteError('SERE0020', `JSON cannot hold the number ${String(value)}.`);
    } else if (typeof value === 'boolean' || isNumeric(value)) {
      writer.value(String(value));
    } else {
      writer.value(writer.quoted(value instanceof XNode ? this.#nodeText(value) : String(value)));
    }
  }

  #object(map: XMap): void {
    const writer = this.#writer;
    // Keys that are all strings are distinct as strings.
    const mayClash = !this.#allowsDuplicates && map.keys().some((key) => typeof key !== 'string');
    const keys = mayClash ? new Set<string>() : undefined;
    writer.open('{');
    map.forEach((member, key) => {
      const json = writer.quoted(String(key));
      if (keys?.has(String(key))) {
        throw new XyliteError('SERE0022', `Two keys of a map would both be written as ${json}.`);
      }
      keys?.add(String(key));
      writer.key(json, writer.indents ? ': ' : ':');
      this.#value(member);
    });
    writer.close();
  }
}
