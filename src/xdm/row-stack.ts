import type { NodeTable, Pre } from '../table/node-table.js';
import { NodeRows } from './node-rows.js';
import { XNode } from './node.js';

const SLAB_LENGTH = 1 << 14;

/**
 * Scratch space for row numbers. A step notes `top`, pushes its rows, and takes them off again, so
 * nested steps share one array. Allocating a typed array is slow, so short results share slabs.
 */
class RowStack {
  /** Replaced when it grows: read it again after anything that may push. */
  rows = new Int32Array(SLAB_LENGTH);
  top = 0;
  #slab = new Int32Array(SLAB_LENGTH);
  #slabUsed = 0;
  /** New memory is slow to touch, so a large array serves again unless it has been collected. */
  #released: WeakRef<Int32Array<ArrayBuffer>> | undefined = undefined;

  push(row: Pre): void {
    if (this.top === this.rows.length) this.#grow(1);
    this.rows[this.top++] = row;
  }

  pushAll(source: Int32Array, start: number, end: number): void {
    if (this.top + end - start > this.rows.length) this.#grow(end - start);
    const { rows } = this;
    let { top } = this;
    for (let index = start; index < end; index++) rows[top++] = source[index];
    this.top = top;
  }

  pushRun({ rows, start, length }: NodeRows): void {
    this.pushAll(rows, start, start + length);
  }

  reverseFrom(mark: number): void {
    const { rows } = this;
    for (let low = mark, high = this.top - 1; low < high; low++, high--) {
      const row = rows[low];
      rows[low] = rows[high];
      rows[high] = row;
    }
  }

  /** Whether the rows above `mark` are in document order without duplicates. */
  ascendsFrom(mark: number): boolean {
    const { rows, top } = this;
    let index = mark + 1;
    while (index < top && rows[index - 1] < rows[index]) index++;
    return index >= top;
  }

  /** Puts the rows above `mark` in document order without duplicates; a scan, if they already are. */
  orderFrom(mark: number): void {
    if (this.ascendsFrom(mark)) return;
    const { rows, top } = this;
    let index = mark + 1;
    while (index < top && rows[index - 1] <= rows[index]) index++;
    if (index < top) rows.subarray(mark, top).sort();
    let kept = mark + 1;
    for (index = kept; index < top; index++) {
      if (rows[index] !== rows[kept - 1]) rows[kept++] = rows[index];
    }
    this.top = kept;
  }

  /** Pops the ordered rows above `mark` as a sequence. */
  take(mark: number, table: NodeTable): NodeRows | XNode | undefined {
    const count = this.top - mark;
    if (count > 1) return this.takeRun(mark, table);
    this.top = mark;
    return count === 1 ? new XNode(table, this.rows[mark]) : undefined;
  }

  /** Like `take`, but gives a run whatever the number of rows. */
  takeRun(mark: number, table: NodeTable): NodeRows {
    const { rows, top } = this;
    const count = top - mark;
    this.top = mark;
    if (count > SLAB_LENGTH / 8) return new NodeRows(table, rows.slice(mark, top), 0, count);
    if (this.#slabUsed + count > SLAB_LENGTH) {
      this.#slab = new Int32Array(SLAB_LENGTH);
      this.#slabUsed = 0;
    }
    const slab = this.#slab;
    const start = this.#slabUsed;
    for (let index = 0; index < count; index++) slab[start + index] = rows[mark + index];
    this.#slabUsed += count;
    return new NodeRows(table, slab, start, count);
  }

  /** Drops what a failed step left above `mark`, and the memory that a large one needed. */
  release(mark: number): void {
    this.top = mark;
    if (mark > 0 || this.rows.length <= SLAB_LENGTH * 16) return;
    this.#released = new WeakRef(this.rows);
    this.rows = new Int32Array(SLAB_LENGTH);
  }

  #grow(more: number): void {
    const length = Math.max(this.rows.length * 2, this.top + more);
    const released = this.#released?.deref();
    this.#released = undefined;
    const larger = released && released.length >= length ? released : new Int32Array(length);
    larger.set(this.rows);
    this.rows = larger;
  }
}

export const rowStack = new RowStack();
