import { XyliteError } from '../../errors/xylite-error.js';
import { isQuotaError } from '../../storage/storage-errors.js';
import type { Cache } from '../workspace/cache.js';
import { conflict, OUTDATED, perform, type Job } from './job.js';
import type { Change } from '../protocol/calls.js';
import type { Tabs } from './tabs.js';
import { Workspace } from '../workspace/workspace.js';

/** A job whose caller is waiting. */
export interface Task<T = unknown> {
  readonly job: Job<T>;
  resolve(this: void, result: T): void;
  reject(this: void, error: unknown): void;
}

/** Gives the next write in the queue, if it may join the group in `workspace`. */
export type Followers = (workspace: Workspace) => Task | undefined;

const MAX_ATTEMPTS = 200;
/** Each refusal costs a reload, so after this many the rest of a group is taken not to fit either. */
const MAX_REFUSALS = 5;
/** How many milliseconds of work one commit may gather, which is how long the first caller waits. */
const GROUP_TIME = 100;

/**
 * Runs jobs against the stored state. It runs them first and checks the revision afterwards, in the
 * commit or in a read that goes on meanwhile; no outcome, not even an error, is given out before.
 */
export class Committer {
  readonly #cache: Cache;
  readonly #tabs: Tabs | undefined;
  readonly #onStored: (changes: readonly Change[]) => void;

  constructor(
    cache: Cache,
    tabs: Tabs | undefined,
    onStored: (changes: readonly Change[]) => void,
  ) {
    this.#cache = cache;
    this.#tabs = tabs;
    this.#onStored = onStored;
  }

  /** Settles the task and all that follow it into its commit. It never rejects. */
  async run(first: Task, followers?: Followers): Promise<void> {
    const tasks = [first];
    try {
      const writes = this.#expectsToWrite(first.job);
      await this.#retrying(writes, () =>
        this.#attempt(tasks, writes ? followers : undefined, writes),
      );
    } catch (error) {
      if (tasks.length > 1 && isQuotaError(error)) await this.#runSingly(tasks, error);
      else for (const task of tasks) task.reject(error);
    }
  }

  /** One large write that does not fit must not take the small ones beside it down too. */
  async #runSingly(tasks: readonly Task[], full: unknown): Promise<void> {
    let refusalsInARow = 0;
    for (const { job, resolve, reject } of tasks) {
      const countRefusal = (error: unknown): void => {
        refusalsInARow = isQuotaError(error) ? refusalsInARow + 1 : 0;
        reject(error);
      };
      const countSuccess = (result: unknown): void => {
        refusalsInARow = 0;
        resolve(result);
      };
      if (refusalsInARow === MAX_REFUSALS) reject(full);
      else await this.run({ job, resolve: countSuccess, reject: countRefusal });
    }
  }

  /** Runs a job in a workspace that outlives it, and stores nothing. */
  async runIn<T>(workspace: Workspace, job: Job<T>): Promise<T> {
    await job.input?.reading;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      await this.catchUp();
      const result = await perform(job, workspace, this.#cache);
      if (result !== OUTDATED) return result;
    }
    throw conflict();
  }

  /** Whether everything that the workspace has used is still as it is stored. */
  async isCurrent(workspace: Workspace): Promise<boolean> {
    await this.catchUp();
    return workspace.isCurrent();
  }

  /** Stores what `runIn` has changed, unless something that the workspace used has changed too. */
  async commit(workspace: Workspace): Promise<void> {
    await this.#retrying(workspace.writes > 0, async () => {
      if (!workspace.isCurrent()) throw conflict();
      return workspace.writes > 0 ? this.#store(workspace) : this.#isCurrent();
    });
    for (const report of workspace.afterCommit) report();
  }

  async catchUp(): Promise<void> {
    if (!(await this.#isCurrent())) await this.#cache.refresh();
  }

  async #retrying(writes: boolean, attempt: () => Promise<boolean>): Promise<void> {
    const tabs = this.#tabs;
    const untilDone = async (): Promise<void> => {
      if (tabs?.shared) await this.catchUp();
      for (let attempts = 1; !(await attempt()); attempts++) {
        if (attempts === MAX_ATTEMPTS) throw conflict();
        if (tabs) tabs.shared = true;
        // Without locks, two tabs in step would otherwise keep spoiling each other's attempts.
        if (attempts > 1) await pause(Math.random() * Math.min(attempts, 50));
        await this.#cache.refresh();
      }
    };
    return writes && tabs?.shared ? tabs.takingTurns(untilDone) : untilDone();
  }

  /** Gives `false` if the store had moved on. Settled tasks are taken out of `tasks`. */
  async #attempt(
    tasks: Task[],
    followers: Followers | undefined,
    writes: boolean,
  ): Promise<boolean> {
    const earlyCheck = writes ? undefined : this.#tabs?.shared || this.#isCurrent();
    if (earlyCheck instanceof Promise) earlyCheck.catch(() => undefined);
    const workspace = new Workspace(this.#cache);
    const outcomes: (() => void)[] = [];
    const end = performance.now() + GROUP_TIME;
    try {
      for (let index = 0; index < tasks.length; index++) {
        const task = tasks[index];
        const writesBefore = workspace.writes;
        try {
          const result = await perform(task.job, workspace, this.#cache);
          if (result === OUTDATED) return false;
          outcomes.push(() => task.resolve(result));
        } catch (error) {
          const isHalfDone = workspace.writes !== writesBefore;
          if (!isHalfDone && !isFinal(error)) {
            outcomes.push(() => task.reject(error));
          } else {
            tasks.splice(index--, 1)[0].reject(error);
            // The workspace is given up, and with it the databases that the job has touched.
            if (isHalfDone || tasks.length === 0) return tasks.length === 0;
          }
        }
        const hasRoom = index === tasks.length - 1 && workspace.hasRoom && performance.now() < end;
        const follower = hasRoom && followers?.(workspace);
        if (follower) tasks.push(follower);
      }
      const isDone =
        workspace.writes > 0 ? this.#store(workspace) : (earlyCheck ?? this.#isCurrent());
      if (!(await isDone)) return false;
    } finally {
      workspace.release();
    }
    for (const report of workspace.afterCommit) report();
    for (const settle of outcomes) settle();
    return true;
  }

  #expectsToWrite(job: Job<unknown>): boolean {
    const workspace = new Workspace(this.#cache);
    try {
      return job.writes?.(workspace) ?? false;
    } finally {
      workspace.release();
    }
  }

  async #store(workspace: Workspace): Promise<boolean> {
    if (!(await workspace.commit())) return false;
    this.#tabs?.announce(workspace.changes);
    this.#onStored(workspace.changes);
    return true;
  }

  async #isCurrent(): Promise<boolean> {
    const { revision, storage } = this.#cache;
    return (await storage.readRevision()) === revision;
  }
}

/** Whether newer data could not have changed the outcome. */
function isFinal(error: unknown): boolean {
  const final = ['xylite:timeout', 'xylite:cancelled', 'xylite:blocked', 'xylite:replay'];
  return !(error instanceof XyliteError) || final.includes(error.code);
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
