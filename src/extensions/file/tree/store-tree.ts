import {
  tick,
  XyliteError,
  type Database,
  type Environment,
  type PendingWrites,
  type Workspace,
} from '../../../interface/index.js';
import type { DirectoryEntry, FileStatus, FileSystem } from '../system/file-system.js';
import { Content } from './content.js';
import { FILES_DATABASE, planEntries, storedEntry, storedNames } from './stored-entries.js';
import type { Entry } from './stored-entries.js';
import { checkedLength, ROOT, TEMPORARY_DIRECTORY, treePaths } from './tree-paths.js';

const childOf = (directory: string, name: string): string =>
  directory === ROOT ? ROOT + name : `${directory}/${name}`;

/** These are there without being stored, and cannot be removed. */
const isPermanent = (path: string): boolean => path === ROOT || path === TEMPORARY_DIRECTORY;

/**
 * The store's files as one attempt at a query sees them. Its changes are its own until they are
 * stored with the query's updates, so an attempt that is abandoned leaves nothing behind.
 */
export class StoreTree implements FileSystem, PendingWrites {
  readonly paths = treePaths;
  readonly #environment: Environment;
  readonly #stored = new Map<string, Entry | undefined>();
  readonly #changed = new Map<string, Entry | undefined>();
  /** By directory, the names that it has created there. */
  readonly #newNames = new Map<string, Set<string>>();

  constructor(environment: Environment) {
    this.#environment = environment;
  }

  get hasWrites(): boolean {
    return this.#changed.size > 0;
  }

  planWrites(workspace: Workspace): (() => void) | undefined {
    if (!this.hasWrites) return undefined;
    const base = this.#database();
    if (workspace.find(FILES_DATABASE)?.version === base?.version) {
      return planEntries(workspace, base, this.#changed);
    }
    throw new XyliteError(
      'xylite:conflict',
      'Something else changed the files while the iterator ran, so its own were not stored.',
    );
  }

  status(path: string): FileStatus | undefined {
    const entry = this.#entry(path);
    if (!entry) return undefined;
    const { content, modified } = entry;
    return { kind: content ? 'file' : 'directory', size: content?.size ?? 0, modified };
  }

  isLink(): boolean {
    return false;
  }

  realPath(path: string): string {
    return path;
  }

  list(directory: string): DirectoryEntry[] {
    const created = this.#newNames.get(directory) ?? [];
    const names = new Set([...storedNames(this.#database(), directory), ...created]);
    const showsTemporary = directory === ROOT && this.list(TEMPORARY_DIRECTORY).length > 0;
    if (showsTemporary) names.add(treePaths.name(TEMPORARY_DIRECTORY));
    tick(names.size);
    return [...names].flatMap((name) => {
      const entry = this.#entry(childOf(directory, name));
      return entry ? { name, isDirectory: !entry.content, isLink: false } : [];
    });
  }

  read(path: string, range?: { offset: number; length: number }): Uint8Array {
    return this.#content(path).read(range?.offset, range?.length);
  }

  write(path: string, bytes: Uint8Array, offset?: number | 'end'): void {
    const content = (offset !== undefined && this.#entry(path)?.content) || new Content();
    this.#set(path, { content, modified: this.#now });
    content.write(bytes, offset === 'end' ? content.size : (offset ?? 0));
  }

  makeDirectory(path: string): void {
    this.#set(path, { modified: this.#now });
  }

  remove(path: string): void {
    this.#set(path, undefined);
  }

  copy(source: string, target: string): void {
    this.#set(target, { content: this.#content(source).copy(), modified: this.#now });
  }

  move(source: string, target: string): void {
    const moves = [[source, target]];
    for (const [from, to] of moves) {
      if (this.#entry(from)?.content) continue;
      for (const { name } of this.list(from)) {
        moves.push([childOf(from, name), checkedLength(childOf(to, name))]);
      }
    }
    for (const [from, to] of moves) {
      this.#set(to, this.#entry(from));
      this.#set(from, undefined);
    }
  }

  get #now(): number {
    return this.#environment.journal.now;
  }

  #database(): Database | undefined {
    return this.#environment.workspace.find(FILES_DATABASE);
  }

  #content(path: string): Content {
    return this.#entry(path)?.content ?? new Content();
  }

  #entry(path: string): Entry | undefined {
    this.#environment.access.requireOn(undefined, 'read', 'Reading files');
    if (isPermanent(path)) return { modified: this.#database()?.modified ?? this.#now };
    if (this.#changed.has(path)) return this.#changed.get(path);
    if (!this.#stored.has(path)) this.#stored.set(path, storedEntry(this.#database(), path));
    return this.#stored.get(path);
  }

  #set(path: string, entry: Entry | undefined): void {
    this.#environment.access.requireOn(undefined, 'create', 'Changing files');
    if (isPermanent(path)) return;
    this.#changed.set(path, entry);
    const directory = treePaths.parent(path);
    const names = this.#newNames.get(directory) ?? new Set();
    this.#newNames.set(directory, names);
    if (entry) names.add(treePaths.name(path));
    else names.delete(treePaths.name(path));
  }
}

/** `fn:doc` and the `file:` functions of one attempt share it. */
export function treeOf(environment: Environment): StoreTree {
  const known = environment.pendingWrites.find((each) => each instanceof StoreTree);
  if (known) return known;
  const tree = new StoreTree(environment);
  environment.pendingWrites.push(tree);
  return tree;
}
