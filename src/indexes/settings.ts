import type { IndexKind, NodeTable } from '../table/node-table.js';
import { PackedText } from '../table/text-store.js';

let enabled = true;

/** Runs `job` with scans in the place of all indexes. Its results must be the same. */
export function withoutIndexes<T>(job: () => T): T {
  const outer = enabled;
  enabled = false;
  try {
    return job();
  } finally {
    enabled = outer;
  }
}

/**
 * Whether an index on this table is kept from one lookup to the next, and so beats a scan. Tables
 * of constructed nodes have none, as they grow without changing their version.
 */
export function keepsIndex(table: NodeTable, kind?: IndexKind): boolean {
  if (!enabled || !(table.text instanceof PackedText)) return false;
  return kind === undefined || !table.owner?.droppedIndexes?.has(kind);
}
