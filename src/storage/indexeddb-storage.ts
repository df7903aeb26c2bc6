import { unwrap, type IDBPTransaction } from 'idb';
import { XyliteError } from '../errors/xylite-error.js';
import { IS_WEBKIT } from '../errors/webkit.js';
import { chunkCount, passingChunks } from '../table/byte-chunks.js';
import { checksum } from './chunks.js';
import {
  ALL_STORES,
  Connection,
  ignore,
  type ChunkKey,
  type Head,
  type Schema,
  type StoredChunk,
} from './indexeddb-connection.js';
import { Lease } from './lease.js';
import type { LossListener } from './log-rotation.js';
import { damaged, errorName, isQuotaError } from './storage-errors.js';
import { randomId, sameVersion } from './storage.js';
import type { Batch, Catalog, CatalogEntry, Chunks, Revision, Storage } from './storage.js';
import { commitEarly } from './webkit-transactions.js';

export interface IndexedDbOptions {
  readonly name: string;
  readonly durability: 'strict' | 'relaxed';
  /** How many milliseconds to wait for another tab before reporting `xylite:blocked`. */
  readonly patience?: number;
  readonly onLoss?: LossListener;
}

type Mode = 'readonly' | 'readwrite';
type Transaction<M extends Mode = Mode> = IDBPTransaction<Schema, typeof ALL_STORES, M>;

/** Enough to tell, after a lost connection, whether a commit went through. */
const REVISIONS_KEPT = 16;
/** Keeps one answer from the browser below about 128 MB, with the largest chunks that the format allows. */
const MAX_CHUNKS_PER_READ = 32;

export class IndexedDbStorage implements Storage {
  readonly #connection: Connection;
  readonly #durability: 'strict' | 'relaxed';
  readonly #lease = new Lease();

  constructor({ name, durability, patience = 20_000, onLoss }: IndexedDbOptions) {
    this.#connection = new Connection(name, patience, onLoss);
    this.#durability = durability;
  }

  async readRevision(): Promise<Revision> {
    const lease = this.#lease;
    const trusted = lease.revision;
    if (trusted !== undefined && this.#connection.isOpen) return trusted;

    const look = lease.look();
    const { revisions, holder } = await this.#transact('readonly', (transaction) => {
      const request = readHead(transaction);
      // A query may now keep this thread busy, and other tabs must not have to wait for it.
      commitEarly(transaction);
      return this.#whenItsTurn(transaction, request);
    });
    const revision = revisions?.at(-1);
    if (revision === undefined) return (await this.readCatalog()).revision;
    lease.saw(look, revision, holder);
    if (lease.isWorthClaiming && this.#connection.isOpen) lease.takeOver(this.#claimLease());
    return revision;
  }

  readCatalog(): Promise<Catalog> {
    // It may find a commit that is not acknowledged yet, which the lease must not contradict.
    this.#lease.look();
    return this.#transact('readonly', async (transaction) => {
      const requests = Promise.all([
        readHead(transaction),
        transaction.objectStore('catalog').getAll(),
      ]);
      const [{ revisions }, entries] = await this.#whenItsTurn(transaction, requests);
      return { revision: revisions?.at(-1) ?? revisionWithoutHead(entries), entries };
    });
  }

  readRecords(entry: CatalogEntry, after: number): Promise<Map<number, Chunks> | undefined> {
    return this.#transact('readonly', async (transaction) => {
      const store = transaction.objectStore('chunks');
      const requests = Promise.all([
        transaction.objectStore('catalog').get(entry.name),
        store.getAllKeys(recordRange(entry.id, after + 1, Infinity)),
      ]);
      const [stored, keys] = await this.#whenItsTurn(transaction, requests);
      if (!sameVersion(stored, entry)) return undefined;

      // Several requests, so that one part is checked while the browser reads the next.
      const step = Math.min(Math.ceil(keys.length / MAX_CHUNKS_PER_READ), MAX_CHUNKS_PER_READ);
      const parts: Promise<StoredChunk[]>[] = [];
      for (let start = 0; start < keys.length; start += step) {
        const partKeys = keys.slice(start, start + step);
        const request = store.getAll(IDBKeyRange.bound(partKeys[0], partKeys.at(-1)));
        parts.push(verified(entry, partKeys, request));
      }
      commitEarly(transaction);
      return groupByRecord(entry, keys, (await Promise.all(parts)).flat());
    });
  }

  async commit(base: Revision, batch: Batch): Promise<Revision | undefined> {
    try {
      return await this.#write(base, batch, randomId());
    } catch (error) {
      if (!isQuotaError(error) || batch.entries.length > 0) throw error;
      // Over its quota a site may still delete, but not even replace the head.
      return await this.#write(base, batch, undefined);
    }
  }

  close(): void {
    this.#connection.close();
  }

  async #write(
    base: Revision,
    batch: Batch,
    next: Revision | undefined,
  ): Promise<Revision | undefined> {
    const lease = this.#lease;
    const look = lease.look();
    let attempts = 0;
    const revision = await this.#transact('readwrite', async (transaction) => {
      const { revisions, holder } = await this.#whenItsTurn(transaction, readHead(transaction));
      const entries = revisions && next ? [] : await transaction.objectStore('catalog').getAll();
      if ((revisions?.at(-1) ?? revisionWithoutHead(entries)) !== base) {
        return attempts === 0 ? undefined : earlierOutcome(revisions ?? [], base, next);
      }
      attempts++;
      const takesOver = holder !== lease.id;
      const newHead = next === undefined ? undefined : [...(revisions ?? []), next];
      requestWrites(unwrap(transaction), batch, newHead);
      if (newHead && takesOver) requestLease(unwrap(transaction), lease);
      const commit = committed(unwrap(transaction));
      if (takesOver) lease.takeOver(commit);
      await commit;
      if (next !== undefined) lease.saw(look, next, lease.id);
      const kept = entries.filter(({ name }) => !batch.deletedEntries.includes(name));
      return next ?? revisionWithoutHead(kept);
    });
    if (revision !== undefined) await lease.handover;
    return revision;
  }

  /** Nothing is lost if it fails, or if the disk never gets it. */
  #claimLease(): Promise<void> {
    return this.#connection.use((database) => {
      const transaction = unwrap(database).transaction('head', 'readwrite', {
        durability: 'relaxed',
      });
      requestLease(transaction, this.#lease);
      return this.#connection.patiently(committed(transaction), () => abort(transaction));
    });
  }

  #transact<M extends Mode, T>(
    mode: M,
    job: (transaction: Transaction<M>) => Promise<T>,
  ): Promise<T> {
    return this.#connection.use(async (database) => {
      const transaction = database.transaction(ALL_STORES, mode, { durability: this.#durability });
      transaction.done.catch(ignore);
      try {
        const result = await job(transaction);
        // A query may follow at once, and must find the transaction ended.
        if (IS_WEBKIT) await transaction.done;
        return result;
      } catch (error) {
        // An exception between two requests would otherwise let the first one commit.
        abort(transaction);
        throw error;
      }
    });
  }

  /** Awaits a transaction's first requests, which is where it waits for those of other tabs. */
  #whenItsTurn<T>(transaction: Transaction, request: Promise<T>): Promise<T> {
    return this.#connection.patiently(request, () => abort(transaction));
  }
}

async function readHead(transaction: Transaction): Promise<Partial<Head>> {
  const head = transaction.objectStore('head');
  const [revisions, holder] = await Promise.all([head.get('revisions'), head.get('holder')]);
  return { revisions, holder } as Partial<Head>;
}

function requestLease(transaction: IDBTransaction, lease: Lease): void {
  transaction.objectStore('head').put(lease.id, 'holder');
}

/**
 * Synchronous, since a transaction ends as soon as anything else is awaited. A failure aborts all
 * the requests. It goes around idb, which would make a promise for each.
 */
function requestWrites(
  transaction: IDBTransaction,
  batch: Batch,
  revisions: readonly Revision[] | undefined,
): void {
  const [head, catalog, store] = ALL_STORES.map((name) => transaction.objectStore(name));
  for (const name of batch.deletedEntries) catalog.delete(name);
  for (const { id, from, to } of batch.deletedRecords) store.delete(recordRange(id, from, to));
  for (const entry of batch.entries) catalog.put(entry);
  for (const record of batch.records) requestRecord(store, record);
  if (revisions) head.put(revisions.slice(-REVISIONS_KEPT), 'revisions');
  else head.delete('revisions');
}

/** Waits for the abort itself: idb's `done` may reject before the browser has given the reason. */
function committed(transaction: IDBTransaction): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error ?? new DOMException('', 'AbortError'));
    // Without this a tab that is frozen now would keep all others waiting.
    commitEarly(transaction);
  });
}

/** The revision of a store that is new or was cleared, or whose last commit only deleted. */
function revisionWithoutHead(entries: readonly CatalogEntry[]): Revision {
  return JSON.stringify(entries.map(({ id, last }) => [id, last]));
}

/** What became of an attempt whose connection was lost, now that the store has moved on. */
function earlierOutcome(
  revisions: readonly Revision[],
  base: Revision,
  next: Revision | undefined,
): Revision | undefined {
  if (next !== undefined && revisions.includes(next)) return next;
  if (revisions.includes(base) || revisions.length < REVISIONS_KEPT) return undefined;
  throw new XyliteError(
    'xylite:storage',
    'The connection to IndexedDB was lost during a commit, and other tabs have written too much ' +
      'since to tell whether it went through. It is stored either whole or not at all.',
  );
}

function abort(transaction: Pick<IDBTransaction, 'abort'>): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already.
  }
}

function recordRange(id: string, from: number, to: number): IDBKeyRange {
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

async function verified(
  { name }: CatalogEntry,
  keys: readonly ChunkKey[],
  request: Promise<StoredChunk[]>,
): Promise<StoredChunk[]> {
  const describe = ([, record, index]: ChunkKey): string => `chunk ${index} of record ${record}`;
  const chunks = await request.catch((error: unknown) => {
    // Browsers keep large values in files of their own, and say this when one is gone.
    if (!['NotReadableError', 'NotFoundError'].includes(errorName(error) ?? '')) throw error;
    throw damaged(name, `${describe(keys[0])}, or one after it, cannot be read`, error);
  });
  keys.forEach((key, index) => {
    const chunk = chunks.at(index);
    if (chunk?.bytes instanceof ArrayBuffer && checksum(chunk.bytes) === chunk.checksum) return;
    throw damaged(name, `${describe(key)} does not match its checksum`);
  });
  return chunks;
}

function groupByRecord(
  { name }: CatalogEntry,
  keys: readonly ChunkKey[],
  chunks: readonly StoredChunk[],
): Map<number, Chunks> {
  const records = new Map<number, Chunks>();
  for (let start = 0; start < keys.length;) {
    const [, record] = keys[start];
    const bytes: ArrayBuffer[] = [];
    do {
      const key = keys.at(start + bytes.length);
      if (key?.[1] !== record || key[2] !== bytes.length) {
        throw damaged(name, `chunk ${bytes.length} of record ${record} is missing`);
      }
      bytes.push(chunks[start + bytes.length].bytes);
    } while (bytes.length < chunks[start].count);
    records.set(record, bytes);
    start += bytes.length;
  }
  return records;
}
