import { tick } from '../errors/watchdog.js';
import { ATTRIBUTE, ELEMENT, TEXT, type NodeKind } from '../table/kinds.js';
import { names, TEXT_NAME, type NameId } from '../table/names.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import { rowStack } from '../xdm/row-stack.js';

/** In the place of a name: attributes of every name. */
export const ANY_ATTRIBUTE: NameId = -1;
/** In the place of a name: elements of every name. */
export const ANY_ELEMENT: NameId = -2;
/** In the place of a parent's name: any parent, or none. */
export const ANY_PARENT: NameId = -1;

/** A call of `indexOf` costs as much as a loop over so many rows. */
const ROWS_PER_SEARCH = 8;
/** A few close hits do not make a name frequent. */
const ROWS_ALWAYS_SEARCHED = 1 << 14;

/** The nodes that an index covers. Both are expanded names; `TEXT_NAME` selects text nodes. */
export interface Selection {
  readonly name: NameId;
  readonly parent: NameId;
}

export interface RowRange {
  readonly start: Pre;
  readonly end: Pre;
}

/** The selected rows within ascending ranges, or in the whole table. */
export function selectRows(
  table: NodeTable,
  { name, parent }: Selection,
  ranges?: readonly RowRange[],
): Int32Array {
  if (!ranges && name === TEXT_NAME && parent !== ANY_PARENT) return textChildrenOf(table, parent);
  tick((ranges?.length ?? 1) + (table.length >> 6));
  const mark = rowStack.top;
  for (const { start, end } of ranges ?? [{ start: 0, end: table.length }]) {
    if (name === ANY_ATTRIBUTE) pushOfKind(table, ATTRIBUTE, start, end);
    else if (name === ANY_ELEMENT) pushOfKind(table, ELEMENT, start, end);
    else pushNamed(table, name, start, end);
  }
  if (parent !== ANY_PARENT) keepChildrenOf(table, parent, mark);
  return popRows(mark);
}

/** Every other row is text, so it is quicker to start from the parents. */
function textChildrenOf(table: NodeTable, parent: NameId): Int32Array {
  const { kind, size } = table;
  const parents = selectRows(table, { name: parent, parent: ANY_PARENT });
  const mark = rowStack.top;
  for (let index = 0; index < parents.length; index++) {
    const end = table.end(parents[index]);
    for (let row = parents[index] + 1; row < end; row += size[row]) {
      if (kind[row] === TEXT) rowStack.push(row);
    }
  }
  rowStack.orderFrom(mark);
  return popRows(mark);
}

function keepChildrenOf({ name, parentDistance }: NodeTable, parent: NameId, mark: number): void {
  const { expanded } = names;
  const { rows, top } = rowStack;
  let kept = mark;
  for (let index = mark; index < top; index++) {
    const row = rows[index];
    const distance = parentDistance[row];
    if (distance > 0 && expanded[name[row - distance]] === parent) rows[kept++] = row;
  }
  rowStack.top = kept;
}

/** Takes the rows above `mark` off the row stack. */
export function popRows(mark: number): Int32Array {
  const rows = rowStack.rows.slice(mark, rowStack.top);
  rowStack.top = mark;
  return rows;
}

function pushNamed({ name }: NodeTable, wanted: NameId, start: Pre, end: Pre): void {
  const { expanded } = names;
  const first = names.isOnlySpelling(wanted) ? pushWhileRare(name, wanted, start, end) : start;
  for (let row = first; row < end; row++) {
    if (expanded[name[row]] === wanted) rowStack.push(row);
  }
}

/**
 * Returns the row where it stopped. A name is mostly scanned for only once, and the platform's
 * search is at full speed from the start, whereas a loop must first be optimized.
 */
function pushWhileRare(column: Int32Array, wanted: NameId, start: Pre, end: Pre): Pre {
  const searched = column.subarray(0, end);
  let found = 0;
  for (
    let row = searched.indexOf(wanted, start);
    row >= 0;
    row = searched.indexOf(wanted, row + 1)
  ) {
    if (++found * ROWS_PER_SEARCH > row - start + ROWS_ALWAYS_SEARCHED) return row;
    rowStack.push(row);
  }
  return end;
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
