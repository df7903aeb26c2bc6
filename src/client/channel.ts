import type { XyliteError } from '../errors/xylite-error.js';
import type { Call } from './link/messages.js';

/** Where a handle's calls go: to the store itself, or into one of its transactions. */
export class Channel {
  readonly #call: Call;
  /** Gives a `Call` for the present worker alone, as a cursor or an upload needs. */
  readonly pinned: () => Call;
  readonly #jobs = new Set<Promise<unknown>>();
  #refusal: (() => XyliteError) | undefined;
  #wasActive = false;

  constructor(call: Call, pinned: () => Call) {
    this.#call = call;
    this.pinned = pinned;
  }

  /**
   * Starts a job at once, so that it reads its arguments before the caller can change them and
   * takes its place in the order of calls. Whatever it throws is a rejection.
   */
  async run<Result>(job: (call: Call) => Promise<Result>): Promise<Result> {
    if (this.#refusal) throw this.#refusal();
    const running = job(this.#call);
    this.#jobs.add(running);
    this.#wasActive = true;
    try {
      return await running;
    } finally {
      this.#jobs.delete(running);
    }
  }

  /** Whether a job has been under way since this was last asked. */
  pollActivity(): boolean {
    const wasActive = this.#wasActive;
    this.#wasActive = this.#jobs.size > 0;
    return wasActive;
  }

  /** Refuses further jobs, and waits for those under way. */
  end(refusal: () => XyliteError): Promise<PromiseSettledResult<unknown>[]> {
    this.#refusal = refusal;
    return Promise.allSettled(this.#jobs);
  }
}
