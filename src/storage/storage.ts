/**
 * Storage keeps a catalog of databases and, for each, numbered records of bytes. It does not know
 * what a record means. docs/storage-internals.md describes the format.
 */
import type { ByteSource } from '../table/byte-chunks.js';

/** Raised with every change to the stored format. A store with a higher one is refused. */
export const FORMAT_VERSION = 2;

/** A record's bytes, in at least one chunk. No buffer has unused room. */
export type Chunks = readonly ArrayBuffer[];

export interface CatalogEntry {
  readonly name: string;
  /** Random, so that a database that was dropped and made again never passes for the old one. */
  readonly id: string;
  /** The record that the log starts with. */
  readonly checkpoint: number;
  /** The log's latest record. It grows with every change. */
  readonly last: number;
  readonly resources: number;
  readonly bytes: number;
  readonly modified: number;
  readonly backup?: BackupDetails;
}

export interface BackupDetails {
  readonly database: string;
  readonly created: number;
  readonly comment: string;
}

/** Names one state of the whole store. Revisions are only ever compared for equality. */
export type Revision = string;

export interface Catalog {
  readonly revision: Revision;
  readonly entries: readonly CatalogEntry[];
}

/** One commit. Deletions are applied first. */
export interface Batch {
  readonly deletedEntries: string[];
  /** Ranges of record numbers, with both ends. */
  readonly deletedRecords: { id: string; from: number; to: number }[];
  readonly entries: CatalogEntry[];
  readonly records: { id: string; number: number; bytes: ByteSource }[];
  /** Set if all its records are JSON that only removes resources. It is then stored over the quota too. */
  onlyDeletes?: boolean;
}

export interface Storage {
  readRevision(): Promise<Revision>;
  readCatalog(): Promise<Catalog>;
  /**
   * The database's records with numbers above `after`, all from one moment. Gives `undefined` if
   * the database is no longer as `entry` describes it.
   */
  readRecords(entry: CatalogEntry, after: number): Promise<Map<number, Chunks> | undefined>;
  /**
   * Stores all of the batch and gives the new revision, or stores none of it. Gives `undefined` if
   * the store has moved on from `base`.
   */
  commit(base: Revision, batch: Batch): Promise<Revision | undefined>;
  close(): void;
}

export function sameVersion(left?: CatalogEntry, right?: CatalogEntry): boolean {
  return left?.id === right?.id && left?.last === right?.last;
}

/** `crypto.randomUUID` would need a secure context. */
export function randomId(): string {
  const words = crypto.getRandomValues(new Uint32Array(3));
  return Array.from(words, (word) => word.toString(36).padStart(7, '0')).join('');
}
