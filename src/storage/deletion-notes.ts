/**
 * Deleting a resource takes a small log record, and over its quota Chromium stores no value at all.
 * It still changes schemas. So the record is noted as the name of an empty object store, in an
 * IndexedDB database beside the store, until the next ordinary commit moves it into the log.
 */
import { deleteDB, openDB } from 'idb';
import { sourceOf, toChunks } from '../table/byte-chunks.js';
import { joinChunks } from './chunks.js';
import { ignore, type Connection } from './indexeddb-connection.js';
import { errorName } from './storage-errors.js';
import { sameVersion, type Batch, type CatalogEntry } from './storage.js';

/** What one commit did to one database. It is part of the stored format. */
interface NotedChange {
  /** It applies to this version alone, so a note that outlives its use does no harm. */
  readonly before: CatalogEntry;
  /** Absent if the database was dropped. */
  readonly after?: CatalogEntry;
  readonly records: readonly (readonly [number: number, json: string])[];
  /** An end of `null` is open. */
  readonly deleted: readonly (readonly [from: number, to: number | null])[];
}

export interface NotedState {
  /** The catalog, as the notes leave it. */
  readonly entries: readonly CatalogEntry[];
  /** The writes that would make the notes needless, in order. */
  readonly noted: readonly Batch[];
}

const NUMBER_DIGITS = 10;

export class DeletionNotes {
  readonly #name: string;
  readonly #connection: Connection;

  constructor(storeName: string, connection: Connection) {
    this.#name = `xylite-deletions:${storeName}`;
    this.#connection = connection;
  }

  async applyTo(stored: readonly CatalogEntry[]): Promise<NotedState> {
    const entries = new Map(stored.map((entry) => [entry.name, entry]));
    const noted: Batch[] = [];
    for (const note of (await this.#read()).notes) {
      for (const change of JSON.parse(note.slice(NUMBER_DIGITS)) as NotedChange[]) {
        const { before, after } = change;
        if (!sameVersion(entries.get(before.name), before)) continue;
        if (after) entries.set(before.name, after);
        else entries.delete(before.name);
        noted.push(batchOf(change));
      }
    }
    return { entries: [...entries.values()], noted };
  }

  /** Commits a batch that only deletes from the databases in `catalog`. */
  async add(catalog: readonly CatalogEntry[], batch: Batch): Promise<void> {
    const version = (await this.#read()).version + 1;
    const note =
      String(version).padStart(NUMBER_DIGITS, '0') + JSON.stringify(changesOf(catalog, batch));
    let isWanted = true;
    const opening = openDB(this.#name, version, {
      upgrade(database, _from, _to, transaction) {
        transaction.done.catch(ignore);
        if (isWanted) database.createObjectStore(note);
        else transaction.abort();
      },
    }).then((database) => database.close());
    await this.#connection.patiently(opening, () => (isWanted = false));
  }

  /** For notes that are in the log by now. */
  clear(): Promise<void> {
    return this.#connection.patiently(deleteDB(this.#name), ignore).catch(ignore);
  }

  #read(): Promise<{ version: number; notes: string[] }> {
    let exists = true;
    const reading = openDB(this.#name, undefined, {
      upgrade(_database, _from, _to, transaction) {
        exists = false;
        transaction.done.catch(ignore);
        transaction.abort();
      },
    }).then(
      (database) => {
        const notes = Array.from(database.objectStoreNames);
        database.close();
        return { version: database.version, notes };
      },
      (error: unknown) => {
        // Only a database that has yet to be made needs room to be opened.
        if (exists && errorName(error) !== 'QuotaExceededError') throw error;
        return { version: 0, notes: [] };
      },
    );
    return this.#connection.patiently(reading, ignore);
  }
}

function changesOf(catalog: readonly CatalogEntry[], batch: Batch): NotedChange[] {
  const decoder = new TextDecoder();
  return catalog.flatMap((before): NotedChange | [] => {
    const after = batch.entries.find(({ name }) => name === before.name);
    if (!after && !batch.deletedEntries.includes(before.name)) return [];
    const isOwn = ({ id }: { id: string }): boolean => id === before.id;
    return {
      before,
      after,
      records: batch.records
        .filter(isOwn)
        .map(({ number, bytes }) => [number, decoder.decode(joinChunks(toChunks(bytes)))]),
      deleted: batch.deletedRecords
        .filter(isOwn)
        .map(({ from, to }) => [from, to === Infinity ? null : to]),
    };
  });
}

function batchOf({ before: { id, name }, after, records, deleted }: NotedChange): Batch {
  const encoder = new TextEncoder();
  return {
    deletedEntries: after ? [] : [name],
    deletedRecords: deleted.map(([from, to]) => ({ id, from, to: to ?? Infinity })),
    entries: after ? [after] : [],
    records: records.map(([number, json]) => ({
      id,
      number,
      bytes: sourceOf([encoder.encode(json)]),
    })),
  };
}
