/** The public API. docs/api.md explains it with examples. */
import type {
  BackupInfo,
  Change,
  NamedEvent,
  DatabaseInfo,
  Explanation,
  PutResult,
  ResourceInfo,
  ResourcePage,
} from '../database/protocol/calls.js';
import type { Condition, Feed, FeedOptions, Note } from '../database/protocol/versions.js';
import type { NoteWrite, ResourceSnapshot } from '../database/protocol/versions.js';
import type { Write, WriteResult } from '../database/protocol/versions.js';
import type { XyliteError } from '../errors/xylite-error.js';
import type { FormatOptions } from '../formats/options/load-options.js';
import type { SearchHit, SearchOptions } from './search.js';
import type { XqTemplate } from './template.js';
import type { XmlNode } from './xml-node.js';
import type { Views } from './views.js';
import type { DataLoss } from './page/data-loss.js';
import type { Extension } from './extensions/extension.js';

export type {
  BackupInfo,
  Change,
  NamedEvent,
  DatabaseInfo,
  DataLoss,
  Explanation,
  FormatOptions,
  PutResult,
  ResourceInfo,
  ResourcePage,
};

export interface OpenOptions {
  /** Which store of this origin. By default `xylite`. */
  name?: string;
  /** By default `indexeddb`. In Node, `memory` is the default and the only choice. */
  storage?: 'indexeddb' | 'memory';
  /** IndexedDB's commit mode. By default `strict`. */
  durability?: 'strict' | 'relaxed';
  /** The address of `xylite/worker`, or a function that starts it. By default it is inlined. */
  worker?: string | URL | (() => Worker | Promise<Worker>);
  /** `true`, or the origins that queries may reach. By default none. */
  network?: boolean | readonly string[];
  /** What the store has beside the entry's own. One that fails to start is left out. */
  extensions?: readonly Extension[];
}

export type Query = string | XqTemplate;

export type Permission = 'none' | 'read' | 'write' | 'create' | 'admin';

export interface RunOptions {
  /** Cancels the work, which then rejects with `xylite:cancelled`. */
  signal?: AbortSignal;
  /** Milliseconds of running, after which the work rejects with `xylite:timeout`. */
  timeout?: number;
  /** What the query or script may do. By default `admin`. */
  permission?: Permission;
}

export interface QueryOptions extends RunOptions {
  /** By name, without the `$`. They need no declaration. */
  variables?: Readonly<Record<string, unknown>>;
  /** Prefix to URI; `''` sets the default element namespace. */
  namespaces?: Readonly<Record<string, string>>;
  /** The version of XQuery for a query or module that declares none. */
  version?: '3.1' | '4.0';
  /** Serialization parameters by their W3C names, such as `{ method: 'json', indent: 'yes' }`. */
  serialization?: Readonly<Record<string, string | number | boolean | undefined>>;
}

export interface LiveOptions extends QueryOptions {
  /** Gets the query's `XyliteError`s, which otherwise go to the console. */
  onError?: (error: XyliteError) => void;
}

/** The items are JavaScript values. `Item` is the caller's word for their type, and unchecked. */
export interface Queryable {
  /** The items. An updating query resolves once it is stored. */
  query<Item = unknown>(text: Query, options?: QueryOptions): Promise<Item[]>;
  /** One string: by default the items joined by newlines, without indentation. */
  serialize(text: Query, options?: QueryOptions): Promise<string>;
  /** The items, fetched in batches. Leaving the loop stops the work. */
  iterate<Item = unknown>(text: Query, options?: QueryOptions): AsyncIterableIterator<Item>;
  /** The plan, the rewrites and the indexes used. */
  explain(text: Query, options?: QueryOptions): Promise<Explanation>;
  /** Reports the items now and whenever they change, in any tab. Returns a function that stops it. */
  live<Item = unknown>(
    text: Query,
    listener: (items: Item[]) => void,
    options?: LiveOptions,
  ): () => void;
}

export interface StoreEvents {
  /** A stored change, made in any tab. */
  change: Change;
  /** What a query has sent with `db:event`, in any tab. */
  event: NamedEvent;
  /** Output of `fn:trace` and the like. */
  trace: string;
  /** The browser has discarded the site's data. A listener that comes later is told too. */
  dataloss: DataLoss;
}

/** In bytes, for the whole origin, where the browser tells. */
export interface StorageUsage {
  readonly usage: number | undefined;
  readonly quota: number | undefined;
  /** Whether the browser has promised not to evict the data. */
  readonly persistent: boolean;
}

/** Queries on a store see the documents of the database that a command opened, if any. */
export interface Store extends Queryable {
  readonly name: string;
  readonly storage: 'indexeddb' | 'memory' | 'disk';
  /** The latest loss that the browser has reported since this page was loaded. */
  readonly dataLoss?: DataLoss;
  /** A handle. The first `put` creates the database. */
  db(name: string): Database;
  databases(): Promise<DatabaseInfo[]>;
  /** Runs BaseX commands, in string or XML syntax, and gives their output. */
  execute(script: string, options?: RunOptions): Promise<string>;
  /**
   * Stores the writes made through `tx` together, or not at all. If something that it used is
   * changed meanwhile, `work` runs again, so it should have no other effects.
   */
  transaction<Result>(work: (tx: Store) => Result | Promise<Result>): Promise<Result>;

  /** The backups of one database, or of all. */
  backups(database?: string): Promise<BackupInfo[]>;
  createBackup(database: string, options?: { comment?: string }): Promise<BackupInfo>;
  /** `name` is a backup's, or a database's for its latest backup. */
  restoreBackup(name: string): Promise<void>;
  /** `name` is a backup's, or a database's for all its backups. */
  dropBackup(name: string): Promise<void>;
  /** A zip of ordinary files, which `importBackup` restores in any browser. */
  exportBackup(name: string): Promise<Blob>;
  /** Replaces a database, by default the one that was backed up, with the zip's content. */
  importBackup(zip: Blob | Bytes, options?: { database?: string }): Promise<DatabaseInfo>;

  /** What the visualisations are drawn from. docs/components.md explains it. */
  views(): Views;
  usage(): Promise<StorageUsage>;
  /** Asks the browser not to evict this origin's data, and tells whether it agreed. */
  persist(): Promise<boolean>;

  /** Subscribes to an event. Returns a function that unsubscribes. */
  on<Type extends keyof StoreEvents>(
    type: Type,
    listener: (event: StoreEvents[Type]) => void,
  ): () => void;
  /** Lets queries call, under `namespace`, the functions that an ES module exports. */
  registerModule(namespace: string, url: string | URL): Promise<void>;
  /** Adds an extension to the running store. Await it before the calls that need it. */
  use(extension: Extension): Promise<void>;
  /** Makes a call that an app's extension has defined. */
  call<Answer = unknown>(name: string, request?: unknown, options?: RunOptions): Promise<Answer>;
  /** Waits for pending writes, then ends the worker. */
  close(): Promise<void>;
}

export type Bytes = ArrayBuffer | ArrayBufferView;

/** A string is the content itself, never an address. */
export type Input =
  string | Blob | Bytes | Response | ReadableStream | URL | Request | XmlNode | Node;

/** In bytes. The `total` of a stream is not always known. */
export interface Progress {
  readonly loaded: number;
  readonly total: number | undefined;
}

export interface PutOptions extends FormatOptions, Condition {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** A `File` is stored under its path within the chosen folder, or else its name. */
export type FileToPut = File | { path: string; input: Input; options?: FormatOptions };

/** Queries on a database see its documents. */
export interface TransformOptions extends Pick<QueryOptions, 'signal' | 'timeout' | 'permission'> {
  /** By `local` or `Q{uri}local`. */
  params?: Record<string, unknown>;
  initialTemplate?: string;
  initialMode?: string;
  baseOutputUri?: string;
}

export interface TransformOutput {
  /** The principal result, serialized as `xsl:output` says. */
  output: string;
  /** Those of `xsl:result-document`, by URI. None of them is stored. */
  documents: Record<string, string>;
  messages: string[];
}

export interface Database extends Queryable {
  readonly name: string;
  readonly store: Store;
  /** Adds or replaces a resource. An archive is unpacked below `path`. */
  put(path: string, input: Input, options?: PutOptions): Promise<PutResult>;
  /** Stores all the files or none, and gives a result for each resource. */
  putAll(files: Iterable<FileToPut>, options?: PutOptions): Promise<PutResult[]>;
  /** XML as a string, a binary resource as a `Blob`. */
  get(path: string): Promise<string | Blob | undefined>;
  /** The resource as it would be saved: in the format, encoding and spelling that it came in. */
  file(path: string): Promise<File | undefined>;
  /** Runs a stored stylesheet on a stored document. `/name/path` is in another database. */
  transform(
    source: string,
    stylesheet: string,
    options?: TransformOptions,
  ): Promise<TransformOutput>;
  /** The paths of the resources. */
  list(prefix?: string): Promise<string[]>;
  /** The type, size and time of each resource, a page at a time. */
  resources(page?: ResourcePage): Promise<{ total: number; resources: ResourceInfo[] }>;
  /** Deletes a resource, or all below a path, and gives their number. */
  delete(path: string): Promise<number>;
  /** Deletes the one resource at the path, if it has that version. */
  delete(path: string, condition: Condition): Promise<number>;
  /** Renames a resource, or all below a path, and gives their number. */
  rename(from: string, to: string): Promise<number>;
  /** What has changed since a cursor, deletions included. */
  changes(options?: FeedOptions): Promise<Feed>;
  /** An opaque string that changes whenever the resource does. */
  version(path: string): Promise<string | undefined>;
  /** Resources with their versions, all as of one moment. */
  read(paths: readonly string[]): Promise<(ResourceSnapshot | undefined)[]>;
  /** Makes puts and deletions, and keeps notes, in one commit, if all their conditions hold. */
  write(writes: readonly Write[], notes?: readonly NoteWrite[]): Promise<WriteResult>;
  /** The notes with these keys, or without their bytes all those in a folder such as `app/`. */
  notes(keys: readonly string[] | string): Promise<Note[]>;
  /** The best hits for words that a person has typed. The text is never read as syntax. */
  search(text: string, options?: SearchOptions): Promise<SearchHit[]>;
  /** A zip of all resources. */
  export(): Promise<Blob>;
  /** Makes the database, empty, unless it exists. */
  create(): Promise<void>;
  /** Removes the database, and tells whether there was one. */
  drop(): Promise<boolean>;
}
