import { openDB, unwrap, type DBSchema, type IDBPDatabase } from 'idb';
import { XyliteError } from '../errors/xylite-error.js';
import { isStore, upgrade } from './indexeddb-upgrade.js';
import { checkForLoss, rotateLog, type LossListener } from './log-rotation.js';
import { blocked, errorName, storageError, unavailable } from './storage-errors.js';
import { FORMAT_VERSION, type CatalogEntry } from './storage.js';
import { needingThisThread } from './transaction-quirks.js';

export type ChunkKey = [id: string, record: number, index: number];

export interface StoredChunk {
  /** How many chunks its record has. */
  readonly count: number;
  readonly checksum: number;
  readonly bytes: ArrayBuffer;
}

export interface Head {
  /** The latest ones, oldest first. */
  readonly revisions: readonly string[];
  /** The id of the tab that holds the lease. */
  readonly holder: string;
  /** Otherwise any revisions are still where format 1 kept them. */
  readonly hasGuard: boolean;
}

/** Stored in `head` under the current revision. The index on `guard` allows only one. */
export interface Guard extends Pick<Head, 'revisions'> {
  readonly guard: 0;
}

export interface Schema extends DBSchema {
  head: { key: string; value: Guard | Head['holder'] | string[] };
  catalog: { key: string; value: CatalogEntry };
  chunks: { key: ChunkKey; value: StoredChunk };
}

const MAX_ATTEMPTS = 3;
const PATIENCE_STEPS = 20;

/** How browsers say that they closed the connection, or lost the process behind it. */
const CONNECTION_LOST = new Set(['InvalidStateError', 'UnknownError', 'AbortError']);

/** A connection that is opened again when the browser, or another tab, has it closed. */
export class Connection {
  readonly #name: string;
  readonly #patience: number;
  readonly #onLoss: LossListener;
  /** The page rotates the log for the first connection, while the worker starts. */
  #isFirst = true;
  #open: IDBPDatabase<Schema> | undefined;
  #opening: Promise<IDBPDatabase<Schema>> | undefined;

  /** @param patience How many milliseconds to wait for another tab. */
  constructor(name: string, patience: number, onLoss: LossListener = ignore) {
    this.#name = name;
    this.#patience = patience;
    this.#onLoss = onLoss;
  }

  get isOpen(): boolean {
    return this.#open !== undefined;
  }

  /** While the connection is open, `job` starts before this returns. */
  async use<T>(job: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      const database = this.#open ?? (await this.#reopen());
      try {
        return await needingThisThread(job(database));
      } catch (error) {
        const lost = CONNECTION_LOST.has(errorName(error) ?? '');
        if (!lost || attempt === MAX_ATTEMPTS) throw storageError(error);
        this.#forget(database);
      }
    }
  }

  /** Rejects, after calling `giveUp`, if another tab keeps `request` waiting for too long. */
  patiently<T>(request: Promise<T>, giveUp: () => void): Promise<T> {
    return new Promise((resolve, reject) => {
      // Counting steps leaves out the time that this thread itself was busy or frozen.
      let steps = 0;
      const timer = setInterval(() => {
        if (++steps < PATIENCE_STEPS) return;
        clearInterval(timer);
        reject(blocked());
        giveUp();
      }, this.#patience / PATIENCE_STEPS);
      void request.then(resolve, reject).finally(() => clearInterval(timer));
    });
  }

  /** Has the next use try again to upgrade a store that had no room for it. */
  retryUpgrade(): void {
    if (this.#open && this.#open.version < FORMAT_VERSION) this.close();
  }

  close(): void {
    if (this.#open) this.#forget(this.#open);
  }

  #forget(database: IDBPDatabase<Schema>): void {
    database.close();
    if (this.#open === database) this.#open = undefined;
  }

  #reopen(): Promise<IDBPDatabase<Schema>> {
    this.#opening ??= this.#connect().finally(() => (this.#opening = undefined));
    return this.#opening;
  }

  async #connect(): Promise<IDBPDatabase<Schema>> {
    if (!this.#isFirst) await rotateLog(this.#onLoss);
    this.#isFirst = false;
    const database = await this.#openNewest().catch((error: unknown) => {
      const known = ['XyliteError', 'VersionError', 'QuotaExceededError'];
      throw known.includes(errorName(error) ?? '') ? storageError(error) : unavailable(error);
    });
    if (!isStore(unwrap(database))) {
      database.close();
      throw new XyliteError(
        'xylite:damaged',
        `The IndexedDB database '${this.#name}' is not a Xylite store, and has been left as it ` +
          'is. Open a store of another name.',
      );
    }
    this.#open = database;
    return database;
  }

  async #openNewest(): Promise<IDBPDatabase<Schema>> {
    // Asking for a version at once would disturb another program's database of this name.
    const found = await this.#openAt(undefined);
    if (found.version === FORMAT_VERSION || !isStore(unwrap(found))) return found;
    found.close();
    return this.#openAt(FORMAT_VERSION).catch((error: unknown) => {
      if (!['QuotaExceededError', 'AbortError'].includes(errorName(error) ?? '')) throw error;
      // Without room for the upgrade, the store can still be read and made smaller.
      return this.#openAt(found.version);
    });
  }

  #openAt(version: number | undefined): Promise<IDBPDatabase<Schema>> {
    const opening = openDB<Schema>(this.#name, version, {
      upgrade: (_database, from, _to, transaction, event) => {
        checkForLoss(event, this.#onLoss);
        transaction.done.catch(ignore);
        upgrade(unwrap(transaction), from);
      },
      blocking: () => this.close(),
      terminated: () => this.close(),
    });
    return this.patiently(opening, () => void opening.then((late) => late.close(), ignore));
  }
}

export function ignore(): void {
  // For a rejection that is reported in another way.
}
