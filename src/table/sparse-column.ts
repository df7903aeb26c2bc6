import { lowerBound } from './search.js';

/** Values for the few rows that have one, in row order. */
export class SparseColumn<T> {
  rows: number[] = [];
  values: T[] = [];

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  /** The index in `rows` of the first entry at or after row `pre`. */
  indexFrom(pre: number): number {
    return lowerBound(this.rows, pre);
  }

  get(pre: number): T | undefined {
    const index = this.indexFrom(pre);
    return this.rows[index] === pre ? this.values[index] : undefined;
  }

  set(pre: number, value: T): void {
    const count = this.rows.length;
    const index = count === 0 || this.rows[count - 1] < pre ? count : this.indexFrom(pre);
    if (index === count) {
      this.rows.push(pre);
      this.values.push(value);
    } else if (this.rows[index] === pre) {
      this.values[index] = value;
    } else {
      this.rows.splice(index, 0, pre);
      this.values.splice(index, 0, value);
    }
  }

  delete(pre: number): void {
    const index = this.indexFrom(pre);
    if (this.rows[index] !== pre) return;
    this.rows.splice(index, 1);
    this.values.splice(index, 1);
  }

  /** Adds the entries of `source` from row `start` up to `end`, moved by `shift` rows. */
  copyFrom(source: SparseColumn<T>, start: number, end: number, shift: number): void {
    const { rows, values } = source;
    for (let index = source.indexFrom(start); index < rows.length && rows[index] < end; index++) {
      this.set(rows[index] + shift, values[index]);
    }
  }

  /** Removes the entries at and after row `pre`, and returns them. */
  splitOff(pre: number): SparseColumn<T> {
    const index = this.indexFrom(pre);
    const tail = new SparseColumn<T>();
    tail.rows = this.rows.splice(index);
    tail.values = this.values.splice(index);
    return tail;
  }
}
