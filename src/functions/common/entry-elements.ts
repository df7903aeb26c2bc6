/** The `<entry count="…">key</entry>` elements in which functions list an index. */
import { tick } from '../../errors/watchdog.js';
import { ATTRIBUTE, ELEMENT } from '../../table/kinds.js';
import { names } from '../../table/names.js';
import { TableBuilder } from '../../table/table-builder.js';
import { XNode } from '../../xdm/node.js';

export function writeEntry(builder: TableBuilder, key: string, count: number): XNode {
  tick();
  const pre = builder.startElement(names.intern(ELEMENT, 'entry'));
  builder.attribute(names.intern(ATTRIBUTE, 'count'), String(count));
  builder.text(key);
  builder.end();
  return new XNode(builder.table, pre);
}

export function entryElements(counts: readonly (readonly [string, number])[]): XNode[] {
  const builder = new TableBuilder();
  const entries = counts.map(([key, count]) => writeEntry(builder, key, count));
  builder.finish();
  return entries;
}
