import { sameVersion } from '../../storage/storage.js';
import type { CatalogEntry, Revision, Storage } from '../../storage/storage.js';
import { Database } from '../model/database.js';
import { replay } from '../model/replay.js';

/**
 * What this worker knows of the stored state: the catalog, and the databases that it has read.
 * It holds only committed data. A workspace takes a database out to change it and puts it back
 * after the commit, so undoing a change is just forgetting the database.
 */
export class Cache {
  /** Until the catalog is read it matches no stored revision. */
  revision: Revision = '';
  /** Grows whenever a table in memory may have changed or been replaced. */
  generation = 0;
  /** The names of the store's extensions, which a database may require of its writers. */
  readonly extensions = new Set<string>();
  #entries = new Map<string, CatalogEntry>();
  readonly #loaded = new Map<string, Database>();
  /** The generation in which each entry last changed, or went. */
  readonly #changedIn = new Map<string, number>();

  readonly #onRefreshed: () => void;

  constructor(
    readonly storage: Storage,
    onRefreshed: () => void,
  ) {
    this.#onRefreshed = onRefreshed;
  }

  entry(name: string): CatalogEntry | undefined {
    return this.#entries.get(name);
  }

  hasChangedSince(name: string, generation: number): boolean {
    return (this.#changedIn.get(name) ?? 0) > generation;
  }

  names(): Iterable<string> {
    return this.#entries.keys();
  }

  loaded(name: string): Database | undefined {
    return this.#loaded.get(name);
  }

  evict(database: Database): void {
    if (this.#loaded.get(database.name) !== database) return;
    this.#loaded.delete(database.name);
    this.generation++;
  }

  /** Records a commit's outcome for one name. */
  update(name: string, entry: CatalogEntry | undefined, database?: Database): void {
    this.#changedIn.set(name, ++this.generation);
    if (entry) this.#entries.set(name, entry);
    else this.#entries.delete(name);
    if (database) this.#loaded.set(name, database);
    else this.#loaded.delete(name);
  }

  /** Catches up with what other tabs have stored. */
  async refresh(): Promise<void> {
    const { revision, entries } = await this.storage.readCatalog();
    if (revision === this.revision) return;
    this.generation++;
    const current = new Map(entries.map((entry) => [entry.name, entry]));
    const changed = [...new Set([...this.#entries.keys(), ...current.keys()])].filter(
      (name) => !sameVersion(this.#entries.get(name), current.get(name)),
    );
    for (const name of changed) this.#changedIn.set(name, this.generation);
    const outdated = changed.flatMap((name) => this.#loaded.get(name) ?? []);
    for (const database of outdated) this.evict(database);
    this.#entries = current;
    this.revision = revision;
    for (const database of outdated) {
      const entry = current.get(database.name);
      const continuesLog = entry?.id === database.id && entry.checkpoint <= database.log.last;
      if (!continuesLog || database.holders.size > 0) continue;
      // After a failure it is read afresh when it is needed, and that reports what is wrong.
      await this.#read(database, entry).catch(() => false);
    }
    this.#onRefreshed();
  }

  /** Gives `false` if another tab has changed the database since the catalog was read. */
  async load(name: string): Promise<boolean> {
    const entry = this.#entries.get(name);
    if (!entry || this.#loaded.has(name)) return true;
    return this.#read(new Database(entry.id, name), entry);
  }

  /** Failures are left for the job that needs such a database to meet. */
  async loadAll(): Promise<void> {
    for (const { name, backup } of this.#entries.values()) {
      if (!backup) await this.load(name).catch(() => false);
    }
  }

  async #read(database: Database, entry: CatalogEntry): Promise<boolean> {
    const records = await this.storage.readRecords(entry, database.log.last);
    if (!records) return false;
    replay(database, entry, records);
    this.#loaded.set(entry.name, database);
    return true;
  }
}
