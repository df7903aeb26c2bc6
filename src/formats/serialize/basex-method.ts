import { XyliteError } from '../../errors/xylite-error.js';
import { stringValueOf } from '../../xdm/atomize.js';
import { Binary } from '../../xdm/atomic/binary.js';
import { FunctionItem } from '../../xdm/function-item.js';
import { XNode } from '../../xdm/node.js';
import { NodeRows } from '../../xdm/node-rows.js';
import { firstItem, itemAt, lengthOf, type Sequence } from '../../xdm/sequence.js';
import { AdaptiveWriter } from './adaptive-writer.js';
import { Characters } from './characters.js';
import { MarkupWriter } from './markup-writer.js';
import type { Output } from '../common/output.js';
import { writePlainXml } from './plain-xml.js';
import type { Settings } from './settings.js';

/** BaseX's default: an item a line, nodes as XML, and atomic values as they are. */
export function writeBasexMethod(value: Sequence, settings: Settings, output: Output): void {
  const separator = settings.get('item-separator') ?? '\n';
  const markup = settings.isDefault ? undefined : new MarkupWriter(settings, output);
  const characters = markup && new Characters(settings);
  const length = lengthOf(value);
  if (value instanceof NodeRows && !markup) {
    for (let index = 0; index < length; index++) {
      if (index > 0) output.text += separator;
      writePlainXml(value.table, value.rowAt(index), output);
    }
    return;
  }
  // As in BaseX, only a result that starts with a node gets an XML declaration.
  if (firstItem(value) instanceof XNode) markup?.begin();
  for (let index = 0; index < length; index++) {
    const item = itemAt(value, index);
    if (index > 0 && markup) markup.separator(separator);
    else if (index > 0) output.text += separator;
    if (item instanceof XNode) {
      if (markup) markup.node(item);
      else writePlainXml(item.table, item.pre, output);
    } else if (item instanceof FunctionItem) {
      new AdaptiveWriter(settings, output).item(item);
    } else {
      const raw = item instanceof Binary && settings.flag('binary', true);
      const text = raw ? binaryText(item) : String(item);
      output.write(characters ? characters.expandRaw(text) : text);
    }
  }
}

/** BaseX 7's: binaries as they are, and the string values of other items, with nothing escaped. */
export function writeRawMethod(value: Sequence, settings: Settings, output: Output): void {
  const length = lengthOf(value);
  for (let index = 0; index < length; index++) {
    const item = itemAt(value, index);
    if (item instanceof FunctionItem) {
      throw new XyliteError('SENR0001', `The method raw cannot write ${item.describe()}.`);
    }
    if (index > 0) output.write(settings.get('item-separator') ?? '');
    output.write(item instanceof Binary ? binaryText(item) : stringValueOf(item));
  }
}

/** BaseX writes the bytes. A string can only hold those that are UTF-8; others stay encoded. */
function binaryText(binary: Binary): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(binary.bytes);
  } catch {
    return String(binary);
  }
}
