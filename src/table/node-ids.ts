import type { NodeTable, Pre } from './node-table.js';
import { lowerBound } from './search.js';

/**
 * Ids that survive updates, as runs of rows whose ids count up by one. A new table is one run and
 * an edit adds at most two for each place that it touches, so ids cost next to no memory.
 */
export class NodeIds {
  /** The runs by ascending id, sorted when first needed. */
  #byId: { runs: number[]; firstIds: number[] } | undefined = undefined;

  /**
   * @param starts The first row of each run. A run ends where the next one starts.
   * @param next One more than any id that the table has had.
   */
  constructor(
    readonly starts: number[],
    readonly firstIds: number[],
    public next: number,
  ) {}

  idOf(pre: Pre): number {
    const run = this.#runAt(pre);
    return this.firstIds[run] + pre - this.starts[run];
  }

  rowOf(id: number, tableLength: number): Pre {
    const { starts, firstIds } = this;
    if (!this.#byId) {
      const runs = Array.from(starts.keys()).sort(
        (left, right) => firstIds[left] - firstIds[right],
      );
      this.#byId = { runs, firstIds: runs.map((run) => firstIds[run]) };
    }
    const index = lowerBound(this.#byId.firstIds, id + 1) - 1;
    if (index < 0) return -1;
    const run = this.#byId.runs[index];
    const row = starts[run] + id - firstIds[run];
    return row < (starts[run + 1] ?? tableLength) ? row : -1;
  }

  /** Forgets the rows from `pre` on, and returns ids that still know them. */
  splitOff(pre: Pre): NodeIds {
    this.#byId = undefined;
    const run = Math.max(this.#runAt(pre), 0);
    const tail = new NodeIds(this.starts.slice(run), this.firstIds.slice(run), this.next);
    this.starts.length = this.firstIds.length = lowerBound(this.starts, pre);
    return tail;
  }

  /** Lets ids count up from `firstId` at row `start`, which lies after every run's start. */
  addRun(start: Pre, firstId: number): void {
    const last = this.starts.length - 1;
    if (last >= 0 && this.firstIds[last] + start - this.starts[last] === firstId) return;
    this.starts.push(start);
    this.firstIds.push(firstId);
  }

  /** Adds the ids that `source` has from row `start` up to `end`, moved by `shift` rows. */
  copyFrom(source: NodeIds, start: Pre, end: Pre, shift: number): void {
    if (start === end) return;
    const { starts, firstIds } = source;
    let run = source.#runAt(start);
    this.addRun(start + shift, firstIds[run] + start - starts[run]);
    for (run++; run < starts.length && starts[run] < end; run++) {
      this.addRun(starts[run] + shift, firstIds[run]);
    }
  }

  clone(): NodeIds {
    return new NodeIds(this.starts.slice(), this.firstIds.slice(), this.next);
  }

  #runAt(pre: Pre): number {
    return lowerBound(this.starts, pre + 1) - 1;
  }
}

/** Gives the table's nodes new ids, counting up from `firstId` in document order. */
export function numberNodes(table: NodeTable, firstId: number): NodeIds {
  table.ids = new NodeIds([0], [firstId], firstId + table.length);
  return table.ids;
}

export function nodeId(table: NodeTable, pre: Pre): number {
  return table.ids ? table.ids.idOf(pre) : pre;
}

/** The row of the node with this id, or -1 if the table does not have it. */
export function rowOfId(table: NodeTable, id: number): Pre {
  if (table.ids) return table.ids.rowOf(id, table.length);
  return id >= 0 && id < table.length ? id : -1;
}
