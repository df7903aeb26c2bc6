import type { Committer, Task } from './committer.js';
import type { Job } from './job.js';
import { OffLimits, type Workspace } from '../workspace/workspace.js';

/** Ends a turn. */
export type Release = () => void;

type Entry = Task | ((release: Release) => void);

/** Gives calls their turns in the order in which they were made. */
export class Queue {
  readonly #committer: Committer;
  /** Taking from the front of a long array is slow, so `#next` moves instead. */
  #entries: (Entry | undefined)[] = [];
  #next = 0;
  #isRunning = false;
  #onAdded: (() => void) | undefined;

  constructor(committer: Committer) {
    this.#committer = committer;
  }

  /** Writes that wait next to each other share a commit. */
  submit<T>(job: Job<T>): Promise<T> {
    return new Promise((resolve, reject) => this.#add({ job, resolve, reject } satisfies Task<T>));
  }

  /** Gives the caller the store to itself until it lets go. It runs its jobs with `runNow`. */
  turn(): Promise<Release> {
    return new Promise((resolve) => this.#add(resolve));
  }

  /** Only for the holder of the turn. */
  async runNow<T>(job: Job<T>): Promise<T> {
    if (job.input) await job.input.reading;
    return new Promise((resolve, reject) => void this.#committer.run({ job, resolve, reject }));
  }

  #add(entry: Entry): void {
    this.#entries.push(entry);
    this.#onAdded?.();
    if (!this.#isRunning) void this.#drain();
  }

  async #drain(): Promise<void> {
    this.#isRunning = true;
    // A job that is running may have added the entry, and must not be interrupted.
    await Promise.resolve();
    for (let entry = this.#take(); entry; entry = this.#take()) {
      if (typeof entry === 'function') {
        await new Promise<void>(entry);
        continue;
      }
      const { input } = entry.job;
      if (input?.reading) await this.#letReadsPass(input.database, input.reading);
      await this.#committer.run(entry, (workspace) => this.#takeWrite(workspace));
    }
    this.#isRunning = false;
  }

  /**
   * While a put reads its input, runs the calls behind it whose outcome it cannot change. They too
   * keep their order, so the first that has to wait holds up the rest.
   */
  async #letReadsPass(database: string, reading: Promise<void>): Promise<void> {
    let isRead = false;
    const read = reading.then(() => (isRead = true));
    const offLimits = new Set([database]);
    let position = 0;
    while (!isRead) {
      const entry = this.#entries.at(this.#next + position);
      if (!entry) {
        await Promise.race([read, new Promise<void>((resume) => (this.#onAdded = resume))]);
      } else if (typeof entry === 'object' && entry.job.input) {
        offLimits.add(entry.job.input.database);
        position++;
      } else if (typeof entry === 'object' && (await this.#runAhead(entry, offLimits))) {
        this.#entries.splice(this.#next + position, 1);
      } else {
        await read;
      }
    }
    this.#onAdded = undefined;
  }

  /** Settles the task, unless it writes or looks at one of these databases. */
  async #runAhead({ job, resolve, reject }: Task, databases: Set<string>): Promise<boolean> {
    const plan: Job<unknown>['plan'] = (workspace) => {
      workspace.offLimits = databases;
      const planned = job.writes?.(workspace) ? undefined : job.plan(workspace);
      if (!planned || planned.apply) throw new OffLimits();
      return planned;
    };
    try {
      resolve(await this.runNow({ control: job.control, plan }));
    } catch (thrown) {
      if (thrown instanceof OffLimits) {
        job.control.postponed?.();
        return false;
      }
      reject(thrown);
    }
    return true;
  }

  #takeWrite(workspace: Workspace): Task | undefined {
    const entry = this.#entries.at(this.#next);
    if (typeof entry !== 'object' || !entry.job.writes?.(workspace)) return undefined;
    this.#take();
    return entry;
  }

  #take(): Entry | undefined {
    const entry = this.#entries.at(this.#next);
    this.#entries[this.#next++] = undefined;
    if (this.#next >= this.#entries.length) {
      this.#entries = [];
      this.#next = 0;
    }
    return entry;
  }
}
