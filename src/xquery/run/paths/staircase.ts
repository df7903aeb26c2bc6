/**
 * The axes from a set of context nodes, as staircase joins: a context whose results another covers
 * is skipped, so a step is linear in its input and output. Results go on the row stack.
 */
import { tick } from '../../../errors/watchdog.js';
import { rowsNamed } from '../../../indexes/name-index.js';
import { ANY_ATTRIBUTE, ANY_ELEMENT } from '../../../indexes/selection.js';
import { keepsIndex } from '../../../indexes/settings.js';
import { ATTRIBUTE, ELEMENT } from '../../../table/kinds.js';
import type { NameId } from '../../../table/names.js';
import type { NodeTable, Pre } from '../../../table/node-table.js';
import { lowerBound, searchAhead } from '../../../table/search.js';
import type { NodeRows } from '../../../xdm/node-rows.js';
import type { RowTest } from '../../../xdm/node-test.js';
import { rowStack } from '../../../xdm/row-stack.js';
import type { Axis } from '../../plan/expr.js';
import { NAMED_WALKS, WALKS, type RowVisitor } from './axes.js';

/** A subtree with fewer rows is scanned, which costs less than two binary searches. */
const LEAST_INDEXED_ROWS = 96;

const pushRow: RowVisitor = (row) => {
  rowStack.push(row);
  return false;
};

/** One axis with one node test. */
export class AxisStep {
  readonly #walk;
  readonly #walkNamed;
  /** Whether the axis is the rows below a node: its descendants, or their attributes. */
  readonly isRange: boolean;
  readonly #wantsAttributes: boolean;
  #indexedTable: NodeTable | undefined = undefined;
  #indexedVersion = 0;
  #indexedRows: Int32Array | undefined = undefined;

  constructor(
    readonly axis: Axis,
    readonly test: RowTest,
    private readonly onIndexUse: () => void,
  ) {
    this.#walk = WALKS[axis];
    this.#walkNamed = NAMED_WALKS[axis];
    this.#wantsAttributes = axis === 'descendant-attribute';
    this.isRange = axis === 'descendant' || this.#wantsAttributes;
  }

  /** Pushes the rows from one context, in axis order. */
  pushFrom(table: NodeTable, pre: Pre): void {
    if (this.axis === 'child') this.#pushSiblings(table, table.firstChild(pre), table.end(pre));
    else if (this.axis === 'following-sibling') this.#pushFollowingSiblings(table, pre);
    else if (this.axis === 'attribute') this.#pushAttributes(table, pre);
    else if (this.isRange) this.#pushDescendants(table, pre);
    else this.walkFrom(table, pre, pushRow);
  }

  /** Visits the rows from one context in axis order, until the visitor returns true. */
  walkFrom(table: NodeTable, pre: Pre, visit: RowVisitor): boolean {
    const walkNamed = this.#walkNamed;
    const extent = table.size[this.isRange || !walkNamed ? pre : table.root(pre)];
    const named = walkNamed && this.namedRows(table, extent);
    return named ? walkNamed(table, pre, named, visit) : this.#walk(table, pre, this.test, visit);
  }

  /** Pushes the rows from all contexts, in document order and without duplicates. */
  pushFromAll(contexts: NodeRows): void {
    const mark = rowStack.top;
    tick(contexts.length);
    switch (this.axis) {
      case 'descendant':
      case 'descendant-attribute':
      case 'descendant-or-self':
        this.#pushAllDescendants(contexts);
        break;
      case 'ancestor':
      case 'ancestor-or-self':
        this.#pushAllAncestors(contexts);
        break;
      case 'following-sibling':
      case 'preceding-sibling':
        this.#pushAllSiblings(contexts);
        break;
      case 'following':
      case 'preceding':
        this.#pushAllOutside(contexts);
        break;
      default: {
        const { table, rows, start, length } = contexts;
        for (let index = start; index < start + length; index++) this.pushFrom(table, rows[index]);
      }
    }
    rowStack.orderFrom(mark);
  }

  /** All the table's rows that pass the test, if looking them up beats scanning `extent` rows. */
  namedRows(table: NodeTable, extent: number): Int32Array | undefined {
    if (extent < LEAST_INDEXED_ROWS) return undefined;
    if (table !== this.#indexedTable || table.version !== this.#indexedVersion) {
      const name = keepsIndex(table) ? this.#indexedName() : undefined;
      this.#indexedRows = name === undefined ? undefined : rowsNamed(table, name);
      this.#indexedTable = table;
      this.#indexedVersion = table.version;
      if (this.#indexedRows) this.onIndexUse();
    }
    return this.#indexedRows;
  }

  /** What the name index calls the rows that pass the test, if they can be on this axis. */
  #indexedName(): NameId | undefined {
    const { test } = this;
    if ((test.test.nodeKind === ATTRIBUTE) !== this.#wantsAttributes) return undefined;
    if (test.kind === ELEMENT) return ANY_ELEMENT;
    if (test.kind === ATTRIBUTE) return ANY_ATTRIBUTE;
    const name = test.soleNameSoFar();
    return name < 0 ? undefined : name;
  }

  #pushFollowingSiblings(table: NodeTable, pre: Pre): void {
    const parent = table.parent(pre);
    if (parent < 0 || table.kind[pre] === ATTRIBUTE) return;
    tick(table.size[parent] >> 4);
    this.#pushSiblings(table, table.end(pre), table.end(parent));
  }

  #pushSiblings(table: NodeTable, first: Pre, end: Pre): void {
    const { size } = table;
    const { test } = this;
    for (let row = first; row < end; row += size[row]) {
      if (test.matches(table, row)) rowStack.push(row);
    }
  }

  #pushAttributes(table: NodeTable, pre: Pre): void {
    const { kind } = table;
    const end = table.end(pre);
    for (let row = pre + 1; row < end && kind[row] === ATTRIBUTE; row++) {
      if (this.test.matches(table, row)) rowStack.push(row);
    }
  }

  #pushDescendants(table: NodeTable, pre: Pre): void {
    const end = table.end(pre);
    const named = this.namedRows(table, table.size[pre]);
    if (named) {
      const first = lowerBound(named, pre + 1);
      rowStack.pushAll(named, first, lowerBound(named, end, first));
      return;
    }
    const { kind } = table;
    const { test } = this;
    tick((end - pre) >> 4);
    for (let row = pre + 1; row < end; row++) {
      if (test.matches(table, row) && (kind[row] === ATTRIBUTE) === this.#wantsAttributes)
        rowStack.push(row);
    }
  }

  #pushAllDescendants({ table, rows, start, length }: NodeRows): void {
    const withSelf = this.axis === 'descendant-or-self';
    const named = withSelf
      ? undefined
      : this.namedRows(table, table.end(rows[start + length - 1]) - rows[start]);
    if (named) {
      pushWithin(named, table, rows.subarray(start, start + length));
      return;
    }
    let covered = 0;
    for (let index = start; index < start + length; index++) {
      const pre = rows[index];
      // An attribute lies in its element's rows, but is not among the descendants.
      const isNew = pre >= covered || table.kind[pre] === ATTRIBUTE;
      if (isNew && withSelf && this.test.matches(table, pre)) rowStack.push(pre);
      if (pre < covered) continue;
      this.#pushDescendants(table, pre);
      covered = table.end(pre);
    }
  }

  #pushAllAncestors({ table, rows, start, length }: NodeRows): void {
    const withSelf = this.axis === 'ancestor-or-self';
    // An ancestor that lies before the previous context is one of its ancestors too.
    let firstUnseen = 0;
    for (let index = start; index < start + length; index++) {
      const pre = rows[index];
      const mark = rowStack.top;
      for (
        let row = withSelf ? pre : table.parent(pre);
        row >= firstUnseen;
        row = table.parent(row)
      ) {
        if (this.test.matches(table, row)) rowStack.push(row);
      }
      rowStack.reverseFrom(mark);
      firstUnseen = withSelf ? pre + 1 : pre;
    }
  }

  /** Under each parent, the outermost context has all the siblings that the others have. */
  #pushAllSiblings({ table, rows, start, length }: NodeRows): void {
    const backwards = this.axis === 'preceding-sibling';
    const mark = rowStack.top;
    // The parents served so far that a context still to come may have, outermost first.
    const served: Pre[] = [];
    for (let step = 0; step < length; step++) {
      const pre = rows[backwards ? start + length - 1 - step : start + step];
      if (table.kind[pre] === ATTRIBUTE) continue;
      const parent = table.parent(pre);
      while (served.length > 0 && !contains(table, served[served.length - 1], pre)) served.pop();
      if (parent < 0 || served[served.length - 1] === parent) continue;
      served.push(parent);
      this.#walk(table, pre, this.test, pushRow);
    }
    if (backwards) rowStack.reverseFrom(mark);
  }

  /** In each tree one context covers the rest: the one that ends first, or the last one. */
  #pushAllOutside({ table, rows, start, length }: NodeRows): void {
    const stop = start + length;
    for (let index = start; index < stop;) {
      const treeEnd = lowerBound(rows, table.end(table.root(rows[index])), index, stop);
      const mark = rowStack.top;
      if (this.axis === 'preceding') {
        this.walkFrom(table, rows[treeEnd - 1], pushRow);
        rowStack.reverseFrom(mark);
      } else {
        while (index + 1 < treeEnd && contains(table, rows[index], rows[index + 1])) index++;
        this.walkFrom(table, rows[index], pushRow);
      }
      index = treeEnd;
    }
  }
}

function contains(table: NodeTable, ancestor: Pre, row: Pre): boolean {
  return ancestor < row && row < table.end(ancestor);
}

/** Pushes the ascending `candidates` that lie below a context, by a merge that skips ahead. */
export function pushWithin(candidates: Int32Array, table: NodeTable, contexts: Int32Array): void {
  const { size } = table;
  let next = 0;
  for (let index = 0; index < contexts.length && next < candidates.length; index++) {
    const pre = contexts[index];
    const first = searchAhead(candidates, pre + 1, next, candidates.length);
    next = searchAhead(candidates, pre + size[pre], first, candidates.length);
    rowStack.pushAll(candidates, first, next);
  }
}
