import { directoryOf } from '../../catalog/names.js';
import { compareResources, type DatabaseResource } from './resources.js';

/** Finds resources by id, path or directory, at a cost that does not grow with the database. */
export class ResourcePaths {
  readonly #byId = new Map<number, DatabaseResource>();
  /** `db:add` can give several documents one path. */
  readonly #byPath = new Map<string, DatabaseResource | Set<DatabaseResource>>();
  /** Everything below each directory, at any depth. Built when a directory is first asked for. */
  #byDirectory: Map<string, Set<DatabaseResource>> | undefined;

  get size(): number {
    return this.#byId.size;
  }

  add(resource: DatabaseResource): void {
    this.#byId.set(resource.id, resource);
    const samePath = this.#byPath.get(resource.path);
    if (samePath instanceof Set) samePath.add(resource);
    else this.#byPath.set(resource.path, samePath ? new Set([samePath, resource]) : resource);
    if (this.#byDirectory) addToDirectories(this.#byDirectory, resource);
  }

  remove(resource: DatabaseResource): void {
    this.#byId.delete(resource.id);
    const samePath = this.#byPath.get(resource.path);
    if (samePath instanceof Set && samePath.size > 1) samePath.delete(resource);
    else this.#byPath.delete(resource.path);
    if (!this.#byDirectory) return;
    for (const directory of directoriesAbove(resource.path)) {
      const below = this.#byDirectory.get(directory);
      below?.delete(resource);
      if (below?.size === 0) this.#byDirectory.delete(directory);
    }
  }

  withId(id: number): DatabaseResource {
    const resource = this.#byId.get(id);
    if (!resource) throw new RangeError(`There is no resource ${id}.`);
    return resource;
  }

  has(path: string): boolean {
    return this.#byPath.has(path);
  }

  at(path: string): DatabaseResource[] {
    const found = this.#byPath.get(path);
    if (found instanceof Set) return [...found].sort(compareResources);
    return found ? [found] : [];
  }

  isDirectory(path: string): boolean {
    return this.#directories().has(directoryOf(path));
  }

  /** The resources with this path or below it. The empty path selects all. */
  select(path: string): DatabaseResource[] {
    const below = path === '' ? this.#byId.values() : this.#directories().get(directoryOf(path));
    return [...this.at(path), ...(below ?? [])].sort(compareResources);
  }

  #directories(): Map<string, Set<DatabaseResource>> {
    if (!this.#byDirectory) {
      this.#byDirectory = new Map();
      for (const resource of this.#byId.values()) addToDirectories(this.#byDirectory, resource);
    }
    return this.#byDirectory;
  }
}

function addToDirectories(
  byDirectory: Map<string, Set<DatabaseResource>>,
  resource: DatabaseResource,
): void {
  for (const directory of directoriesAbove(resource.path)) {
    byDirectory.set(
      directory,
      (byDirectory.get(directory) ?? new Set<DatabaseResource>()).add(resource),
    );
  }
}

/** `a/b/c.xml` gives `a/` and `a/b/`. */
function directoriesAbove(path: string): string[] {
  const directories = [];
  for (let slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
    directories.push(path.slice(0, slash + 1));
  }
  return directories;
}
