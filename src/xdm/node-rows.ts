import type { NodeTable, Pre } from '../table/node-table.js';
import { XNode } from './node.js';
import { ItemList, type Sequence } from './sequence.js';

/** Distinct nodes of one table in document order, as a window on an array of row numbers. */
export class NodeRows extends ItemList {
  constructor(
    readonly table: NodeTable,
    readonly rows: Int32Array,
    readonly start: number,
    readonly length: number,
  ) {
    super();
  }

  rowAt(index: number): Pre {
    return this.rows[this.start + index];
  }

  at(index: number): XNode {
    return new XNode(this.table, this.rows[this.start + index]);
  }

  slice(start: number, end: number): Sequence {
    return new NodeRows(this.table, this.rows, this.start + start, end - start);
  }
}

/** The nodes at ascending, distinct `rows` as a sequence. The array must not change afterwards. */
export function nodesAt(
  table: NodeTable,
  rows: Int32Array,
  start = 0,
  length = rows.length - start,
): NodeRows | XNode | undefined {
  if (length > 1) return new NodeRows(table, rows, start, length);
  return length === 1 ? new XNode(table, rows[start]) : undefined;
}
