/** The store as a tree of folders, in which each database is one. */
import {
  directoryOf,
  isDatabaseName,
  planChanges,
  requireRights,
  SYSTEM_DATABASE,
  SystemDatabase,
  versionAt,
  type DatabaseResource,
  type Environment,
  type Operation,
} from '../../../interface/index.js';
import type { State } from '../http/conditions.js';
import { encodePath, parentOf, splitFirst } from '../http/paths.js';
import type { Exchange } from '../site/exchange.js';
import { Locks } from './locks.js';
import { Notes } from './notes.js';

export interface Entry extends State {
  /** Below `/webdav/`, and so empty for the root. */
  readonly path: string;
  /** Absent for a folder. */
  readonly resource?: DatabaseResource;
}

export class Tree {
  readonly locks: Locks;
  readonly notes: Notes;

  constructor(
    readonly exchange: Exchange,
    readonly environment: Environment,
  ) {
    this.locks = new Locks(environment.workspace);
    this.notes = new Notes(environment.workspace);
  }

  get base(): string {
    return `${this.exchange.contextPath}/webdav`;
  }

  hrefOf({ path, resource }: Pick<Entry, 'path' | 'resource'>): string {
    return `${this.base}/${encodePath(path)}${resource || path === '' ? '' : '/'}`;
  }

  find(path: string): Entry | undefined {
    if (path === '') return { path, version: 'root' };
    const [name, inner] = splitFirst(path);
    const { databases, workspace } = this.environment;
    const stored = isDatabaseName(name) && databases.summary(name) && workspace.entry(name);
    if (!stored) return undefined;
    const folder = { path, version: `${stored.id}.${stored.last}`, modified: stored.modified };
    if (inner === '') return folder;
    const database = workspace.open(name);
    const version = versionAt(database, inner);
    const [resource] = database.resourcesAt(inner);
    if (version) return { path, version, modified: resource.modified, resource };
    const isFolder =
      database.paths.isDirectory(inner) ||
      this.notes.at(path)?.isFolder ||
      this.notes.within(path).some(([, note]) => note.isFolder);
    return isFolder ? folder : undefined;
  }

  isFolder(path: string): boolean {
    const entry = this.find(path);
    return entry !== undefined && !entry.resource;
  }

  children({ path, resource }: Entry): Entry[] {
    if (resource) return [];
    const names = path === '' ? this.#databaseNames() : this.#namesIn(path);
    return names.flatMap((name) => this.find(directoryOf(path) + name) ?? []);
  }

  /** At and below a path within a database. */
  resourcesWithin(path: string): readonly DatabaseResource[] {
    const [database, inner] = splitFirst(path);
    return this.environment.workspace.open(database).resources(inner);
  }

  /** With the path of a database, `isWhole` says that it is to be created or dropped. */
  requireWrite(path: string, isWhole = false): void {
    const [database, inner] = splitFirst(path);
    const { access } = this.environment;
    if (isWhole && inner === '') access.require('create', 'Creating or dropping a database');
    access.requireOn(database, 'write', `Changing the database '${database}'`);
  }

  /** A folder stays when its last member goes. */
  keepParentOf(path: string): void {
    const parent = parentOf(path);
    if (!parent.includes('/') || this.notes.at(parent)?.isFolder) return;
    this.notes.set(parent, { ...this.notes.at(parent), isFolder: true });
  }

  /** Plans the operations, and with them the changes to locks and notes. */
  plan(operations: readonly Operation[]): () => void {
    const { workspace, access } = this.environment;
    requireRights(access, operations);
    const change = planChanges(workspace, operations);
    const files = new SystemDatabase(workspace);
    this.locks.writeTo(files);
    const writeNotes = this.notes.planWrites(files);
    const needsFiles = files.hasWrites || this.notes.hasChanged;
    if (needsFiles && workspace.entry(SYSTEM_DATABASE)) workspace.reserve(SYSTEM_DATABASE);
    return () => {
      change?.();
      writeNotes();
      files.planWrites()?.();
    };
  }

  #databaseNames(): string[] {
    const { access, databases } = this.environment;
    return access.permission === 'none' ? [] : databases.list().map(({ name }) => name);
  }

  #namesIn(folder: string): string[] {
    const [database] = splitFirst(folder);
    const paths = [
      ...this.resourcesWithin(folder).map(({ path }) => `${database}/${path}`),
      ...this.notes.within(folder).flatMap(([path, note]) => (note.isFolder ? path : [])),
    ];
    const names = paths.map((path) => splitFirst(path.slice(folder.length + 1))[0]);
    return [...new Set(names)].filter((name) => name !== '').sort();
  }
}
