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
    const index = this.indexFrom(pre);
    if (index === this.rows.length) {
      this.rows.push(pre);
      this.values.push(value);
    } else if (this.rows[index] === pre) {
      this.values[index] = value;
    } else {
      this.rows.splice(index, 0, pre);
      this.values.splice(index, 0, value);
    }
  }

  /** Forgets the entries at and after row `pre`. */
  truncate(pre: number): void {
    const index = this.indexFrom(pre);
    this.rows.length = index;
    this.values.length = index;
  }
}
