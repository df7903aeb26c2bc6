import { unwatched, watched, type Watchdog } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { unfinishedTransaction } from '../../storage/transaction-quirks.js';
import { guarded } from '../../xquery/context/guarded.js';
import type { Cache } from '../workspace/cache.js';
import type { Control } from '../protocol/calls.js';
import { NotLoaded, type Workspace } from '../workspace/workspace.js';

/** What a job found out. `apply` makes its changes, and must have nothing left to check. */
export interface Plan<T> {
  readonly result: T;
  readonly apply?: () => void;
}

/**
 * A piece of work on the store. `plan` is synchronous and changes nothing, so it can be cancelled,
 * and is run again when it needs a database loaded, when it was suspended, or when another tab has
 * written first.
 */
export interface Job<T> {
  readonly control: Control;
  readonly input?: JobInput;
  /** One that outlives the job, and that it runs in without storing anything. */
  readonly workspace?: Workspace;
  plan(workspace: Workspace): Plan<T>;
  /** Whether it expects to change something, and so may share a commit with its neighbours. */
  writes?(workspace: Workspace): boolean;
  /** Called after its last attempt, whatever the outcome. */
  readonly ended?: () => void;
}

/** What a put stores. The job keeps its turn while that is being read. */
export interface JobInput {
  /** The only database that the job uses. */
  readonly database: string;
  /** Absent once it has been read. It never rejects. */
  readonly reading: Promise<void> | undefined;
}

/** Runs a job and stores its changes, or keeps them in a transaction. */
export type Runner = <T>(job: Job<T>) => Promise<T>;

/** Another tab has changed a database that was about to be read. */
export const OUTDATED = Symbol('outdated');

/** A query that keeps asking for one more database gets all of them, so as not to be quadratic. */
const SINGLE_LOADS = 8;

/** Plans a job, loading what it needs, and makes its changes in the workspace. */
export async function perform<T>(
  job: Job<T>,
  workspace: Workspace,
  cache: Cache,
): Promise<T | typeof OUTDATED> {
  for (let loads = 0; ; loads++) {
    while (unfinishedTransaction()) await unfinishedTransaction();
    const plan = tryPlan(job, workspace);
    if (plan instanceof NotLoaded) {
      if (!(await cache.load(plan.database))) return OUTDATED;
      if (loads === SINGLE_LOADS) await cache.loadAll();
      continue;
    }
    const { result, apply } = plan;
    if (!apply) return result;
    job.control.watchdog?.();
    if (job.control.beforeCommit) await job.control.beforeCommit();
    unwatched(() => guarded(apply));
    return result;
  }
}

function tryPlan<T>(job: Job<T>, workspace: Workspace): Plan<T> | NotLoaded {
  workspace.missing = undefined;
  try {
    const plan = controlled(job.control, () => job.plan(workspace));
    return workspace.missing ?? plan;
  } catch (error) {
    if (workspace.missing) return workspace.missing as NotLoaded;
    throw error;
  }
}

/** Runs synchronous work so that it can be cancelled, and fails only with an `XyliteError`. */
export function controlled<T>({ watchdog }: Control, work: () => T): T {
  if (!watchdog) return guarded(work);
  watchdog();
  return watched(watchdog, () => guarded(work));
}

/** The same control, which also stops the work `timeout` milliseconds after its turn has come. */
export function withTimeout(control: Control, timeout: number | undefined): Control {
  if (timeout === undefined) return control;
  let end: number | undefined;
  const watchdog: Watchdog = () => {
    control.watchdog?.();
    const now = performance.now();
    end ??= now + timeout;
    if (now < end) return;
    throw new XyliteError('xylite:timeout', `The query was stopped after ${timeout} ms.`);
  };
  const postponed = (): void => {
    end = undefined;
    control.postponed?.();
  };
  return { ...control, watchdog, postponed, timeout };
}

export function conflict(): XyliteError {
  return new XyliteError(
    'xylite:conflict',
    'Something else kept changing the same database, so nothing was stored. Try again.',
  );
}
