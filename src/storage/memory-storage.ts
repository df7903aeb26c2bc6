import { toChunks } from '../table/byte-chunks.js';
import {
  sameVersion,
  type Batch,
  type Catalog,
  type CatalogEntry,
  type Chunks,
  type Revision,
  type Storage,
} from './storage.js';

/** Keeps what IndexedDB would, so that a rolled-back change is undone in the same way. */
export class MemoryStorage implements Storage {
  #commits = 0;
  readonly #entries = new Map<string, CatalogEntry>();
  readonly #records = new Map<string, Map<number, Chunks>>();

  get #revision(): Revision {
    return String(this.#commits);
  }

  readRevision(): Promise<Revision> {
    return Promise.resolve(this.#revision);
  }

  readCatalog(): Promise<Catalog> {
    return Promise.resolve({ revision: this.#revision, entries: [...this.#entries.values()] });
  }

  readRecords(entry: CatalogEntry, after: number): Promise<Map<number, Chunks> | undefined> {
    if (!sameVersion(entry, this.#entries.get(entry.name))) return Promise.resolve(undefined);
    const records = [...(this.#records.get(entry.id) ?? [])];
    return Promise.resolve(new Map(records.filter(([number]) => number > after)));
  }

  commit(base: Revision, batch: Batch): Promise<Revision | undefined> {
    if (base !== this.#revision) return Promise.resolve(undefined);
    // This alone can fail, so it comes first.
    const added = batch.records.map(({ id, number, bytes }) => ({
      id,
      number,
      chunks: toChunks(bytes),
    }));
    for (const name of batch.deletedEntries) this.#entries.delete(name);
    for (const { id, from, to } of batch.deletedRecords) {
      if (to === Infinity) this.#records.delete(id);
      const records = this.#records.get(id);
      for (let number = from; records && number <= to; number++) records.delete(number);
    }
    for (const entry of batch.entries) this.#entries.set(entry.name, entry);
    for (const { id, number, chunks } of added) {
      const records = this.#records.get(id) ?? new Map<number, Chunks>();
      this.#records.set(id, records.set(number, chunks));
    }
    this.#commits++;
    return Promise.resolve(this.#revision);
  }

  close(): void {
    // The data goes when the storage is no longer referenced.
  }
}
