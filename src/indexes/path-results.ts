import { tick } from '../errors/watchdog.js';
import { TEXT } from '../table/kinds.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import { rowStack } from '../xdm/row-stack.js';
import { popRows } from './selection.js';

/** An element with more rows is seldom read as a value, and its value would be a long copy. */
const MOST_VALUE_ROWS = 4;

/**
 * What a path leads to from each of many nodes, its owners. A loop over the owners then reads a few
 * short arrays in order, where a walk would miss the cache in every column and in the text.
 */
export class PathResults {
  /** Ascending, and only those with a result. */
  readonly owners: Int32Array;
  /** Where each owner's result starts in `rows`, and then where the last one ends. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  /** Whether all rows ascend, and not only each owner's. Nested owners can break that. */
  readonly isOrdered: boolean;
  /** The untyped values of the small nodes among `rows`, once they have been read. */
  values: readonly (string | undefined)[] | undefined = undefined;

  /** `push` puts the result for one of the ascending `candidates` on the row stack. */
  constructor(candidates: Int32Array, push: (owner: Pre) => void) {
    const owners = new Int32Array(candidates.length);
    const starts = new Int32Array(candidates.length + 1);
    const mark = rowStack.top;
    let count = 0;
    for (const candidate of candidates) {
      tick();
      push(candidate);
      if (rowStack.top - mark === starts[count]) continue;
      owners[count++] = candidate;
      starts[count] = rowStack.top - mark;
    }
    this.owners = count === candidates.length ? owners : owners.slice(0, count);
    this.starts = count === candidates.length ? starts : starts.slice(0, count + 1);
    this.isOrdered = rowStack.ascendsFrom(mark);
    this.rows = popRows(mark);
  }

  readValues(table: NodeTable): void {
    const { kind, size } = table;
    const values: (string | undefined)[] = [];
    tick(this.rows.length);
    for (const row of this.rows) {
      const isSmall = size[row] <= MOST_VALUE_ROWS && kind[row] <= TEXT;
      values.push(isSmall ? table.stringValue(row) : undefined);
    }
    this.values = values;
  }
}
