/** The format of a database's log. It is stored as JSON, so its meaning never changes. */
import type { IndexKind } from '../../table/node-table.js';
import type { OptionValues } from '../../catalog/options.js';
import type { TableEdit } from '../../table/edit.js';

export interface LogRecord {
  /** The record before this one. A checkpoint has none: its steps start from an empty database. */
  readonly previous?: number;
  /** The counters after the last step. */
  readonly nextNodeId: number;
  readonly nextResourceId: number;
  readonly steps: readonly TimedStep[];
  /** The snapshots of the tables that its steps remove, which were deleted in the same commit. */
  readonly freed?: readonly number[];
}

/** Plain data about a resource, such as how its file was saved. The log only carries it along. */
export type Metadata = Readonly<Record<string, unknown>>;

/** A resource without a `sequence` is new or changed, and gets the next number. */
export type DocumentData = readonly [
  id: number,
  path: string,
  modified: number,
  sequence?: number | null,
  metadata?: Metadata,
];

export interface SegmentData {
  /** The record with the table's snapshot. Without one, the table starts empty. */
  readonly record?: number;
  /** Whether further small documents may be added to it. */
  readonly packed: boolean;
  readonly documents: readonly DocumentData[];
}

export interface FileData {
  readonly id: number;
  readonly path: string;
  readonly type: 'binary' | 'value';
  readonly contentType?: string;
  /** The record with its bytes. It is deleted with the file, so the log may outlive it. */
  readonly record: number;
  readonly modified: number;
  readonly sequence?: number;
  readonly metadata?: Metadata;
}

/** What a checkpoint keeps of the changes before it. */
export interface HistoryData {
  readonly sequence: number;
  readonly horizon: number;
  readonly tombstones: readonly (readonly [path: string, sequence: number])[];
}

export type OriginData = readonly [firstNodeId: number, origin: string];

export interface Settings {
  readonly options: OptionValues;
  readonly droppedIndexes: readonly IndexKind[];
  readonly created: number;
  /** What the database was created from. */
  readonly inputPath: string;
  /** What extensions keep, by their names. Only a store that has them all may change it. */
  readonly extensions?: Readonly<Record<string, unknown>>;
}

/** A segment is named by its position in the database, and a resource by its id. */
export type Step =
  | { readonly type: 'settings'; readonly settings: Settings }
  | {
      readonly type: 'segments';
      readonly at: number;
      readonly removed: number;
      readonly added: readonly SegmentData[];
    }
  | {
      readonly type: 'edit';
      readonly segment: number;
      readonly edit: TableEdit;
      /** The documents whose trees the edit adds at the end, or removes. */
      readonly appended?: readonly DocumentData[];
      readonly removed?: readonly number[];
    }
  | { readonly type: 'add-file'; readonly file: FileData }
  | { readonly type: 'remove-files'; readonly ids: readonly number[] }
  | { readonly type: 'rename'; readonly paths: readonly (readonly [id: number, path: string])[] }
  | { readonly type: 'metadata'; readonly id: number; readonly metadata?: Metadata }
  | { readonly type: 'history'; readonly history: HistoryData }
  | { readonly type: 'origins'; readonly ranges: readonly OriginData[] };

export type TimedStep = Step & { readonly time: number };
