/** What sync needs of a server. docs/sync.md tells how to write another. */
import type { ContentOptions } from '../../client/api.js';

export interface ListRequest {
  /** Empty, or a folder with its final slash. Paths outside it may be listed, and are ignored. */
  readonly prefix: string;
  /** The `cursor` of an earlier listing. */
  readonly since?: string;
  /** Whether nothing on the server may be changed. */
  readonly readOnly: boolean;
}

export interface Listing {
  /** The version of each path: `null` if it was deleted, and empty if only reading it tells. */
  readonly versions: ReadonlyMap<string, string | null>;
  /** Whether these are all files, and not only the changes since the cursor. */
  readonly complete: boolean;
  readonly cursor?: string;
}

export interface RemoteFile {
  readonly bytes: Uint8Array;
  /** It may be older than the bytes, and must never be newer. */
  readonly version: string;
  /** How the bytes are to be read, if the server knows. */
  readonly options?: ContentOptions;
}

export interface RemoteWrite {
  readonly path: string;
  /** `null` deletes the file. */
  readonly bytes: Uint8Array | null;
  /** The version that must be there, or `null` if no file may be. */
  readonly ifVersion: string | null;
  readonly options?: ContentOptions;
  readonly contentType?: string;
}

export type WriteOutcome =
  /** Without a version, sync reads the file back. */
  | { readonly status: 'stored'; readonly version?: string }
  /** The condition did not hold. */
  | { readonly status: 'stale' }
  /** The server will not take this file, though it may take others. */
  | { readonly status: 'refused'; readonly reason: string };

export interface Remote {
  /** Names the place in messages and in the stored state, so it must hold no credentials. */
  readonly address: string;
  /** How many files one `read` or `write` is given at most. By default 100. */
  readonly batchSize?: number;
  /** Whether `read` gives back the options that a file was written with. */
  readonly keepsOptions?: boolean;
  list(request: ListRequest, signal: AbortSignal): Promise<Listing>;
  /** `undefined` only for a file that surely does not exist. */
  read(paths: readonly string[], signal: AbortSignal): Promise<(RemoteFile | undefined)[]>;
  /** Each write must be checked and made as one step. */
  write(writes: readonly RemoteWrite[], signal: AbortSignal): Promise<WriteOutcome[]>;
  /** Resolves once something has changed since the cursor. Without it, live mode polls. */
  wait?(cursor: string, signal: AbortSignal): Promise<void>;
}
