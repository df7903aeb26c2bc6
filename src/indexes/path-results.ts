import { tick } from '../errors/watchdog.js';
import { TEXT } from '../table/kinds.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import { searchBetween } from '../table/search.js';
import { rowStack } from '../xdm/row-stack.js';
import { popRows } from './selection.js';

/** An element with more rows is seldom read as a value, and its value would be a long copy. */
const MOST_VALUE_ROWS = 4;

/** Cuts the owners' range of rows into about as many equal parts as there are owners. */
interface Directory {
  /** A part spans 2^`shift` rows. */
  readonly shift: number;
  /** The index of the first owner in or after each part. */
  readonly places: Int32Array;
}

function directoryOf(owners: Int32Array): Directory {
  const span = owners[owners.length - 1] - owners[0];
  const shift = Math.max(0, Math.ceil(Math.log2(span / owners.length)));
  const places = new Int32Array((span >> shift) + 2);
  for (const owner of owners) places[((owner - owners[0]) >> shift) + 1]++;
  for (let part = 1; part < places.length; part++) places[part] += places[part - 1];
  return { shift, places };
}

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
  #directory: Directory | undefined = undefined;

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

  /** The index of the first owner at or after `row`. It is found soonest if that is `guess`. */
  placeOf(row: Pre, guess: number): number {
    const { owners } = this;
    const isNotBefore = guess === 0 || (guess <= owners.length && owners[guess - 1] < row);
    if (isNotBefore && (guess === owners.length || owners[guess] >= row)) return guess;
    return this.#search(row);
  }

  #search(row: Pre): number {
    const { owners } = this;
    const last = owners.length - 1;
    if (last < 0 || row <= owners[0]) return 0;
    if (row > owners[last]) return owners.length;
    const { shift, places } = (this.#directory ??= directoryOf(owners));
    const part = (row - owners[0]) >> shift;
    return searchBetween(owners, row, places[part], places[part + 1]);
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
