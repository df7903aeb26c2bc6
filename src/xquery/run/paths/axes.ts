/** The axes from one context node. Rows are visited in axis order: nearest first. */
import { tick } from '../../../errors/watchdog.js';
import { ATTRIBUTE } from '../../../table/kinds.js';
import type { NodeTable, Pre } from '../../../table/node-table.js';
import { lowerBound } from '../../../table/search.js';
import type { RowTest } from '../../../xdm/node-test.js';
import type { Axis } from '../../plan/expr.js';

/** Returns true to stop the walk. */
export type RowVisitor = (row: Pre) => boolean;
/** Visits the rows on an axis that pass the test, and returns true if the visitor stopped it. */
export type AxisWalk = (table: NodeTable, pre: Pre, test: RowTest, visit: RowVisitor) => boolean;

export function isReverse(axis: Axis): boolean {
  return axis === 'parent' || axis.startsWith('ancestor') || axis.startsWith('preceding');
}

export function leadsDown(axis: Axis): boolean {
  return axis === 'child' || axis === 'attribute' || axis.startsWith('descendant');
}

function siblings(
  table: NodeTable,
  first: Pre,
  end: Pre,
  test: RowTest,
  visit: RowVisitor,
): boolean {
  const { size } = table;
  for (let row = first; row < end; row += size[row]) {
    tick();
    if (test.matches(table, row) && visit(row)) return true;
  }
  return false;
}

function range(table: NodeTable, first: Pre, end: Pre, test: RowTest, visit: RowVisitor): boolean {
  const { kind } = table;
  for (let row = first; row < end; row++) {
    tick();
    if (kind[row] !== ATTRIBUTE && test.matches(table, row) && visit(row)) return true;
  }
  return false;
}

const self: AxisWalk = (table, pre, test, visit) => test.matches(table, pre) && visit(pre);

const descendant: AxisWalk = (table, pre, test, visit) =>
  range(table, pre + 1, table.end(pre), test, visit);

const descendantAttribute: AxisWalk = (table, pre, test, visit) => {
  for (let row = pre + 1, end = table.end(pre); row < end; row++) {
    tick();
    if (table.kind[row] === ATTRIBUTE && test.matches(table, row) && visit(row)) return true;
  }
  return false;
};

const ancestor: AxisWalk = (table, pre, test, visit) => {
  for (let row = table.parent(pre); row >= 0; row = table.parent(row)) {
    tick();
    if (test.matches(table, row) && visit(row)) return true;
  }
  return false;
};

const followingSibling: AxisWalk = (table, pre, test, visit) => {
  const parent = table.parent(pre);
  if (parent < 0 || table.kind[pre] === ATTRIBUTE) return false;
  return siblings(table, table.end(pre), table.end(parent), test, visit);
};

const precedingSibling: AxisWalk = (table, pre, test, visit) => {
  const parent = table.parent(pre);
  if (parent < 0) return false;
  const { kind, parentDistance } = table;
  for (let row = pre - 1; row > parent; row--) {
    // The row before a node is the last one in the subtree of its preceding sibling.
    while (row - parentDistance[row] !== parent) row -= parentDistance[row];
    if (kind[row] === ATTRIBUTE) return false;
    tick();
    if (test.matches(table, row) && visit(row)) return true;
  }
  return false;
};

const following: AxisWalk = (table, pre, test, visit) =>
  range(table, table.end(pre), table.end(table.root(pre)), test, visit);

const preceding: AxisWalk = (table, pre, test, visit) => {
  const { kind } = table;
  let nextAncestor = table.parent(pre);
  for (let row = pre - 1; nextAncestor >= 0; row--) {
    tick();
    if (row === nextAncestor) nextAncestor = table.parent(row);
    else if (kind[row] !== ATTRIBUTE && test.matches(table, row) && visit(row)) return true;
  }
  return false;
};

export const WALKS: Readonly<Record<Axis, AxisWalk>> = {
  self,
  child: (table, pre, test, visit) =>
    siblings(table, table.firstChild(pre), table.end(pre), test, visit),
  attribute: (table, pre, test, visit) =>
    siblings(table, pre + 1, table.firstChild(pre), test, visit),
  descendant,
  'descendant-or-self': (table, pre, test, visit) =>
    self(table, pre, test, visit) || descendant(table, pre, test, visit),
  parent: (table, pre, test, visit) =>
    table.parent(pre) >= 0 && self(table, table.parent(pre), test, visit),
  ancestor,
  'ancestor-or-self': (table, pre, test, visit) =>
    self(table, pre, test, visit) || ancestor(table, pre, test, visit),
  'following-sibling': followingSibling,
  'preceding-sibling': precedingSibling,
  following,
  'descendant-attribute': descendantAttribute,
  preceding,
};

/** Like an `AxisWalk`, but over the ascending rows that are known to pass the test. */
type NamedWalk = (table: NodeTable, pre: Pre, named: Int32Array, visit: RowVisitor) => boolean;

function namedRange(named: Int32Array, first: Pre, end: Pre, visit: RowVisitor): boolean {
  for (let index = lowerBound(named, first); index < named.length && named[index] < end; index++) {
    tick();
    if (visit(named[index])) return true;
  }
  return false;
}

const namedBelow: NamedWalk = (table, pre, named, visit) =>
  namedRange(named, pre + 1, table.end(pre), visit);

const namedPreceding: NamedWalk = (table, pre, named, visit) => {
  const root = table.root(pre);
  for (let index = lowerBound(named, pre) - 1; index >= 0 && named[index] > root; index--) {
    tick();
    const isAncestor = table.end(named[index]) > pre;
    if (!isAncestor && visit(named[index])) return true;
  }
  return false;
};

/** The axes that span ranges of rows, and so can take their rows from the name index. */
export const NAMED_WALKS: Readonly<Partial<Record<Axis, NamedWalk>>> = {
  descendant: namedBelow,
  'descendant-attribute': namedBelow,
  following: (table, pre, named, visit) =>
    namedRange(named, table.end(pre), table.end(table.root(pre)), visit),
  preceding: namedPreceding,
};
