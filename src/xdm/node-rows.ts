import type { NodeTable, Pre } from '../table/node-table.js';
import { lowerBound } from '../table/search.js';
import { XNode } from './node.js';
import { ItemList, type Sequence } from './sequence.js';

type KnownValues = readonly (string | undefined)[];

/** Distinct nodes of one table in document order, as a window on an array of row numbers. */
export class NodeRows extends ItemList {
  constructor(
    readonly table: NodeTable,
    readonly rows: Int32Array,
    readonly start: number,
    readonly length: number,
    /** Beside `rows`, the values that an index has at hand. */
    readonly values?: KnownValues,
  ) {
    super();
  }

  rowAt(index: number): Pre {
    return this.rows[this.start + index];
  }

  at(index: number): XNode {
    const entry = this.start + index;
    return new XNode(this.table, this.rows[entry], this.values?.[entry]);
  }

  slice(start: number, end: number): Sequence {
    return new NodeRows(this.table, this.rows, this.start + start, end - start, this.values);
  }
}

/** The nodes at ascending, distinct `rows` as a sequence. The array must not change afterwards. */
export function nodesAt(
  table: NodeTable,
  rows: Int32Array,
  start = 0,
  length = rows.length - start,
  values?: KnownValues,
): NodeRows | XNode | undefined {
  if (length > 1) return new NodeRows(table, rows, start, length, values);
  return length === 1 ? new XNode(table, rows[start], values?.[start]) : undefined;
}

/** The nodes of a run of any length as a sequence. */
export function nodesOfRun(run: NodeRows): NodeRows | XNode | undefined {
  if (run.length > 1) return run;
  return run.length === 1 ? run.at(0) : undefined;
}

/** Distinct nodes of several tables in document order: one run of rows for each table. */
export class NodeRuns extends ItemList {
  readonly length: number;
  /** The index of each run's first node. */
  readonly #offsets: number[] = [];

  constructor(readonly runs: readonly NodeRows[]) {
    super();
    let length = 0;
    for (const run of runs) {
      this.#offsets.push(length);
      length += run.length;
    }
    this.length = length;
  }

  at(index: number): XNode {
    const run = lowerBound(this.#offsets, index + 1) - 1;
    return this.runs[run].at(index - this.#offsets[run]);
  }

  slice(start: number, end: number): Sequence {
    const parts = this.runs.map((run, index) => {
      const from = Math.max(start - this.#offsets[index], 0);
      const to = Math.min(end - this.#offsets[index], run.length);
      return new NodeRows(run.table, run.rows, run.start + from, Math.max(to - from, 0));
    });
    return nodesOfRuns(parts);
  }
}

/** The nodes of runs of any length, whose tables are distinct and in document order. */
export function nodesOfRuns(runs: readonly NodeRows[]): NodeRuns | NodeRows | XNode | undefined {
  const filled = runs.filter((run) => run.length > 0);
  if (filled.length > 1) return new NodeRuns(filled);
  return filled.length === 0 ? undefined : nodesOfRun(filled[0]);
}
