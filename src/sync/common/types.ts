/** The public types of `xylite/sync`. docs/sync.md explains them. */

export interface SyncOptions {
  /** Starts at once, and keeps in sync until `stop()`. */
  live?: boolean;
  /** Only this folder, on both sides. */
  prefix?: string;
  /** `pull` never changes the remote, and `push` takes only what its own changes collide with. */
  mode?: 'both' | 'pull' | 'push';
  /** Milliseconds between live rounds, where the remote has no feed to follow. By default 10,000. */
  interval?: number;
  /** Names the stored state, which then outlives a change of the remote's address. */
  name?: string;
  /** Gives the content that settles a conflict, or `undefined` to keep both versions. */
  resolve?: (conflict: ConflictingVersions) => Resolution | Promise<Resolution>;
  /** Asked when files have vanished from the remote wholesale. `true` deletes them here too. */
  confirmDeletions?: (paths: string[]) => boolean | Promise<boolean>;
}

export type Resolution = string | Uint8Array | undefined;

/** Documents are text, and binaries and values are bytes. */
export interface ConflictingVersions {
  readonly path: string;
  /** What both come from, if that is a known document. */
  readonly base?: string | Uint8Array;
  readonly local: string | Uint8Array;
  readonly remote: string | Uint8Array;
}

export interface SyncConflict {
  /** It now has the remote's version. */
  readonly path: string;
  /** The path that has this device's version. */
  readonly copy: string;
}

/** Something that a round has left undone, or done differently, without failing. */
export interface SyncProblem {
  readonly path?: string;
  readonly code: string;
  readonly message: string;
}

export interface SyncResult {
  pulled: string[];
  pushed: string[];
  merged: string[];
  conflicts: string[];
  /** Absent if there are none. */
  problems?: SyncProblem[];
}

/** In files. */
export interface SyncProgress {
  readonly phase: 'pull' | 'push';
  readonly done: number;
  readonly total: number;
}

export interface SyncStatus {
  /** `idle` before the first round, and `offline` for a failure that should pass by itself. */
  readonly state: 'idle' | 'syncing' | 'synced' | 'offline' | 'error' | 'stopped';
  readonly progress?: SyncProgress;
  /** Why the last round failed. */
  readonly error?: SyncProblem;
  /** Those of the last round that ended. */
  readonly problems: readonly SyncProblem[];
}

export interface SyncEvents {
  status: SyncStatus;
  progress: SyncProgress;
  conflict: SyncConflict;
  problem: SyncProblem;
  round: SyncResult;
}

export interface SyncLink {
  readonly status: SyncStatus;
  /** One round, after any that is under way: pull, merge, push. */
  now(): Promise<SyncResult>;
  /** Subscribes to an event, from whichever tab syncs. Returns a function that unsubscribes. */
  on<Type extends keyof SyncEvents>(
    type: Type,
    listener: (event: SyncEvents[Type]) => void,
  ): () => void;
  /** Ends it for good. Resolves once a round that was under way has given up. */
  stop(): Promise<void>;
}
