/**
 * The requests that make up a commit. They are synchronous, since a transaction ends as soon as
 * anything else is awaited, and go around idb, which would make a promise for each.
 */
import { chunkCount, passingChunks } from '../table/byte-chunks.js';
import { checksum } from './chunks.js';
import type { ChunkKey, Guard, StoredChunk } from './indexeddb-connection.js';
import type { Batch, Revision } from './storage.js';
import { commitEarly } from './transaction-quirks.js';

export function requestDeletions(transaction: IDBTransaction, batch: Batch): void {
  for (const name of batch.deletedEntries) transaction.objectStore('catalog').delete(name);
  for (const { id, from, to } of batch.deletedRecords) {
    transaction.objectStore('chunks').delete(recordRange(id, from, to));
  }
}

export function requestBatch(transaction: IDBTransaction, batch: Batch): void {
  requestDeletions(transaction, batch);
  for (const entry of batch.entries) transaction.objectStore('catalog').put(entry);
  for (const record of batch.records) requestRecord(transaction.objectStore('chunks'), record);
}

/**
 * Moves the guard from `base` to the last of `revisions`. If another revision has it, the unique
 * index refuses a second guard: the request that is returned fails, and the transaction with it.
 */
export function requestHead(
  transaction: IDBTransaction,
  base: Revision,
  revisions: readonly Revision[],
): IDBRequest {
  const head = transaction.objectStore('head');
  head.delete(base);
  return head.put({ guard: 0, revisions } satisfies Guard, revisions.at(-1));
}

export function requestNoHead(transaction: IDBTransaction, base: Revision): void {
  const head = transaction.objectStore('head');
  head.delete('revisions');
  head.delete(base);
}

export function requestLease(transaction: IDBTransaction, holder: string): void {
  transaction.objectStore('head').put(holder, 'holder');
}

/** Waits for the abort itself: idb's `done` may reject before the browser has given the reason. */
export function committed(transaction: IDBTransaction): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error ?? new DOMException('', 'AbortError'));
    // Without this a tab that is frozen now would keep all others waiting.
    commitEarly(transaction);
  });
}

export function recordRange(id: string, from: number, to: number): IDBKeyRange {
  return IDBKeyRange.bound([id, from], [id, to, Infinity]);
}

/** `put` copies its value before it returns, so one buffer can serve for chunk after chunk. */
function requestRecord(store: IDBObjectStore, record: Batch['records'][0]): void {
  const count = chunkCount(record.bytes);
  let index = 0;
  for (const bytes of passingChunks(record.bytes)) {
    const chunk: StoredChunk = { count, checksum: checksum(bytes), bytes };
    store.put(chunk, [record.id, record.number, index++] satisfies ChunkKey);
  }
}
