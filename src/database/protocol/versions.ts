/** Versions of resources, the change feed and conditional writes. docs/changes.md explains them. */
import type { FormatOptions } from '../../formats/options/load-options.js';

export interface Condition {
  /** The version that must be there, or `null` if nothing may be. Else: `xylite:changed`. */
  readonly ifVersion?: string | null;
}

export interface FeedOptions {
  /** The `cursor` of an earlier answer. */
  readonly since?: string;
  /** Only the resources at or below this path. */
  readonly prefix?: string;
}

export interface FeedEntry {
  readonly path: string;
  /** Absent if the resource was deleted, or renamed away. */
  readonly version?: string;
  readonly deleted: boolean;
}

export interface Feed {
  /** The latest change to each path, oldest first. */
  readonly changes: FeedEntry[];
  readonly cursor: string;
  /** Whether this is a list of all resources instead, since the cursor was absent or of no use. */
  readonly complete: boolean;
}

/** How bytes become a resource: the options of `put`, or the format `value`. */
export type ContentOptions = Omit<FormatOptions, 'format'> & {
  readonly format?: FormatOptions['format'] | 'value';
};

export interface ResourceSnapshot {
  readonly path: string;
  readonly version: string;
  readonly contentType: string;
  readonly modified: Date;
  readonly bytes: Uint8Array;
  /** With these, `write` makes the same resource of the bytes. */
  readonly options: ContentOptions;
  /** How many documents have this path. The bytes are those of the first. */
  readonly count: number;
}

export interface Write extends Condition {
  readonly path: string;
  /** `null` deletes the resource. */
  readonly content: string | Uint8Array | null;
  readonly options?: ContentOptions;
}

export interface NoteWrite extends Condition {
  readonly key: string;
  /** Anything that JSON can hold. `null` deletes the note. */
  readonly data: unknown;
  readonly bytes?: Uint8Array;
  /** A path, whose version after this write becomes the note's `stamp`. */
  readonly about?: string;
}

export interface Note {
  readonly key: string;
  readonly version: string;
  readonly data: unknown;
  readonly stamp?: string;
  /** Only where the note was asked for by its key. */
  readonly bytes?: Uint8Array;
}

/** In the order of the writes and of the notes; `undefined` for a deletion. */
export interface WriteResult {
  readonly versions: (string | undefined)[];
  readonly noteVersions: (string | undefined)[];
}
