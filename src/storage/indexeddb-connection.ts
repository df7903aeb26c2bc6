import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { XyliteError } from '../errors/xylite-error.js';
import { checkForLoss, rotateLog, type LossListener } from './log-rotation.js';
import { blocked, errorName, storageError, unavailable } from './storage-errors.js';
import { FORMAT_VERSION, type CatalogEntry } from './storage.js';
import { needingThisThread } from './webkit-transactions.js';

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
}

export interface Schema extends DBSchema {
  head: { key: keyof Head; value: Head[keyof Head] };
  catalog: { key: string; value: CatalogEntry };
  chunks: { key: ChunkKey; value: StoredChunk };
}

export const ALL_STORES = ['head', 'catalog', 'chunks'] as const;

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
    let database: IDBPDatabase<Schema>;
    try {
      const opening = openDB<Schema>(this.#name, FORMAT_VERSION, {
        upgrade: (created, _from, _to, _transaction, event) => {
          checkForLoss(event, this.#onLoss);
          createStores(created);
        },
        blocking: () => this.close(),
        terminated: () => this.close(),
      });
      const closeWhenOpen = (): void => void opening.then((late) => late.close(), ignore);
      database = await this.patiently(opening, closeWhenOpen);
    } catch (error) {
      const known = ['XyliteError', 'VersionError', 'QuotaExceededError'];
      throw known.includes(errorName(error) ?? '') ? storageError(error) : unavailable(error);
    }
    if (!ALL_STORES.every((store) => database.objectStoreNames.contains(store))) {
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
}

function createStores(database: IDBPDatabase<Schema>): void {
  database.createObjectStore('head');
  database.createObjectStore('catalog', { keyPath: 'name' });
  database.createObjectStore('chunks');
}

export function ignore(): void {
  // For a rejection that is reported in another way.
}
