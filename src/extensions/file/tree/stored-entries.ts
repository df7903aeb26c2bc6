/**
 * How the tree is stored: as the binary resources of a database of its own. `/a/b/c.txt` is the
 * resource `\a\b/c.txt`, so that a directory's children are the resources of one folder. Its further
 * pieces are `+\a\b\c.txt/1` and so on. A directory is an empty resource with a type of its own.
 */
import type { Database, FileResource, Workspace } from '../../../interface/index.js';
import { Content } from './content.js';
import { treePaths } from './tree-paths.js';

/** No user can name it, as their names do not start with a dot. */
export const FILES_DATABASE = '.files';
const DIRECTORY_TYPE = 'inode/directory';

export interface Entry {
  modified: number;
  /** A directory has none. */
  readonly content?: Content;
}

const flattened = (path: string): string => path.replaceAll('/', '\\');

function keyOf(path: string, piece: number): string {
  if (piece > 0) return `+${flattened(path)}/${piece}`;
  return `${flattened(treePaths.parent(path))}/${treePaths.name(path)}`;
}

function resourcesOf(database: Database | undefined, path: string): FileResource[] {
  const resources: FileResource[] = [];
  for (;;) {
    const next = database?.resourcesAt(keyOf(path, resources.length)).at(0);
    if (!next) return resources;
    resources.push(next as FileResource);
  }
}

export function storedEntry(database: Database | undefined, path: string): Entry | undefined {
  const resources = resourcesOf(database, path);
  if (resources.length === 0) return undefined;
  const modified = resources.reduce((latest, each) => Math.max(latest, each.modified), 0);
  if (resources[0].contentType === DIRECTORY_TYPE) return { modified };
  return { modified, content: new Content(resources.map(({ bytes }) => bytes)) };
}

export function storedNames(database: Database | undefined, directory: string): string[] {
  const folder = `${flattened(directory)}/`;
  return (database?.resources(folder) ?? []).map(({ path }) => path.slice(folder.length));
}

interface Difference {
  readonly removed: number[];
  readonly renamed: [id: number, key: string][];
  readonly added: { path: string; bytes: Uint8Array; contentType?: string }[];
}

/** A piece that is still the stored array stays, or is renamed, and is not written again. */
function differenceOf(
  database: Database | undefined,
  changed: ReadonlyMap<string, Entry | undefined>,
): Difference {
  const leaving = new Map<Uint8Array, FileResource>();
  const coming: Difference['added'] = [];
  for (const [path, entry] of changed) {
    const stored = resourcesOf(database, path);
    const pieces = entry ? (entry.content?.pieces ?? [new Uint8Array(0)]) : [];
    const contentType = entry?.content ? undefined : DIRECTORY_TYPE;
    stored.forEach((resource, index) => {
      if (resource.bytes !== pieces[index]) leaving.set(resource.bytes, resource);
    });
    pieces.forEach((bytes, index) => {
      if (bytes !== stored.at(index)?.bytes)
        coming.push({ path: keyOf(path, index), bytes, contentType });
    });
  }
  const renamed: Difference['renamed'] = [];
  const added: Difference['added'] = [];
  for (const piece of coming) {
    const source = leaving.get(piece.bytes);
    leaving.delete(piece.bytes);
    if (source) renamed.push([source.id, piece.path]);
    else added.push(piece);
  }
  return { removed: Array.from(leaving.values(), ({ id }) => id), renamed, added };
}

/** Gives the function that stores the changed entries, unless they amount to nothing. */
export function planEntries(
  workspace: Workspace,
  base: Database | undefined,
  changed: ReadonlyMap<string, Entry | undefined>,
): (() => void) | undefined {
  const { removed, renamed, added } = differenceOf(base, changed);
  if (removed.length + renamed.length + added.length === 0) return undefined;
  if (base) workspace.reserve(FILES_DATABASE);
  return () => {
    const editor = base ? workspace.edit(FILES_DATABASE) : workspace.create(FILES_DATABASE);
    const { paths } = editor.database;
    editor.remove(removed.map((id) => paths.withId(id)));
    if (renamed.length > 0)
      editor.rename(new Map(renamed.map(([id, key]) => [paths.withId(id), key])));
    for (const piece of added) editor.add({ type: 'binary', ...piece });
  };
}
