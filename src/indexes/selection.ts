import { tick } from '../errors/watchdog.js';
import { ATTRIBUTE, ELEMENT, type NodeKind } from '../table/kinds.js';
import { names, type NameId } from '../table/names.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import { rowStack } from '../xdm/row-stack.js';

/** In the place of a name: attributes of every name. */
export const ANY_ATTRIBUTE: NameId = -1;
/** In the place of a name: elements of every name. */
export const ANY_ELEMENT: NameId = -2;
/** In the place of a parent's name: any parent, or none. */
export const ANY_PARENT: NameId = -1;

/** The nodes that an index covers. Both are expanded names; `TEXT_NAME` selects text nodes. */
export interface Selection {
  readonly name: NameId;
  readonly parent: NameId;
}

export interface RowRange {
  readonly start: Pre;
  readonly end: Pre;
}

/** The selected rows within ascending ranges. */
export function selectRows(
  table: NodeTable,
  { name, parent }: Selection,
  ranges: readonly RowRange[] = [{ start: 0, end: table.length }],
): Int32Array {
  tick(ranges.length + (table.length >> 6));
  const mark = rowStack.top;
  for (const { start, end } of ranges) {
    if (name === ANY_ATTRIBUTE) pushOfKind(table, ATTRIBUTE, start, end);
    else if (name === ANY_ELEMENT) pushOfKind(table, ELEMENT, start, end);
    else pushNamed(table, name, start, end);
  }
  const rows = popRows(mark);
  if (parent === ANY_PARENT) return rows;
  return rows.filter((row) => {
    const owner = table.parent(row);
    return owner >= 0 && names.expanded[table.name[owner]] === parent;
  });
}

/** Takes the rows above `mark` off the row stack. */
export function popRows(mark: number): Int32Array {
  const rows = rowStack.rows.slice(mark, rowStack.top);
  rowStack.top = mark;
  return rows;
}

function pushNamed({ name }: NodeTable, wanted: NameId, start: Pre, end: Pre): void {
  const { expanded } = names;
  for (let row = start; row < end; row++) {
    if (expanded[name[row]] === wanted) rowStack.push(row);
  }
}

function pushOfKind({ kind }: NodeTable, wanted: NodeKind, start: Pre, end: Pre): void {
  for (let row = start; row < end; row++) {
    if (kind[row] === wanted) rowStack.push(row);
  }
}

/** Two ascending lists without common rows, as one. */
export function mergeRows(long: Int32Array, short: Int32Array): Int32Array {
  if (short.length === 0) return long;
  const merged = new Int32Array(long.length + short.length);
  let taken = 0;
  short.forEach((row, index) => {
    for (; taken < long.length && long[taken] < row; taken++) merged[taken + index] = long[taken];
    merged[taken + index] = row;
  });
  merged.set(long.subarray(taken), taken + short.length);
  return merged;
}
