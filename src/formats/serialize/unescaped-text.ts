/** Text that XSLT's `disable-output-escaping` has marked. Only the serializer sees a difference. */
import type { NodeTable, Pre } from '../../table/node-table.js';

/** For each text node, the offsets at which escaping stops and starts again. */
const marks = new WeakMap<NodeTable, Map<Pre, number[]>>();

export function markUnescaped(table: NodeTable, row: Pre, start: number, end: number): void {
  const byRow = marks.get(table) ?? new Map<Pre, number[]>();
  const offsets = byRow.get(row) ?? [];
  offsets.push(start, end);
  marks.set(table, byRow.set(row, offsets));
}

export function hasUnescapedText(table: NodeTable): boolean {
  return marks.has(table);
}

/** The value of a text node in parts. Those at odd indexes are not to be escaped. */
export function textParts(table: NodeTable, row: Pre): string[] {
  const text = table.value(row);
  const offsets = marks.get(table)?.get(row) ?? [];
  return [0, ...offsets].map((start, index) => text.slice(start, offsets.at(index)));
}
