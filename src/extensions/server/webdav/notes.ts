/** What WebDAV knows of a database beyond its resources: empty folders, and clients' properties. */
import { SystemDatabase, type Workspace } from '../../../interface/index.js';
import { HttpError } from '../http/errors.js';
import { isWithin, splitFirst } from '../http/paths.js';
import { encodeList, FOLDER, readJson } from './stored-json.js';

const PREFIX = 'notes-';
const MOST_BYTES = 8 * 2 ** 20;

export interface Note {
  readonly isFolder?: boolean;
  /** Each property's name as `{namespace}local`, and its element. */
  readonly properties?: readonly (readonly [name: string, markup: string])[];
}

/** Paths start with the database's name. Its file goes by its id, which a rename keeps. */
export class Notes {
  readonly #workspace: Workspace;
  readonly #byDatabase = new Map<string, Map<string, Note>>();
  readonly #changed = new Set<string>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  get hasChanged(): boolean {
    return this.#changed.size > 0;
  }

  at(path: string): Note | undefined {
    const [database, inner] = splitFirst(path);
    return this.#of(database).get(inner);
  }

  /** With the path's own. */
  within(path: string): [path: string, note: Note][] {
    const [database, folder] = splitFirst(path);
    return [...this.#of(database)]
      .filter(([inner]) => isWithin(inner, folder))
      .map(([inner, note]) => [inner === '' ? database : `${database}/${inner}`, note]);
  }

  set(path: string, note: Note | undefined): void {
    const [database, inner] = splitFirst(path);
    const notes = this.#of(database);
    if (note?.isFolder || note?.properties?.length) notes.set(inner, note);
    else if (!notes.delete(inner)) return;
    this.#changed.add(database);
  }

  removeWithin(path: string): void {
    for (const [each] of this.within(path)) this.set(each, undefined);
  }

  /** Gives the function that writes, to be called once the databases have their final ids. */
  planWrites(files: SystemDatabase): () => void {
    const contents = Array.from(this.#changed, (database) => {
      const bytes = encodeList([...this.#of(database)]);
      if ((bytes?.length ?? 0) <= MOST_BYTES) return { database, bytes };
      throw new HttpError(507, `The properties of a database take at most ${MOST_BYTES} bytes.`);
    });
    if (this.hasChanged) this.#removeOrphans(files);
    return () => {
      for (const { database, bytes } of contents) {
        const id = this.#workspace.entry(database)?.id;
        if (id) files.write(FOLDER, PREFIX + id, bytes);
      }
    };
  }

  /** Those of the databases that have been dropped since. */
  #removeOrphans(files: SystemDatabase): void {
    const needed = new Set(this.#workspace.entries().map(({ id }) => PREFIX + id));
    for (const name of files.list(FOLDER)) {
      if (name.startsWith(PREFIX) && !needed.has(name)) files.write(FOLDER, name, undefined);
    }
  }

  #of(database: string): Map<string, Note> {
    let notes = this.#byDatabase.get(database);
    if (!notes) {
      const id = this.#workspace.entry(database)?.id;
      const files = new SystemDatabase(this.#workspace);
      notes = new Map(id ? readJson<[string, Note][]>(files, PREFIX + id) : []);
      this.#byDatabase.set(database, notes);
    }
    return notes;
  }
}
