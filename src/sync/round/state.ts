/**
 * What a device knows of one remote. It is kept in the database's notes, so it changes in the same
 * commit as the resources, and goes when they are dropped or replaced. It is stored: its meaning
 * never changes.
 */
import type { Database, Note, NoteWrite, Write } from '../../client/api.js';
import { randomName } from '../common/bytes.js';
import type { Format } from './formats.js';

export interface Head {
  /** Under which it counts its writes in the ledger. */
  readonly device: string;
  /** The ledger's counts when it was last read. */
  readonly seen: Readonly<Record<string, number>>;
  /** Counts the times that the remote turned out to be emptied, replaced or set back. */
  readonly era: number;
  /** Until the entries of earlier eras have been compared with the remote. */
  readonly isRejoining?: boolean;
  /** Present once the server has passed the probe. */
  readonly probed?: { readonly checksDeletions: boolean };
  readonly remoteCursor?: string;
  readonly localCursor?: string;
  /** The paths before those cursors that are still to be pulled, and pushed. */
  readonly unread: readonly string[];
  readonly unsent: readonly string[];
}

/** The last file that both sides had at a path. */
export interface Entry {
  readonly era: number;
  /** Its version on the remote: `null` if it is gone there, and empty if that is unknown. */
  readonly remote: string | null;
  /** The local version that equals it, if one did. */
  readonly local?: string;
  readonly hash: string;
  readonly format: Format;
  /** Its bytes, if it can be merged. */
  readonly base?: Uint8Array;
}

/** The database or its notes have changed under the round, or the remote is another. */
export class StartOver {}

/** From this many paths on, listing all entries is quicker than fetching each with its base. */
const MANY_PATHS = 1000;

export function errorCode(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}

export class SyncState {
  head: Head = { device: randomName(), seen: {}, era: 0, unread: [], unsent: [] };
  readonly #database: Database;
  readonly #folder: string;
  #headVersion: string | null = null;

  constructor(database: Database, name: string) {
    this.#database = database;
    this.#folder = `sync/${name}/`;
  }

  async load(): Promise<void> {
    const note = await this.note('head');
    if (!note) return this.commit([], []);
    this.head = note.data as Head;
    this.#headVersion = note.version;
  }

  async note(name: string): Promise<Note | undefined> {
    return (await this.#database.notes([this.#folder + name])).at(0);
  }

  noteWrite(name: string, data: unknown, bytes?: Uint8Array): NoteWrite {
    return { key: this.#folder + name, data, bytes };
  }

  async entries(paths: readonly string[]): Promise<Map<string, Entry>> {
    const keys = paths.map((path) => `${this.#folder}files/${path}`);
    return this.#entriesOf(await this.#database.notes(keys));
  }

  /** The entries of at least these paths, or else of all, maybe without their bases. */
  async summaries(paths?: readonly string[]): Promise<Map<string, Entry>> {
    if (paths && paths.length < MANY_PATHS) return this.entries(paths);
    return this.#entriesOf(await this.#database.notes(`${this.#folder}files/`));
  }

  /** With `isWritten`, the entry's local version is the one that the same commit makes. */
  entryWrite(path: string, entry: Entry | null, isWritten = false): NoteWrite {
    const { base, ...data } = entry ?? {};
    const note = this.noteWrite(`files/${path}`, entry && data, base);
    return isWritten ? { ...note, about: path } : note;
  }

  isCurrent(entry: Entry | undefined): entry is Entry {
    return entry?.era === this.head.era;
  }

  /** Every commit replaces the head that it read, so two rounds cannot both get through. */
  async commit(
    writes: readonly Write[],
    notes: readonly NoteWrite[],
    change: Partial<Head> = {},
  ): Promise<void> {
    const head = { ...this.head, ...change };
    const guard = { ...this.noteWrite('head', head), ifVersion: this.#headVersion };
    try {
      const { noteVersions } = await this.#database.write(writes, [guard, ...notes]);
      this.#headVersion = noteVersions[0] as string;
      this.head = head;
    } catch (error) {
      if (errorCode(error) !== 'xylite:changed') throw error;
      const present = (await this.note('head'))?.version ?? null;
      throw present === this.#headVersion ? error : new StartOver();
    }
  }

  /** Stores nothing if nothing changes, as in most rounds of live mode. */
  async update(change: Partial<Head>): Promise<void> {
    const isSame = JSON.stringify({ ...this.head, ...change }) === JSON.stringify(this.head);
    if (!isSame) await this.commit([], [], change);
  }

  #entriesOf(notes: readonly Note[]): Map<string, Entry> {
    const start = `${this.#folder}files/`.length;
    return new Map(
      notes.map(({ key, data, stamp, bytes }) => {
        const entry = data as Entry;
        return [key.slice(start), { ...entry, local: stamp ?? entry.local, base: bytes }];
      }),
    );
  }
}
