import type { Committer, Task } from './committer.js';
import type { Job } from './job.js';
import type { Workspace } from './workspace.js';

type Entry = Task | (() => Promise<void>);

/** Gives calls their turns in the order in which they were made. */
export class Queue {
  readonly #committer: Committer;
  /** Taking from the front of a long array is slow, so `#next` moves instead. */
  #entries: (Entry | undefined)[] = [];
  #next = 0;
  #isRunning = false;

  constructor(committer: Committer) {
    this.#committer = committer;
  }

  /** Writes that wait next to each other share a commit. */
  submit<T>(job: Job<T>): Promise<T> {
    return new Promise((resolve, reject) => this.#add({ job, resolve, reject } satisfies Task<T>));
  }

  /** Gives `work` the store to itself until it has settled. It runs its jobs with `runNow`. */
  exclusive<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) =>
      this.#add(() => Promise.resolve().then(work).then(resolve, reject)),
    );
  }

  /** Only for the work that `exclusive` is running. */
  runNow<T>(job: Job<T>): Promise<T> {
    return new Promise((resolve, reject) => void this.#committer.run({ job, resolve, reject }));
  }

  #add(entry: Entry): void {
    this.#entries.push(entry);
    if (!this.#isRunning) void this.#drain();
  }

  async #drain(): Promise<void> {
    this.#isRunning = true;
    // A job that is running may have added the entry, and must not be interrupted.
    await Promise.resolve();
    for (let entry = this.#take(); entry; entry = this.#take()) {
      if (typeof entry === 'function') await entry();
      else await this.#committer.run(entry, (workspace) => this.#takeWrite(workspace));
    }
    this.#isRunning = false;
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
