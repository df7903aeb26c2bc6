import { ELEMENT, TEXT } from '../../table/kinds.js';
import type { XNode } from '../../xdm/node.js';
import { itemAt, lengthOf, type Sequence } from '../../xdm/sequence.js';
import { JsonMethod } from './json-method.js';
import { AdaptiveWriter } from './adaptive-writer.js';
import { writeBasexMethod, writeRawMethod } from './basex-method.js';
import { Characters } from './characters.js';
import { HtmlWriter } from './html-writer.js';
import { MarkupWriter } from './markup-writer.js';
import { writeNormalized } from './normalized-sequence.js';
import { collect, type Output } from '../common/output.js';
import type { Parameters } from './parameters.js';
import { writePlainXml } from './plain-xml.js';
import { Settings } from './settings.js';
import { XhtmlWriter } from './xhtml-writer.js';
import { ExtensionPoint } from '../../registry/extension-point.js';
import { requireFrom } from '../../registry/missing-extension.js';

const NEWLINES = new Map([
  ['\\r\\n', '\r\n'],
  ['\\r', '\r'],
]);

export const csvMethod = new ExtensionPoint<typeof writeValue>();

export const canonicalOutput = new ExtensionPoint<typeof writeValue>();

let defaultSettings: Settings | undefined;

export function settingsOf(parameters?: Parameters): Settings {
  return parameters?.size ? new Settings(parameters) : (defaultSettings ??= new Settings());
}

/** The method is `basex` unless the parameters name another. */
export function serialize(value: Sequence, parameters?: Parameters): string {
  const settings = settingsOf(parameters);
  const text = withNewlines(
    collect((output) => writeValue(value, settings, output)),
    settings,
  );
  const limit = Number(settings.get('limit') ?? -1);
  return limit < 0 ? text : text.slice(0, limit).replace(/[\ud800-\udbff]$/, '');
}

/** One node as plain XML. An attribute comes out as `name="value"`. */
export function serializeNode(node: XNode): string {
  return collect((output) => writePlainXml(node.table, node.pre, output));
}

export function withNewlines(text: string, settings: Settings): string {
  const newline = settings.get('line-ending') ?? NEWLINES.get(settings.get('newline') ?? '');
  return newline === undefined ? text : text.replaceAll('\n', () => newline);
}

export function writeValue(value: Sequence, settings: Settings, output: Output): void {
  if (settings.flag('canonical') && /^(basex|xml|xhtml|json)$/.test(settings.method))
    return requireFrom(canonicalOutput, 'crypto', 'Canonical output')(value, settings, output);
  switch (settings.method) {
    case 'basex':
      return writeBasexMethod(value, settings, output);
    case 'xml':
      return writeMarkup(value, settings, new MarkupWriter(settings, output));
    case 'xhtml':
      return writeMarkup(value, settings, new XhtmlWriter(settings, output));
    case 'html':
      return writeMarkup(value, settings, new HtmlWriter(settings, output));
    case 'text':
      return writeText(value, settings, output);
    case 'raw':
      return writeRawMethod(value, settings, output);
    case 'json':
    case 'jsonml':
      return new JsonMethod(settings, output, (node) => nodeInJson(node, settings)).write(value);
    case 'csv':
      return requireFrom(csvMethod, 'csv', 'The output method csv')(value, settings, output);
    case 'adaptive':
      return writeAdaptive(value, settings, output);
  }
}

function nodeInJson(node: XNode, settings: Settings): string {
  return serialize(node, new Map([['method', settings.get('json-node-output-method') ?? 'xml']]));
}

function writeMarkup(value: Sequence, settings: Settings, writer: MarkupWriter): void {
  writer.begin();
  writeNormalized(value, settings, writer);
}

function writeText(value: Sequence, settings: Settings, output: Output): void {
  const characters = new Characters(settings);
  const text = (part: string): void => output.write(characters.expandRaw(part));
  const node = (each: XNode): void => {
    if (each.kind <= ELEMENT || each.kind === TEXT) text(each.stringValue());
  };
  writeNormalized(value, settings, { text, node });
}

function writeAdaptive(value: Sequence, settings: Settings, output: Output): void {
  const writer = new AdaptiveWriter(settings, output);
  const length = lengthOf(value);
  for (let index = 0; index < length; index++) {
    if (index > 0) output.write(settings.get('item-separator') ?? '\n');
    writer.item(itemAt(value, index));
  }
}
