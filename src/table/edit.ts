/** The format of edits. They are JSON and go into the log as they are, so it never changes. */
import type { NamespaceBinding, Pre, TreeInfo } from './node-table.js';
import type { StoredName } from './stored-names.js';

/** Puts new subtrees in the place of a run of old ones. Either side may be empty. */
export interface Splice {
  readonly at: Pre;
  /** The parent of both, or -1 where they are whole trees. */
  readonly parent: Pre;
  readonly removed: number;
  /** How many of the edit's new rows go here. Each splice takes the next ones. */
  readonly inserted: number;
}

/** Changes a row that keeps its place and its id. */
export interface RowChange {
  readonly at: Pre;
  /** An index into the edit's names. */
  readonly name?: number;
  readonly value?: string;
  readonly namespaces?: readonly NamespaceBinding[];
  readonly tree?: TreeInfo;
}

export type EditStep = Splice | RowChange;

/** Subtrees, one after another. The side columns are keyed by the index of a row in here. */
export interface NewRows {
  /** Indexes into the edit's names, which also give the kinds. */
  readonly name: readonly number[];
  readonly size: readonly number[];
  readonly value: readonly string[];
  readonly namespaces: readonly (readonly [number, readonly NamespaceBinding[]])[];
  readonly trees: readonly (readonly [number, TreeInfo])[];
}

/**
 * All that one query does to one table. Applying it decides nothing: merging text and declaring
 * namespaces are steps like any other, so a log replays the same under every later release.
 */
export interface TableEdit {
  /** The length of the table that it applies to. */
  readonly tableLength: number;
  /** In row order and without overlap. All rows are counted as before the edit. */
  readonly steps: readonly EditStep[];
  readonly names: readonly StoredName[];
  readonly rows: NewRows;
  /** The id of the first new row. If absent, it is one more than any that the table has had. */
  readonly firstId?: number;
}

export function isSplice(step: EditStep): step is Splice {
  return 'parent' in step;
}

/** How many rows, and so how many node ids, the edit adds. */
export function insertedRows(edit: TableEdit): number {
  return edit.rows.name.length;
}
