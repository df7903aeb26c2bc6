import { changeSince, trackVersion } from '../table/recent-moves.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import type { RowMap } from '../table/row-map.js';
import { rowStack } from '../xdm/row-stack.js';
import { ANY_PARENT, popRows, selectRows, type RowRange, type Selection } from './selection.js';

/** An index over some rows as they once were. */
export interface Layer<Index> {
  readonly index: Index;
  /** Where one of its rows is now, or -1 if it is gone or has changed. */
  readonly locate: (row: Pre) => Pre;
}

// Beyond these, building the base again costs less than carrying the changes along.
const MAX_RUNS = 4096;
const MAX_CHANGED_SHARE = 1 / 16;

const unmoved = (row: Pre): Pre => row;

/**
 * Keeps an immutable index current. The base stays as it was built, and its rows are translated
 * as they are found; a second, small layer covers the rows that edits have added or changed. So
 * catching up with an edit costs what has changed, not what the index holds.
 */
export class LayeredIndex<Index> {
  readonly #table: NodeTable;
  readonly #selection: Selection;
  readonly #build: (rows: Int32Array) => Index;
  #layers: Layer<Index>[] = [];
  #version = -1;
  #baseRows = 0;
  #baseTableLength = 0;
  #sinceBase: RowMap | undefined = undefined;

  constructor(table: NodeTable, selection: Selection, build: (rows: Int32Array) => Index) {
    this.#table = table;
    this.#selection = selection;
    this.#build = build;
  }

  get isBuilt(): boolean {
    return this.#layers.length > 0;
  }

  /** How many rows it covered when it was last built. */
  get size(): number {
    return this.#baseRows;
  }

  /** Layers that together cover each selected row of the table, as it is now, once. */
  layers(): readonly Layer<Index>[] {
    if (this.#version !== this.#table.version) {
      if (!this.#catchUp()) this.#rebuild();
      this.#version = trackVersion(this.#table);
    }
    return this.#layers;
  }

  /** The rows that `search` pushes on the row stack for each layer, ascending and distinct. */
  find(search: (layer: Layer<Index>) => void): Int32Array {
    const layers = this.layers();
    const mark = rowStack.top;
    for (const layer of layers) search(layer);
    rowStack.orderFrom(mark);
    return popRows(mark);
  }

  count(countIn: (layer: Layer<Index>) => number): number {
    return this.layers().reduce((sum, layer) => sum + countIn(layer), 0);
  }

  #rebuild(): void {
    const rows = selectRows(this.#table, this.#selection);
    this.#layers = [{ index: this.#build(rows), locate: unmoved }];
    this.#baseRows = rows.length;
    this.#baseTableLength = this.#table.length;
    this.#sinceBase = undefined;
  }

  #catchUp(): boolean {
    const table = this.#table;
    const change = this.isBuilt ? changeSince(table, this.#version) : undefined;
    if (!change) return false;
    // A renamed parent changes which of its unchanged children are selected.
    if (this.#selection.parent !== ANY_PARENT && change.renamesElements) return false;
    const map = this.#sinceBase?.followedBy(change) ?? change;
    if (map.runCount > MAX_RUNS) return false;
    const ranges = map.freshRanges();
    const fresh = rowCount(ranges);
    const gone = this.#baseTableLength - (table.length - fresh);
    if (Math.max(fresh, gone) > table.length * MAX_CHANGED_SHARE + 64) return false;
    const rows = selectRows(table, this.#selection, ranges);
    // The small layer is built anew for each version, so the root balances the two costs.
    if (rows.length > 8 * Math.sqrt(this.#baseRows) + 16) return false;

    this.#layers = [
      { index: this.#layers[0].index, locate: (row) => map.newRow(row) },
      { index: this.#build(rows), locate: unmoved },
    ];
    this.#sinceBase = map;
    return true;
  }
}

function rowCount(ranges: readonly RowRange[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, 0);
}
