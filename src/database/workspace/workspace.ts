import { XyliteError } from '../../errors/xylite-error.js';
import { noSuchDatabase } from '../../catalog/databases.js';
import { isDatabaseName } from '../../catalog/names.js';
import { missingExtension } from '../../registry/missing-extension.js';
import { markUncatchable } from '../../xquery/context/guarded.js';
import { isQuotaError } from '../../storage/storage-errors.js';
import { randomId, sameVersion, type Batch, type CatalogEntry } from '../../storage/storage.js';
import type { Cache } from './cache.js';
import { Database } from '../model/database.js';
import { DatabaseEditor } from '../model/editor.js';
import { entryOf, prepareSave, type Save } from '../model/save.js';
import type { Change } from '../protocol/calls.js';

/** Stops a job that needs a database which is not in memory. It is no `Error`: no query catches it. */
export class NotLoaded {
  constructor(readonly database: string) {}
}

/** Stops a job that was started ahead of its turn, and turns out to need it. */
export class OffLimits {}

/** The hidden database with the notes on the database of this id. It goes when that does. */
export function notesName(id: string): string {
  return `.notes/${id}`;
}

interface Slot {
  /** What was stored under the name when the workspace first looked. */
  readonly base: CatalogEntry | undefined;
  database: Database | undefined;
  /** Once it is set, `database` is the workspace's own, and absent means dropped. */
  written: boolean;
}

/**
 * One view of the store, for a request, a group of writes, a transaction or a cursor. The databases
 * that it has used stay as they are until it is released, and its changes are its own until then.
 */
export class Workspace {
  readonly changes: Change[] = [];
  /** To be called once its changes are stored, and once it is released. They do not throw. */
  readonly afterCommit: (() => void)[] = [];
  readonly afterRelease: (() => void)[] = [];
  /** Counts the times that a database was taken for changing. */
  writes = 0;
  /** What it last threw, in case something caught that. */
  missing: NotLoaded | undefined;
  /** The databases that earlier calls have yet to change. */
  offLimits: ReadonlySet<string> | undefined;
  readonly #cache: Cache;
  readonly #isOneMoment: boolean;
  /** A generation of the cache at which all that it has looked at was as it saw it. */
  #moment: number;
  readonly #slots = new Map<string, Slot>();
  /** What it found when it first listed all databases. */
  #listing: { readonly revision: string; readonly names: readonly string[] } | undefined;

  /** @param isOneMoment Whether it fails rather than show databases as of different moments. */
  constructor(cache: Cache, isOneMoment = false) {
    this.#cache = cache;
    this.#isOneMoment = isOneMoment;
    this.#moment = cache.generation;
  }

  entry(name: string): CatalogEntry | undefined {
    const { base, database, written } = this.#slot(name);
    return written ? database && entryOf(database) : base;
  }

  /** With backups and the system's own, by name. */
  entries(): CatalogEntry[] {
    if (this.offLimits) throw new OffLimits();
    if (!this.#listing) {
      this.#catchUp();
      this.#listing = { revision: this.#cache.revision, names: [...this.#cache.names()] };
    }
    const names = new Set([...this.#listing.names, ...this.#slots.keys()]);
    return [...names].sort().flatMap((name) => this.entry(name) ?? []);
  }

  find(name: string): Database | undefined {
    const slot = this.#slot(name);
    if (slot.database || slot.written || !slot.base) return slot.database;
    const stored = this.#cache.entry(name);
    if (!sameVersion(slot.base, stored)) this.#catchUp();
    if (!stored) return undefined;
    slot.database = this.#cache.loaded(name) ?? this.#needs(name);
    slot.database.holders.add(this);
    return slot.database;
  }

  open(name: string): Database {
    const database = this.find(name);
    if (!database) throw noSuchDatabase(name);
    return database;
  }

  /** Makes sure, changing nothing, that `edit` will not have to stop the job. */
  reserve(name: string): Database {
    const database = this.open(name);
    for (const extension of Object.keys(database.settings.extensions ?? {})) {
      if (!this.#cache.extensions.has(extension)) {
        throw missingExtension(extension, `Changing '${name}'`);
      }
    }
    if (database.holders.size === 1) return database;
    // A cursor or a transaction is reading it, so it stays theirs and another copy is read.
    this.#cache.evict(database);
    database.holders.delete(this);
    this.#slot(name).database = undefined;
    return this.#needs(name);
  }

  edit(name: string): DatabaseEditor {
    const database = this.reserve(name);
    this.#cache.evict(database);
    this.#write(name, database);
    return new DatabaseEditor(database, (change) => this.#report(change));
  }

  /** Makes an empty database, in the place of any other of that name. */
  create(name: string): DatabaseEditor {
    this.drop(name);
    const database = new Database(randomId(), name);
    database.holders.add(this);
    this.#write(name, database);
    this.#report({ database: name, kind: 'create' });
    const editor = this.edit(name);
    editor.configure({ created: Date.now() });
    return editor;
  }

  /** Reads nothing, so that a damaged database can be dropped too. */
  drop(name: string): void {
    const entry = this.entry(name);
    if (!entry) return;
    this.drop(notesName(entry.id));
    this.#slot(name).database?.holders.delete(this);
    this.#write(name, undefined);
    this.#report({ database: name, kind: 'drop' });
  }

  rename(name: string, target: string): Database {
    const { database } = this.edit(name);
    this.drop(target);
    this.#write(name, undefined);
    database.name = target;
    this.#write(target, database);
    this.#report({ database: name, kind: 'drop' });
    this.#report({ database: target, kind: 'create' });
    return database;
  }

  /** Whether a further write may share its commit. */
  get hasRoom(): boolean {
    return [...this.#slots.values()].every(({ database }) => !database?.log.hasBorrowedTable);
  }

  /** Whether everything that it has looked at is still what the cache has. */
  isCurrent(): boolean {
    if (this.#listing && this.#listing.revision !== this.#cache.revision) return false;
    return [...this.#slots].every(([name, { base }]) => sameVersion(base, this.#cache.entry(name)));
  }

  /** Stores the changes in one commit. Gives `false`, storing nothing, if another tab was first. */
  async commit(): Promise<boolean> {
    const cache = this.#cache;
    let { batch, saves } = this.#prepare(true);
    const revision = await cache.storage.commit(cache.revision, batch).catch((error: unknown) => {
      const mayFit = isQuotaError(error) && [...saves.values()].some((save) => save.foldsByChoice);
      if (!mayFit) throw error;
      ({ batch, saves } = this.#prepare(false));
      return cache.storage.commit(cache.revision, batch);
    });
    if (revision === undefined) return false;
    cache.revision = revision;
    for (const [name, { database, written }] of this.#slots) {
      if (!written) continue;
      const save = saves.get(name);
      save?.confirm();
      cache.update(name, save?.entry, database?.backup ? undefined : database);
    }
    return true;
  }

  /** Lets go of the databases. Afterwards only `isCurrent` and `changes` have a meaning. */
  release(): void {
    for (const cleanUp of this.afterRelease.splice(0)) cleanUp();
    for (const slot of this.#slots.values()) {
      const { database } = slot;
      database?.holders.delete(this);
      if (database?.backup) this.#cache.evict(database);
      slot.database = undefined;
    }
  }

  #prepare(mayFold: boolean): { batch: Batch; saves: Map<string, Save> } {
    const batch: Batch = { deletedEntries: [], deletedRecords: [], entries: [], records: [] };
    const saves = new Map<string, Save>();
    const written = [...this.#slots].filter(([, slot]) => slot.written);
    const surviving = new Set(written.map(([, { database }]) => database?.id));
    for (const [name, { base, database }] of written) {
      if (base && !surviving.has(base.id)) {
        batch.deletedRecords.push({ id: base.id, from: 0, to: Infinity });
      }
      if (database) saves.set(name, prepareSave(database, batch, mayFold));
      else batch.deletedEntries.push(name);
    }
    batch.onlyDeletes = [...saves].every(
      ([name, { entry, onlyDeletes }]) => onlyDeletes && this.#slot(name).base?.id === entry.id,
    );
    return { batch, saves };
  }

  #slot(name: string): Slot {
    let slot = this.#slots.get(name);
    if (!slot) {
      if (this.offLimits?.has(name)) throw new OffLimits();
      if (this.#cache.hasChangedSince(name, this.#moment)) this.#catchUp();
      slot = { base: this.#cache.entry(name), database: undefined, written: false };
      this.#slots.set(name, slot);
    }
    return slot;
  }

  /** To be called before it looks at something that is newer than its moment. */
  #catchUp(): void {
    if (!this.#isOneMoment) return;
    if (!this.isCurrent()) throw markUncatchable(outdated());
    this.#moment = this.#cache.generation;
  }

  #write(name: string, database: Database | undefined): void {
    Object.assign(this.#slot(name), { database, written: true });
    this.writes++;
  }

  #needs(name: string): never {
    this.missing = new NotLoaded(name);
    throw this.missing;
  }

  #report(change: Change): void {
    if (isDatabaseName(change.database)) this.changes.push(change);
  }
}

function outdated(): XyliteError {
  return new XyliteError(
    'xylite:conflict',
    'Something else has changed a database that this transaction used, so it cannot go on.',
  );
}
