import type { Database } from '../../client/api.js';
import { isOwnFile } from '../common/paths.js';
import type { Remote } from '../common/remote.js';
import type { SyncEvents, SyncOptions, SyncProblem, SyncResult } from '../common/types.js';
import { inBatches } from '../common/waiting.js';
import { Ledger } from './ledger.js';
import { SyncState } from './state.js';

/** What all rounds of a link share. */
export interface Setup {
  readonly database: Database;
  readonly remote: Remote;
  readonly options: SyncOptions;
  /** Empty, or a folder with its final slash. */
  readonly prefix: string;
  /** Of the stored state. */
  readonly name: string;
  readonly signal: AbortSignal;
  emit<Type extends keyof SyncEvents>(type: Type, event: SyncEvents[Type]): void;
}

export type Effect = Exclude<keyof SyncResult, 'problems'>;

const BATCH_SIZE = 100;

/** What a round has done so far. It outlives starting over. */
export class Tally {
  readonly paths: Record<Effect, Set<string>> = {
    pulled: new Set(),
    pushed: new Set(),
    merged: new Set(),
    conflicts: new Set(),
  };
  readonly problems: SyncProblem[] = [];

  get result(): SyncResult {
    const { pulled, pushed, merged, conflicts } = this.paths;
    const { problems } = this;
    return {
      pulled: [...pulled].sort(),
      pushed: [...pushed].sort(),
      merged: [...merged].sort(),
      conflicts: [...conflicts].sort(),
      ...(problems.length > 0 && { problems }),
    };
  }
}

/** One attempt at a round. */
export class Round {
  readonly state: SyncState;
  readonly ledger: Ledger;
  /** The paths that a problem keeps from being pulled, and so from being pushed. */
  readonly unread = new Set<string>();

  constructor(
    readonly setup: Setup,
    readonly tally: Tally,
  ) {
    this.state = new SyncState(setup.database, setup.name);
    this.ledger = new Ledger(setup.remote, this.state, setup.signal);
  }

  covers(path: string): boolean {
    return path.startsWith(this.setup.prefix) && !isOwnFile(path);
  }

  batchesOf(paths: readonly string[]): string[][] {
    return inBatches(paths, this.setup.remote.batchSize ?? BATCH_SIZE);
  }

  report(problem: SyncProblem): void {
    this.tally.problems.push(problem);
    this.setup.emit('problem', problem);
  }
}

export function sharedPathProblem(path: string): SyncProblem {
  const message = `Several documents have the path '${path}', and a remote can hold only one.`;
  return { path, code: 'sync:path', message };
}
