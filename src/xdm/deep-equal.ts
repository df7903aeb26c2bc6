import { tick } from '../errors/watchdog.js';
import { XyliteError } from '../errors/xylite-error.js';
import { ELEMENT, NAMESPACE, TEXT } from '../table/kinds.js';
import { names } from '../table/names.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import { XArray } from './array.js';
import type { Collation } from './atomic/collation.js';
import { sameValue } from './atomic/compare.js';
import { FunctionItem } from './function-item.js';
import { XMap } from './map.js';
import { XNode } from './node.js';
import { itemAt, lengthOf, type Item, type Sequence } from './sequence.js';

/** Decides whether two nodes are equal. */
export type NodeEquality = (left: XNode, right: XNode, collation: Collation) => boolean;

/** `fn:deep-equal`. Nesting of any depth uses no stack. */
export function deepEqual(
  left: Sequence,
  right: Sequence,
  collation: Collation,
  nodesEqual: NodeEquality = sameTrees,
): boolean {
  // Pairs of values inside maps and arrays that are still to compare.
  const pending: Sequence[] = [left, right];
  while (pending.length > 0) {
    const second = pending.pop();
    const first = pending.pop();
    const length = lengthOf(first);
    if (length !== lengthOf(second)) return false;
    for (let index = 0; index < length; index++) {
      tick();
      const one = itemAt(first, index);
      const other = itemAt(second, index);
      if (one instanceof FunctionItem || other instanceof FunctionItem) {
        if (!pairContents(one, other, pending)) return false;
      } else if (one instanceof XNode) {
        if (!(other instanceof XNode && nodesEqual(one, other, collation))) return false;
      } else if (other instanceof XNode || !sameValue(one, other, collation)) {
        return false;
      }
    }
  }
  return true;
}

/** Queues the contents of two maps or arrays of one shape, and tells whether they have one. */
function pairContents(left: Item, right: Item, pending: Sequence[]): boolean {
  if (isPlainFunction(left) || isPlainFunction(right)) {
    throw new XyliteError('FOTY0015', 'Functions cannot be compared, except maps and arrays.');
  }
  if (left instanceof XArray && right instanceof XArray && left.length === right.length) {
    for (let index = left.length - 1; index >= 0; index--) {
      pending.push(left.at(index), right.at(index));
    }
    return true;
  }
  if (!(left instanceof XMap && right instanceof XMap && left.size === right.size)) return false;
  let sameKeys = true;
  left.forEach((value, key) => {
    sameKeys &&= right.has(key);
    if (sameKeys) pending.push(value, right.get(key));
  });
  return sameKeys;
}

function isPlainFunction(item: Item): boolean {
  return item instanceof FunctionItem && !(item instanceof XMap || item instanceof XArray);
}

/** Walks both subtrees in document order: they are equal if every row and its depth is. */
export function sameTrees(left: XNode, right: XNode, collation: Collation): boolean {
  if (left.is(right)) return true;
  const leftTable = left.table;
  const rightTable = right.table;
  const leftEnd = leftTable.end(left.pre);
  const rightEnd = rightTable.end(right.pre);
  // For each open ancestor, where it ends on the left and on the right.
  const openEnds: Pre[] = [];
  let leftRow = left.pre;
  let rightRow = right.pre;
  do {
    tick();
    if (!sameRow(leftTable, leftRow, rightTable, rightRow, collation)) return false;
    openEnds.push(leftTable.end(leftRow), rightTable.end(rightRow));
    leftRow = skipIgnored(leftTable, leftTable.firstChild(leftRow), leftEnd);
    rightRow = skipIgnored(rightTable, rightTable.firstChild(rightRow), rightEnd);
    while (openEnds.length > 0) {
      const leftClosed = leftRow >= openEnds[openEnds.length - 2];
      if (leftClosed !== rightRow >= openEnds[openEnds.length - 1]) return false;
      if (!leftClosed) break;
      openEnds.pop();
      openEnds.pop();
    }
  } while (openEnds.length > 0);
  return true;
}

/** Comments and processing instructions do not count as children. */
function skipIgnored(table: NodeTable, from: Pre, end: Pre): Pre {
  let row = from;
  while (row < end && table.kind[row] > TEXT) row++;
  return row;
}

function sameRow(
  left: NodeTable,
  leftRow: Pre,
  right: NodeTable,
  rightRow: Pre,
  collation: Collation,
): boolean {
  // A name includes the node's kind.
  if (names.expanded[left.name[leftRow]] !== names.expanded[right.name[rightRow]]) return false;
  const kind = left.kind[leftRow];
  if (kind === ELEMENT) return sameAttributes(left, leftRow, right, rightRow, collation);
  const leftValue = left.value(leftRow);
  const rightValue = right.value(rightRow);
  if (leftValue === rightValue) return true;
  return kind !== NAMESPACE && collation.compare(leftValue, rightValue) === 0;
}

const nameAt = (table: NodeTable, row: Pre): number => names.expanded[table.name[row]];

function sameAttributes(
  left: NodeTable,
  leftElement: Pre,
  right: NodeTable,
  rightElement: Pre,
  collation: Collation,
): boolean {
  const count = left.firstChild(leftElement) - leftElement - 1;
  if (count !== right.firstChild(rightElement) - rightElement - 1) return false;
  let rightRows: Map<number, Pre> | undefined;
  for (let index = 1; index <= count; index++) {
    const name = nameAt(left, leftElement + index);
    // The match is nearly always at the same position.
    let rightRow: Pre | undefined = rightElement + index;
    if (nameAt(right, rightRow) !== name) {
      if (!rightRows) {
        rightRows = new Map();
        for (let row = rightRow; row <= rightElement + count; row++)
          rightRows.set(nameAt(right, row), row);
      }
      rightRow = rightRows.get(name);
    }
    if (rightRow === undefined || !sameRow(left, leftElement + index, right, rightRow, collation))
      return false;
  }
  return true;
}
