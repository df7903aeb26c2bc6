import type { Pre } from './node-table.js';
import { lowerBound } from './search.js';

/**
 * Where edits have moved the rows that they left alone. A row that was changed, or has a change
 * anywhere below it, counts as removed and inserted, since its string value may differ.
 */
export class RowMap {
  /** Whether the paths of rows that were left alone may differ. */
  renamesElements = false;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #shifts: number[] = [];
  #newEnds: number[] | undefined = undefined;

  /** @param tableLength The rows that the table has afterwards. */
  constructor(readonly tableLength: number) {}

  get runCount(): number {
    return this.#starts.length;
  }

  /** Records, in row order, that the old rows from `start` up to `end` moved by `shift`. */
  keep(start: Pre, end: Pre, shift: number): void {
    if (start >= end) return;
    this.#starts.push(start);
    this.#ends.push(end);
    this.#shifts.push(shift);
  }

  /** Where an old row is now, or -1 if it is gone or changed. */
  newRow(pre: Pre): Pre {
    const run = lowerBound(this.#ends, pre + 1);
    return run < this.#starts.length && this.#starts[run] <= pre ? pre + this.#shifts[run] : -1;
  }

  /** Where a row was before, or -1 if it is new or changed. */
  oldRow(pre: Pre): Pre {
    const ends = (this.#newEnds ??= this.#ends.map((end, run) => end + this.#shifts[run]));
    const run = lowerBound(ends, pre + 1);
    if (run === ends.length) return -1;
    const row = pre - this.#shifts[run];
    return row >= this.#starts[run] ? row : -1;
  }

  /** Where ascending old rows are now, without those that are gone or changed. */
  moveSorted(rows: Int32Array): Int32Array {
    const moved = new Int32Array(rows.length);
    let count = 0;
    let index = 0;
    for (let run = 0; run < this.#starts.length; run++) {
      const shift = this.#shifts[run];
      index = lowerBound(rows, this.#starts[run], index);
      const stop = lowerBound(rows, this.#ends[run], index);
      while (index < stop) moved[count++] = rows[index++] + shift;
    }
    return moved.subarray(0, count);
  }

  /** The new rows that no old row moved to: those that an index has to read. */
  freshRanges(): { start: Pre; end: Pre }[] {
    const ranges = [];
    let start = 0;
    for (let run = 0; run < this.#starts.length; run++) {
      const end = this.#starts[run] + this.#shifts[run];
      if (start < end) ranges.push({ start, end });
      start = this.#ends[run] + this.#shifts[run];
    }
    if (start < this.tableLength) ranges.push({ start, end: this.tableLength });
    return ranges;
  }

  /** The map for these edits followed by those of `later`. */
  followedBy(later: RowMap): RowMap {
    const both = new RowMap(later.tableLength);
    both.renamesElements = this.renamesElements || later.renamesElements;
    let first = 0;
    let second = 0;
    while (first < this.runCount && second < later.runCount) {
      const shift = this.#shifts[first];
      const start = Math.max(this.#starts[first], later.#starts[second] - shift);
      const end = Math.min(this.#ends[first], later.#ends[second] - shift);
      both.keep(start, end, shift + later.#shifts[second]);
      if (end === this.#ends[first]) first++;
      else second++;
    }
    return both;
  }
}
