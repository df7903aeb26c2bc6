import { unwrap, type IDBPDatabase, type IDBPTransaction } from 'idb';
import { isWebKit } from '../errors/browser-engine.js';
import { toChunks } from '../table/byte-chunks.js';
import { DeletionLock, type Hold } from './deletion-lock.js';
import { DeletionNotes, type NotedState } from './deletion-notes.js';
import { Connection, ignore, type Head, type Schema } from './indexeddb-connection.js';
import { requestRecords } from './indexeddb-records.js';
import { ALL_STORES } from './indexeddb-upgrade.js';
import { committed, recordRange, requestBatch, requestDeletions } from './indexeddb-writes.js';
import { requestHead, requestLease, requestNoHead } from './indexeddb-writes.js';
import { Lease } from './lease.js';
import type { LossListener } from './log-rotation.js';
import {
  errorName,
  isBlocked,
  isQuotaError,
  outcomeUnknown,
  storageFull,
} from './storage-errors.js';
import { FORMAT_VERSION, randomId, sameVersion } from './storage.js';
import type { Batch, Catalog, CatalogEntry, Chunks, Revision, Storage } from './storage.js';
import { commitEarly } from './transaction-quirks.js';

export interface IndexedDbOptions {
  readonly name: string;
  readonly durability: 'strict' | 'relaxed';
  /** How many milliseconds to wait for another tab before reporting `xylite:blocked`. */
  readonly patience?: number;
  readonly onLoss?: LossListener;
}

type Database = IDBPDatabase<Schema>;
type Mode = 'readonly' | 'readwrite';
type Transaction<M extends Mode = Mode> = IDBPTransaction<Schema, typeof ALL_STORES, M>;

/** What a commit must know of the revision that it builds on. */
interface Base extends Partial<Head>, Pick<NotedState, 'noted'> {
  readonly revision: Revision;
  /** The revision that the store has without its notes. */
  readonly stored: Revision;
}

interface State extends Base, NotedState {
  readonly storedEntries: readonly CatalogEntry[];
}

/** Enough to tell, after a lost connection, whether a commit went through. */
const REVISIONS_KEPT = 16;

export class IndexedDbStorage implements Storage {
  readonly #connection: Connection;
  readonly #durability: 'strict' | 'relaxed';
  readonly #lease = new Lease();
  readonly #lock: DeletionLock;
  readonly #notes: DeletionNotes;
  /**
   * This tab's latest commit. On the same connection the site's data has not been cleared since, and
   * within the same hold the guard has not been deleted, so the next one need not look first.
   */
  #latest: { database: Database; hold: Hold | undefined; base: Base } | undefined;

  constructor({ name, durability, patience = 20_000, onLoss }: IndexedDbOptions) {
    this.#connection = new Connection(name, patience, onLoss);
    this.#durability = durability;
    this.#lock = new DeletionLock(name, patience);
    this.#notes = new DeletionNotes(name, this.#connection);
  }

  async readRevision(): Promise<Revision> {
    const lease = this.#lease;
    const trusted = lease.revision;
    if (trusted !== undefined && this.#connection.isOpen) return trusted;

    const look = lease.look();
    const { revisions, holder } = await this.#connection.use((database) =>
      this.#read(database, readHead),
    );
    const revision = revisions?.at(-1);
    if (revision === undefined) return (await this.readCatalog()).revision;
    lease.saw(look, revision, holder);
    if (lease.isWorthClaiming && this.#connection.isOpen) lease.takeOver(this.#claimLease());
    return revision;
  }

  readCatalog(): Promise<Catalog> {
    return this.#connection.use((database) => this.#readState(database));
  }

  readRecords(entry: CatalogEntry, after: number): Promise<Map<number, Chunks> | undefined> {
    return this.#connection.use(async (database) => {
      const found = await this.#transact(database, 'readonly', async (transaction) => {
        const store = transaction.objectStore('chunks');
        const requests = Promise.all([
          readHead(transaction),
          transaction.objectStore('catalog').get(entry.name),
          store.getAllKeys(recordRange(entry.id, after + 1, Infinity)),
        ]);
        const [{ revisions }, stored, keys] = await this.#whenItsTurn(transaction, requests);
        if (revisions && !sameVersion(stored, entry)) return undefined;
        const records = requestRecords(store, entry, keys);
        commitEarly(transaction);
        return { records: await records, stored, mayHaveNotes: !revisions };
      });
      if (!found?.mayHaveNotes) return found?.records;

      const { entries, storedEntries, noted } = await this.#readState(database);
      const isCurrent = entries.some((each) => sameVersion(each, entry));
      // Another tab may have moved the notes into the log between the two looks.
      const isUnmoved = storedEntries.some((each) => sameVersion(each, found.stored));
      if (!isCurrent || !isUnmoved) return undefined;
      for (const { id, number, bytes } of noted.flatMap(({ records }) => records)) {
        if (id === entry.id && number > after) found.records.set(number, toChunks(bytes));
      }
      return found.records;
    });
  }

  async commit(base: Revision, batch: Batch): Promise<Revision | undefined> {
    let revision: Revision | undefined;
    try {
      revision = await this.#lock.shared((hold) => this.#write(base, batch, hold));
    } catch (error) {
      const onlyDeletes = batch.entries.length === 0 || batch.onlyDeletes;
      if (!isQuotaError(error) || !onlyDeletes) throw error;
      revision = await this.#lock.exclusive((isHeld) => this.#deleteOverQuota(base, batch, isHeld));
    }
    if (revision !== undefined) await this.#lease.handover;
    return revision;
  }

  close(): void {
    this.#lock.letGo();
    this.#connection.close();
  }

  #write(revision: Revision, batch: Batch, hold: Hold | undefined): Promise<Revision | undefined> {
    const next = randomId();
    let wasRequested = false;
    this.#connection.retryUpgrade();
    return this.#connection.use(async (database) => {
      if (database.version < FORMAT_VERSION) throw storageFull();
      const latest = this.#latest;
      this.#latest = undefined;
      const isKnown =
        latest?.database === database && latest.hold === hold && latest.base.revision === revision;
      const base = isKnown ? latest.base : await this.#readState(database);
      if (base.revision !== revision) {
        return wasRequested ? earlierOutcome(base.revisions ?? [], revision, next) : undefined;
      }
      wasRequested = true;
      const written = await this.#writeOn(database, base, batch, next, hold !== undefined);
      if (!written) return undefined;
      this.#latest = { database, hold, base: written };
      if (base.noted.length > 0) await this.#notes.clear();
      return next;
    });
  }

  /** @param isGuarded Whether the guard alone is sure to stop a stale commit. */
  #writeOn(
    database: Database,
    base: Base,
    batch: Batch,
    next: Revision,
    isGuarded: boolean,
  ): Promise<Base | undefined> {
    const lease = this.#lease;
    const look = lease.look();
    const revisions = [...(base.revisions ?? []), next].slice(-REVISIONS_KEPT);
    const claims = base.holder !== lease.id;
    const write = async (transaction: Transaction<'readwrite'>): Promise<Base | undefined> => {
      if (!isGuarded && !(await this.#isStillAt(transaction, base))) return undefined;
      const requests = unwrap(transaction);
      const holderRequest = transaction.objectStore('head').get('holder');
      holderRequest.catch(ignore);
      for (const each of [...base.noted, batch]) requestBatch(requests, each);
      if (claims) requestLease(requests, lease.id);
      if (!base.hasGuard) requestNoHead(requests, base.stored);
      const guard = requestHead(requests, base.stored, revisions);
      const commit = committed(requests);
      commit.catch(ignore);

      const formerHolder = await this.#connection
        .patiently(holderRequest.catch(ignore), ignore)
        .catch(() => {
          throw outcomeUnknown('Another tab is holding the store, and this commit waits behind it');
        });
      if (formerHolder !== lease.id) lease.takeOver(commit);
      try {
        await commit;
      } catch (error) {
        if (guard.readyState === 'done' && errorName(guard.error) === 'ConstraintError')
          return undefined;
        throw error;
      }
      const holder = claims ? lease.id : (formerHolder as Head['holder'] | undefined);
      lease.saw(look, next, holder);
      return { revision: next, stored: next, revisions, holder, hasGuard: true, noted: [] };
    };
    // Notes are cleared afterwards, so what replaces them must be on the disk.
    const durability = base.noted.length > 0 ? 'strict' : this.#durability;
    return this.#transact(database, 'readwrite', write, durability);
  }

  /** Over its quota a site may still delete, but not even replace the head. */
  #deleteOverQuota(base: Revision, batch: Batch, isAlone: boolean): Promise<Revision | undefined> {
    const needsNote = batch.entries.length > 0;
    this.#latest = undefined;
    return this.#connection.use(async (database) => {
      if (needsNote && (!isAlone || database.version < FORMAT_VERSION)) throw storageFull();
      const state = await this.#readState(database);
      if (state.revision !== base) return undefined;
      const removeHead = async (transaction: Transaction<'readwrite'>): Promise<boolean> => {
        if (!(await this.#isStillAt(transaction, state))) return false;
        requestNoHead(unwrap(transaction), state.stored);
        if (!needsNote) requestDeletions(unwrap(transaction), batch);
        const commit = committed(unwrap(transaction));
        this.#lease.takeOver(commit);
        await commit;
        return true;
      };
      if (!(await this.#transact(database, 'readwrite', removeHead, 'strict'))) return undefined;
      if (needsNote) await this.#commitAsNote(database, state, batch);
      const entries = state.entries
        .filter(({ name }) => !batch.deletedEntries.includes(name))
        .map((entry) => batch.entries.find(({ name }) => name === entry.name) ?? entry);
      return revisionWithoutHead(entries);
    });
  }

  async #commitAsNote(database: Database, { entries }: State, batch: Batch): Promise<void> {
    await this.#notes.add(entries, batch).catch((error: unknown) => {
      if (isBlocked(error)) throw error;
      // Not thrown as it is, which could pass for a lost connection and have the commit run again.
      throw storageFull(error);
    });
    const free = (transaction: Transaction<'readwrite'>): Promise<void> => {
      requestDeletions(unwrap(transaction), batch);
      return this.#whenItsTurn(transaction, committed(unwrap(transaction)));
    };
    // The note is the commit. Should this fail, the records go when the note moves into the log.
    await this.#transact(database, 'readwrite', free).catch(ignore);
  }

  async #readState(database: Database): Promise<State> {
    // It may find a commit that is not acknowledged yet, which the lease must not contradict.
    this.#lease.look();
    let found = await this.#read(database, readStored);
    while (!found.revisions && found.storedEntries.length > 0) {
      const { stored } = found;
      const { entries, noted } = await this.#notes.applyTo(found.storedEntries);
      // Notes are cleared only after a commit, which this second look would show.
      found = await this.#read(database, readStored);
      if (found.stored !== stored) continue;
      return { ...found, revision: revisionWithoutHead(entries), entries, noted };
    }
    return { ...found, revision: found.stored, entries: found.storedEntries, noted: [] };
  }

  async #isStillAt(transaction: Transaction, { stored, revisions }: Base): Promise<boolean> {
    if (!revisions) {
      return (await this.#whenItsTurn(transaction, readStored(transaction))).stored === stored;
    }
    const head = await this.#whenItsTurn(transaction, readHead(transaction));
    return head.revisions?.at(-1) === stored;
  }

  /** Nothing is lost if it fails, or if the disk never gets it. */
  #claimLease(): Promise<void> {
    return this.#connection.use((database) => {
      const transaction = unwrap(database).transaction('head', 'readwrite', {
        durability: 'relaxed',
      });
      requestLease(transaction, this.#lease.id);
      return this.#connection.patiently(committed(transaction), () => abort(transaction));
    });
  }

  /** @param request Must make all its requests at once. */
  #read<T>(database: Database, request: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.#transact(database, 'readonly', (transaction) => {
      const result = request(transaction);
      // This thread may now be busy or frozen, and other tabs must not have to wait for it.
      commitEarly(transaction);
      return this.#whenItsTurn(transaction, result);
    });
  }

  async #transact<M extends Mode, T>(
    database: Database,
    mode: M,
    job: (transaction: Transaction<M>) => Promise<T>,
    durability = this.#durability,
  ): Promise<T> {
    const transaction = database.transaction(ALL_STORES, mode, { durability });
    transaction.done.catch(ignore);
    try {
      const result = await job(transaction);
      // A query may follow at once, and must find the transaction ended.
      if (isWebKit()) await transaction.done.catch(ignore);
      return result;
    } catch (error) {
      // An exception between two requests would otherwise let the first one commit.
      abort(transaction);
      throw error;
    }
  }

  /** Awaits a transaction's first requests, which is where it waits for those of other tabs. */
  #whenItsTurn<T>(transaction: Transaction, request: Promise<T>): Promise<T> {
    return this.#connection.patiently(request, () => abort(transaction));
  }
}

async function readHead(transaction: Transaction): Promise<Partial<Head>> {
  let head: Partial<Head> = {};
  for (const value of await transaction.objectStore('head').getAll()) {
    if (typeof value === 'string') head = { ...head, holder: value };
    else if (Array.isArray(value)) head = { ...head, revisions: value };
    else head = { ...head, revisions: value.revisions, hasGuard: true };
  }
  return head;
}

async function readStored(
  transaction: Transaction,
): Promise<Omit<State, 'revision' | keyof NotedState>> {
  const [head, entries] = await Promise.all([
    readHead(transaction),
    transaction.objectStore('catalog').getAll(),
  ]);
  const stored = head.revisions?.at(-1) ?? revisionWithoutHead(entries);
  return { ...head, stored, storedEntries: entries };
}

/** The revision of a store that is new or was cleared, or whose last commit only deleted. */
function revisionWithoutHead(entries: readonly CatalogEntry[]): Revision {
  return JSON.stringify(entries.map(({ id, last }) => [id, last]));
}

/** What became of an attempt whose connection was lost, now that the store has moved on. */
function earlierOutcome(
  revisions: readonly Revision[],
  base: Revision,
  next: Revision,
): Revision | undefined {
  if (revisions.includes(next)) return next;
  if (revisions.includes(base) || revisions.length < REVISIONS_KEPT) return undefined;
  throw outcomeUnknown(
    'The connection to IndexedDB was lost during a commit, and other tabs have written too much ' +
      'since to tell whether it went through',
  );
}

function abort(transaction: Pick<IDBTransaction, 'abort'>): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already.
  }
}
