import { XyliteError } from '../errors/xylite-error.js';
import type { Scope } from './scope.js';

const PATIENCE_SECONDS = 20;

/**
 * Runs a store's transactions one after another, since they would spoil each other's commits.
 *
 * One that awaits `store.transaction` in its function would wait for itself. Nothing tells such a
 * call from any other, so those that wait give up when the open one has long made no call.
 */
export class Turns {
  /** The scope of the transaction whose function is running. */
  open: Scope | undefined;
  readonly #waiting: { resolve(): void; reject(error: XyliteError): void }[] = [];
  #isTaken = false;
  #timer: ReturnType<typeof setInterval> | undefined;
  #idleSeconds = 0;

  async take<Result>(job: () => Promise<Result>): Promise<Result> {
    if (this.#isTaken) {
      this.#timer ??= setInterval(() => this.#watch(), 1000);
      await new Promise<void>((resolve, reject) => this.#waiting.push({ resolve, reject }));
    }
    this.#isTaken = true;
    this.#idleSeconds = 0;
    try {
      return await job();
    } finally {
      const next = this.#waiting.shift();
      if (next) next.resolve();
      else this.#isTaken = false;
      if (this.#waiting.length === 0) this.#stopWatching();
    }
  }

  /** Counting ticks leaves out the time that the page was busy or frozen. */
  #watch(): void {
    const isIdle = this.open !== undefined && !this.open.pollActivity();
    this.#idleSeconds = isIdle ? this.#idleSeconds + 1 : 0;
    if (this.#idleSeconds < PATIENCE_SECONDS) return;
    const error = new XyliteError(
      'xylite:transaction',
      `The transaction did not start, as another is open and has made no call for ${PATIENCE_SECONDS} ` +
        'seconds. Inside a transaction, call tx.transaction() and not store.transaction().',
    );
    for (const waiter of this.#waiting.splice(0)) waiter.reject(error);
    this.#stopWatching();
  }

  #stopWatching(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#idleSeconds = 0;
  }
}
