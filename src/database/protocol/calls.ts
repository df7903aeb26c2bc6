/**
 * What the page may ask of the worker. Requests, responses and events are plain data that survives
 * structured cloning, and every call is one round trip. A call rejects with an `XyliteError`.
 */
import type { Watchdog } from '../../errors/watchdog.js';
import type { Permission } from '../../xquery/context/dynamic-context.js';
import type { SearchRequest, WireHit } from './search.js';
import type { Explanation } from '../../xquery/explain.js';
import type { Condition, Feed, FeedOptions, Note, NoteWrite } from './versions.js';
import type { ResourceSnapshot, Write, WriteResult } from './versions.js';
import type { ViewCall } from './views.js';

export type { Explanation };

export interface Service {
  call<Name extends keyof Calls>(
    name: Name,
    request: RequestOf<Name>,
    control?: Control,
  ): Promise<ResponseOf<Name>>;
}

export type RequestOf<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
export type ResponseOf<Name extends keyof Calls> = ReturnType<Calls[Name]>;

/** The part of a call that stays on the service's thread. */
export interface Control {
  /** Called when the call's turn comes, and now and then while it runs. Throws to cancel it. */
  readonly watchdog?: Watchdog;
  /** The milliseconds after which the watchdog stops it. */
  readonly timeout?: number;
  /** The last chance to cancel an update: once this has settled, its commit goes ahead. */
  readonly beforeCommit?: () => void | Promise<void>;
  /** Called when a query has compiled and is known to change nothing. */
  readonly readsOnly?: () => void;
  /** Called before a query first acts outside the store, after which it must not be made again. */
  readonly acts?: () => void;
  /** Called when a call that was started early has to wait for its turn after all. */
  readonly postponed?: () => void;
  readonly progress?: (progress: Progress) => void;
}

export interface ServiceOptions {
  readonly name: string;
  /** The platform gives the storage for `disk`. */
  readonly storage: 'indexeddb' | 'memory' | 'disk';
  readonly durability: 'strict' | 'relaxed';
  readonly network: boolean | readonly string[];
  /** The page's address, for the relative URLs of queries and commands. */
  readonly baseUrl?: string;
  /** From the last `session` event, to go on where a worker that was replaced left off. */
  readonly session?: Session;
  /** Those that a worker which was replaced had been given. */
  readonly extensions?: readonly ExtensionSource[];
}

export interface ExtensionSource {
  readonly name: string;
  /** Where its code is, unless the worker has it. A relative address starts at the worker's. */
  readonly url?: string;
  /** Whether the app has written it. If not, it is one of Xylite's own. */
  readonly isApps?: boolean;
}

/** What lasts from one command to the next. */
export interface Session {
  readonly opened?: string;
  /** Narrows the context to its documents at or below this path. */
  readonly openedPath?: string;
  /** The options that `SET` has changed, by their names in lower case. */
  readonly options: Readonly<Record<string, string | number | boolean>>;
}

/** Calls take effect in the order in which they are made, whether or not they are awaited. */
export interface Calls {
  query(request: QueryRequest): Items;
  serialize(request: QueryRequest): string;
  explain(request: QueryRequest): Explanation;
  search(request: SearchRequest): WireHit[];
  /** Starts a query and gives its first batch. A cursor that is not `done` must be closed. */
  openCursor(request: QueryRequest & { readonly count: number }): Batch;
  readCursor(request: { readonly cursor: number; readonly count: number }): Batch;
  closeCursor(request: { readonly cursor: number }): void;
  /** Sends `live` events under the caller's `id`: one at once, and one for each new result. */
  startLive(request: QueryRequest & { readonly id: number }): void;
  stopLive(request: { readonly id: number }): void;
  execute(request: Scope & Limits & { readonly script: string }): string;

  /** Gives a number for `Scope`. An earlier transaction that is still open is rolled back. */
  begin(request: Nothing): number;
  /**
   * Ends the transaction either way. It rejects with `xylite:conflict`, having stored nothing, if
   * a database that the transaction used has changed meanwhile; the caller may then start over.
   */
  commit(request: { readonly transaction: number }): void;
  /** Tells whether a database that the transaction used has changed meanwhile. */
  rollback(request: { readonly transaction: number }): { readonly isOutdated: boolean };

  /** Stores all the files or none. There is a result for each resource, so many for an archive. */
  put(request: InDatabase & Condition & { readonly files: readonly InputFile[] }): PutResult[];
  /** For a stream, which not every browser can send: open, write each chunk, then `put` it. */
  /** With `hasSiblings`, other files of the same `put` may be parts of this one. */
  openUpload(
    request: FileDescription & { readonly database: string; readonly hasSiblings?: boolean },
  ): number;
  /** Parses the chunk. An error ends the upload. */
  writeUpload(request: { readonly upload: number; readonly chunk: Uint8Array | string }): void;
  abortUpload(request: { readonly upload: number }): void;
  get(request: InDatabase & { readonly path: string }): string | Blob | undefined;
  file(request: InDatabase & { readonly path: string }): FileContent | undefined;
  list(request: InDatabase & { readonly prefix?: string }): string[];
  resources(request: InDatabase & ResourcePage): { total: number; resources: ResourceInfo[] };
  /** Gives the number of resources deleted. */
  delete(request: InDatabase & { readonly path: string }): number;
  /** Gives the number of resources renamed. */
  rename(request: InDatabase & { readonly from: string; readonly to: string }): number;
  changes(request: InDatabase & FeedOptions): Feed;
  version(request: InDatabase & { readonly path: string }): string | undefined;
  read(
    request: InDatabase & { readonly paths: readonly string[] },
  ): (ResourceSnapshot | undefined)[];
  write(
    request: InDatabase & {
      readonly writes: readonly Write[];
      readonly notes?: readonly NoteWrite[];
    },
  ): WriteResult;
  /** The notes with these keys, or all in a folder. */
  notes(request: InDatabase & { readonly keys: readonly string[] | string }): Note[];
  /** A zip of ordinary files. */
  export(request: InDatabase): Blob;

  databases(request: Scope): DatabaseInfo[];
  /** Makes an empty database unless there is one. */
  create(request: InDatabase): void;
  /** Gives whether there was such a database. */
  drop(request: InDatabase): boolean;

  backups(request: Scope & { readonly database?: string }): BackupInfo[];
  createBackup(request: InDatabase & { readonly comment?: string }): BackupInfo;
  /** `name` is a backup's, or a database's for its latest backup. */
  restoreBackup(request: Scope & { readonly name: string }): void;
  /** `name` is a backup's, or a database's for all its backups. */
  dropBackup(request: Scope & { readonly name: string }): void;
  /** A zip of ordinary files, with a manifest that `importBackup` reads. */
  exportBackup(request: Scope & { readonly name: string }): Blob;
  /** Replaces a database, by default the one that was backed up, with the zip's content. */
  importBackup(
    request: Scope & { readonly zip: Blob | Uint8Array; readonly database?: string },
  ): DatabaseInfo;

  /** What the visualisations ask. views.ts has the requests. */
  view(call: ViewCall): unknown;

  /** Chooses the events that are sent besides `live`. At first there are none. */
  subscribe(request: { readonly change: boolean; readonly trace: boolean }): void;
  /** Imports an ES module, whose exported functions queries may then call under `namespace`. */
  registerModule(request: { readonly namespace: string; readonly url: string }): void;
  /** Rejects with `xylite:worker` if the script of one of Xylite's own extensions is not to be had. */
  use(request: ExtensionSource): void;
  /** A call that an app's extension answers. */
  appCall(request: Scope & Limits & { readonly name: string; readonly request: unknown }): unknown;
  /** Waits for pending writes and closes the storage. Later calls reject with `xylite:closed`. */
  close(request: Nothing): void;
}

export type Nothing = Record<string, never>;

export interface Scope {
  /** From `begin`. */
  readonly transaction?: number;
}

export interface InDatabase extends Scope {
  readonly database: string;
}

export interface Limits {
  /** In milliseconds. */
  readonly timeout?: number;
  readonly permission?: Permission;
}

export interface QueryRequest extends Scope, Limits {
  readonly text: string;
  /** Whose documents are the context; if absent, those of the database that a command opened. */
  readonly database?: string;
  readonly variables?: Readonly<Record<string, WireValue>>;
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly version?: string;
  /** The static base URI, for a query that comes from a file. */
  readonly baseUri?: string;
  readonly serialization?: Readonly<Record<string, string>>;
}

/** A node in transit. No XQuery map can be taken for one, as U+0000 is in no XQuery string. */
export interface WireNode {
  readonly '\0node': true;
  readonly kind: WireNodeKind;
  /** The lexical name, or the empty string. */
  readonly name: string;
  readonly xml: string;
  /** The namespace of an attribute with a prefix, which `xml` does not show. */
  readonly namespaceUri?: string;
  /** A stored node has these three. As a variable, it is looked up by `db` and `id`. */
  readonly db?: string;
  readonly path?: string;
  readonly id?: number;
  /** @internal Who gave out the id. It tells the node from all others that have had that id. */
  readonly origin?: string;
}

export type WireNodeKind =
  | 'document'
  | 'element'
  | 'attribute'
  | 'text'
  | 'comment'
  | 'processing-instruction'
  | 'namespace';

export type WireValue =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Date
  | Uint8Array
  | WireNode
  | readonly WireValue[]
  | { readonly [key: string]: WireValue };

export interface Items {
  readonly values: WireValue[];
  /** Whether there is a `WireNode` at any depth. If not, the values are final as they are. */
  readonly hasNodes: boolean;
}

export interface Batch extends Items {
  readonly cursor: number;
  readonly done: boolean;
}

export interface FileDescription {
  readonly path: string;
  /** The name of the file or URL that the content came from. It helps to tell the format. */
  readonly fileName?: string;
  readonly mediaType?: string;
  /** `format`, its parser's options and `encoding`, as the caller of `put` gave them. */
  readonly options?: Readonly<Record<string, unknown>>;
}

export interface InputFile extends FileDescription {
  /** A `Blob` is read in the worker as a stream, with reports to `Control.progress`. */
  readonly content: string | Uint8Array | Blob | { readonly upload: number };
  /** The `file:` address that it was read from, if the platform may read the files beside it. */
  readonly url?: string;
}

/** In bytes, over all the files of one `put`. */
export interface Progress {
  readonly loaded: number;
  readonly total: number;
}

/** What a `File` is made of. Node cannot pass one between threads. */
export interface FileContent {
  readonly content: Blob;
  readonly name: string;
  readonly lastModified: number;
}

export interface PutResult {
  readonly path: string;
  readonly warnings: string[];
  /** The resource's new version, if the put had a condition. */
  readonly version?: string;
}

export type ResourceType = 'xml' | 'binary' | 'value';

export interface ResourcePage {
  readonly prefix?: string;
  readonly offset?: number;
  readonly limit?: number;
}

export interface ResourceInfo {
  readonly path: string;
  readonly type: ResourceType;
  readonly contentType: string;
  /** Nodes for XML, else bytes. */
  readonly size: number;
  readonly modified: Date;
}

export interface DatabaseInfo {
  readonly name: string;
  /** How many resources it has. */
  readonly resources: number;
  /** About how many bytes it takes in storage. */
  readonly size: number;
  readonly modified: Date;
}

export interface BackupInfo {
  /** The database's name and the time, such as `shop-2030-01-31-09-00-00`. */
  readonly name: string;
  readonly database: string;
  readonly created: Date;
  readonly comment: string;
  readonly size: number;
}

/** A stored change, made in any tab. Without a `path` it concerns the whole database. */
export interface Change {
  readonly database: string;
  readonly path?: string;
  readonly kind: 'create' | 'drop' | 'put' | 'update' | 'delete';
}

/** What a query has sent with `db:event`. */
export interface NamedEvent {
  readonly name: string;
  /** Serialized. */
  readonly value: string;
}

export type ServiceEvent =
  | { readonly type: 'live'; readonly id: number; readonly items: Items }
  /** The query stays live, and runs again at the next change. `error` is an `XyliteError`. */
  | { readonly type: 'live-error'; readonly id: number; readonly error: unknown }
  | { readonly type: 'change'; readonly changes: readonly Change[] }
  /** The browser has discarded the site's data. It may come while the service is opening. */
  | { readonly type: 'data-loss'; readonly message: string }
  | { readonly type: 'event'; readonly event: NamedEvent }
  | { readonly type: 'session'; readonly session: Session }
  | { readonly type: 'trace'; readonly message: string };

export interface CallWatch {
  hasCall(): boolean;
  end(): void;
}
