import type { OptionValues } from '../../functions/db/options.js';
import type { IndexKind, NodeTable, Pre, TableOwner } from '../../table/node-table.js';
import { applyEdits } from '../../table/apply-edits.js';
import type { TableEdit } from '../../table/edit.js';
import { lowerBound } from '../../table/search.js';
import { LooseText } from '../../table/text-store.js';
import { rootsOf } from '../../table/tree-edits.js';
import type { NodeOrigins } from './node-origins.js';
import type { DocumentResource } from './resources.js';
import type { SegmentData } from './steps.js';

interface SegmentOwner {
  readonly name: string;
  readonly options: OptionValues;
  readonly droppedIndexes: ReadonlySet<IndexKind>;
  readonly origins: NodeOrigins;
}

/** One of a database's tables. A large document has its own, and small ones share one. */
export class Segment implements TableOwner {
  /** One for each tree of the table, in its order. */
  documents: DocumentResource[] = [];
  /** The record with the table's latest snapshot. */
  record: number | undefined;
  /** Whether the table has been edited since that snapshot. */
  edited = false;
  /** Whether an edit since that snapshot tells only by its rows which documents it changed. */
  needsRowsForReplay = false;
  readonly packed: boolean;
  readonly #owner: SegmentOwner;
  readonly #waitingEdits: TableEdit[] = [];
  #roots: { version: number; rows: Int32Array } | undefined;

  constructor(
    owner: SegmentOwner,
    readonly table: NodeTable,
    { record, packed }: SegmentData,
  ) {
    this.#owner = owner;
    this.record = record;
    this.packed = packed;
    table.owner = this;
  }

  get database(): string {
    return this.#owner.name;
  }

  get options(): OptionValues {
    return this.#owner.options;
  }

  get droppedIndexes(): ReadonlySet<IndexKind> {
    return this.#owner.droppedIndexes;
  }

  get origins(): NodeOrigins {
    return this.#owner.origins;
  }

  get roots(): Int32Array {
    const { version } = this.table;
    if (this.#roots?.version !== version) {
      this.#roots = { version, rows: Int32Array.from(rootsOf(this.table)) };
    }
    return this.#roots.rows;
  }

  /** A large table's edits wait for `settle`, since a whole log then costs about one pass. */
  edit(edit: TableEdit): void {
    this.edited = true;
    this.#waitingEdits.push(edit);
    if (this.packed) this.settle();
  }

  settle(): void {
    applyEdits(this.table, this.#waitingEdits.splice(0));
  }

  /** The document that holds row `pre`. */
  documentAt(pre: Pre): DocumentResource {
    return this.documents[lowerBound(this.roots, pre + 1) - 1];
  }

  pathOf(root: Pre): string {
    return this.documentAt(root).path;
  }

  describe(): SegmentData {
    return {
      record: this.record,
      packed: this.packed,
      documents: this.documents.map((document) => document.describe()),
    };
  }
}

/** About how many bytes a snapshot of the table takes. */
export function weightOf(table: NodeTable): number {
  const { text } = table;
  const characters =
    text instanceof LooseText
      ? text.values.reduce((sum, { length }) => sum + length, 0)
      : text.end - table.textStart[0];
  return table.length * 16 + characters;
}
