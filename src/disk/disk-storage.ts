/** A store's records in SQLite. docs/server.md says why it is set up as it is. */
import { closeSync, fsyncSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import sqlite, { type BindValues, type Database, type Statement } from 'node-sqlite3-wasm';
import { XyliteError } from '../errors/xylite-error.js';
import { FORMAT_VERSION, sameVersion } from '../storage/storage.js';
import type { Batch, Catalog, CatalogEntry, Chunks } from '../storage/storage.js';
import type { Revision, Storage } from '../storage/storage.js';
import { passingChunks } from '../table/byte-chunks.js';
import { lockFolder, type Release } from './folder-lock.js';

const FILE = 'xylite.sqlite';

const SCHEMA = `
  CREATE TABLE catalog (name TEXT PRIMARY KEY, entry TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE records (
    id TEXT NOT NULL, number INTEGER NOT NULL, chunk INTEGER NOT NULL, bytes BLOB NOT NULL,
    PRIMARY KEY (id, number, chunk)
  );
  PRAGMA user_version = ${FORMAT_VERSION};`;

function diskError(folder: string, cause: unknown): XyliteError {
  if (cause instanceof XyliteError) return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  const code = /malformed|not a database/.test(reason) ? 'xylite:damaged' : 'xylite:storage';
  const advice = /I\/O|full/.test(reason) ? ' Is the disk full?' : '';
  const message = `The store in ${folder} cannot be used (${reason}).${advice}`;
  return new XyliteError(code, message, undefined, { cause });
}

/** A new file is safe from a power cut only once its folder is, and this SQLite leaves that out. */
function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function connect(folder: string, durability: 'strict' | 'relaxed'): Database {
  const file = join(folder, FILE);
  // This SQLite locks by making a folder, which a killed process leaves behind.
  rmSync(`${file}.lock`, { recursive: true, force: true });
  closeSync(openSync(file, 'a', 0o600));
  const database = new sqlite.Database(file);
  try {
    database.exec('PRAGMA locking_mode = EXCLUSIVE');
    const version = Number(database.get('PRAGMA user_version')?.user_version);
    if (version > FORMAT_VERSION) {
      const message = `The store in ${folder} was written by a newer Xylite, and is left as it is.`;
      throw new XyliteError('xylite:version', message);
    }
    database.exec(`
      PRAGMA auto_vacuum = INCREMENTAL;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = ${durability === 'relaxed' ? 'NORMAL' : 'FULL'};
      PRAGMA secure_delete = FAST;
      PRAGMA journal_size_limit = ${16 * 2 ** 20};`);
    if (version === 0) database.exec(`BEGIN; ${SCHEMA} COMMIT;`);
    syncFolder(folder);
    if (version === 0) syncFolder(dirname(folder));
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** It has the folder to itself, so it knows the revision without reading. */
export class DiskStorage implements Storage {
  readonly #folder: string;
  readonly #database: Database;
  readonly #release: Release;
  readonly #statements = new Map<string, Statement>();
  #commits = 0;

  private constructor(folder: string, database: Database, release: Release) {
    this.#folder = folder;
    this.#database = database;
    this.#release = release;
  }

  static async open(
    path: string,
    durability: 'strict' | 'relaxed' = 'strict',
  ): Promise<DiskStorage> {
    const folder = resolve(path);
    let release: Release | undefined;
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      release = await lockFolder(folder);
      return new DiskStorage(folder, connect(folder, durability), release);
    } catch (error) {
      release?.();
      throw diskError(folder, error);
    }
  }

  readRevision(): Promise<Revision> {
    return Promise.resolve(String(this.#commits));
  }

  async readCatalog(): Promise<Catalog> {
    const rows = this.#attempt(() => this.#database.all('SELECT entry FROM catalog'));
    const entries = rows.map(({ entry }) => JSON.parse(entry as string) as CatalogEntry);
    return { revision: String(this.#commits), entries };
  }

  async readRecords(entry: CatalogEntry, after: number): Promise<Map<number, Chunks> | undefined> {
    return this.#attempt(() => {
      const stored = this.#database.get('SELECT entry FROM catalog WHERE name = ?', entry.name);
      if (!stored || !sameVersion(entry, JSON.parse(stored.entry as string))) return undefined;
      const rows = this.#database.all(
        'SELECT number, bytes FROM records WHERE id = ? AND number > ? ORDER BY number, chunk',
        [entry.id, after],
      );
      const records = new Map<number, ArrayBuffer[]>();
      for (const row of rows) {
        const chunks = records.get(Number(row.number)) ?? [];
        const { buffer, byteOffset, length } = row.bytes as Uint8Array<ArrayBuffer>;
        const isExact = length === buffer.byteLength;
        chunks.push(isExact ? buffer : buffer.slice(byteOffset, byteOffset + length));
        records.set(Number(row.number), chunks);
      }
      return records;
    });
  }

  async commit(base: Revision, batch: Batch): Promise<Revision | undefined> {
    if (base !== String(this.#commits)) return undefined;
    this.#attempt(() => {
      this.#run('BEGIN');
      this.#write(batch);
      this.#run('COMMIT');
    });
    return String(++this.#commits);
  }

  /** Empties the write-ahead log, where what was deleted would linger. */
  checkpoint(): void {
    this.#attempt(() => this.#database.exec('PRAGMA wal_checkpoint(TRUNCATE)'));
  }

  close(): void {
    if (!this.#database.isOpen) return;
    this.#forgetStatements();
    this.#database.close();
    this.#release();
  }

  #write({ deletedEntries, deletedRecords, entries, records }: Batch): void {
    for (const name of deletedEntries) this.#run('DELETE FROM catalog WHERE name = ?', [name]);
    for (const { id, from, to } of deletedRecords) {
      const range = [id, from, Math.min(to, Number.MAX_SAFE_INTEGER)];
      this.#run('DELETE FROM records WHERE id = ? AND number BETWEEN ? AND ?', range);
    }
    for (const entry of entries) {
      this.#run('REPLACE INTO catalog VALUES (?, ?)', [entry.name, JSON.stringify(entry)]);
    }
    for (const { id, number, bytes } of records) {
      this.#run('DELETE FROM records WHERE id = ? AND number = ?', [id, number]);
      let index = 0;
      for (const chunk of passingChunks(bytes)) {
        const row = [id, number, index++, new Uint8Array(chunk)];
        this.#run('INSERT INTO records VALUES (?, ?, ?, ?)', row);
      }
    }
    if (deletedEntries.length > 0) this.#database.exec('PRAGMA incremental_vacuum');
  }

  #run(sql: string, values?: BindValues): void {
    const statement = this.#statements.get(sql) ?? this.#database.prepare(sql);
    this.#statements.set(sql, statement);
    statement.run(values);
  }

  #attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      // A statement that has failed repeats its error when it is used again.
      this.#forgetStatements();
      if (this.#database.inTransaction) this.#database.exec('ROLLBACK');
      throw diskError(this.#folder, error);
    }
  }

  #forgetStatements(): void {
    for (const statement of this.#statements.values()) {
      try {
        statement.finalize();
      } catch {
        // It is finalized all the same, and the error is that of its last run.
      }
    }
    this.#statements.clear();
  }
}
