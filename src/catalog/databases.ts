/** How built-ins see the store. The layers above put an implementation on the dynamic context. */
import { XyliteError } from '../errors/xylite-error.js';
import type { NodeTable } from '../table/node-table.js';
import type { XNode } from '../xdm/node.js';
import type { Sequence } from '../xdm/sequence.js';
import type { Call } from '../xquery/plan/builtin.js';
import { ContextKey } from '../xquery/context/dynamic-context.js';
import { checkDatabaseName } from './names.js';
import type { OptionValues } from './options.js';

export interface StoredResource {
  readonly path: string;
  readonly type: 'xml' | 'binary' | 'value';
  readonly contentType: string;
  /** Nodes for XML, else bytes. */
  readonly size: number;
  readonly modified: number;
  /** The document node, the binary or the value. */
  content(): Sequence;
}

export interface DatabaseSummary {
  readonly name: string;
  readonly resources: number;
  readonly bytes: number;
  readonly modified: number;
}

export interface BackupSummary {
  readonly name: string;
  readonly database: string;
  readonly created: number;
  readonly comment: string;
  readonly bytes: number;
}

/** A database in memory. A `path` is normalized, and selects a resource or a whole directory. */
export interface StoredDatabase {
  readonly name: string;
  /** Differs after every change. */
  readonly version: string;
  /** Its index and full-text options, by their names in lower case. */
  readonly options: OptionValues;
  readonly settings: { readonly created: number; readonly inputPath: string };
  /** The documents in document order. */
  documents(path?: string): Sequence;
  /** In document order. Together they hold every document and nothing else. */
  tables(): readonly NodeTable[];
  /** The documents in document order, then the other resources by path. */
  resources(path?: string): readonly StoredResource[];
  /** The resources with exactly this path. */
  resourcesAt(path: string): readonly StoredResource[];
  nodeById(id: number): XNode | undefined;
}

export interface Databases {
  /** The options that `SET` has changed. */
  readonly options: OptionValues;
  /** The database whose documents are the context. */
  readonly opened: string | undefined;
  /** Sorted by name. */
  list(): DatabaseSummary[];
  summary(name: string): DatabaseSummary | undefined;
  /** Oldest first. */
  backups(): BackupSummary[];
  /** May throw something that is no `XyliteError`, to have the database read and the query rerun. */
  find(name: string): StoredDatabase | undefined;
}

/** Without a store, as in `xylite/engine`, there are no databases. */
export const databases = new ContextKey<Databases>(() => ({
  options: {},
  opened: undefined,
  list: () => [],
  summary: () => undefined,
  backups: () => [],
  find: () => undefined,
}));

/** The database that a built-in's argument names. */
export function openDatabase({ dynamic }: Pick<Call, 'dynamic'>, name: string): StoredDatabase {
  const database = dynamic.get(databases).find(checkDatabaseName(name));
  if (!database) throw noSuchDatabase(name);
  return database;
}

export function noSuchDatabase(name: string): XyliteError {
  return new XyliteError('db:open', `There is no database '${name}'.`);
}
