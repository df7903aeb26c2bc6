import { XyliteError } from '../errors/xylite-error.js';
import type { Channel } from './channel.js';

const PATIENCE_SECONDS = 20;

/** What to tell one that gives up: what has not happened, and what to do instead. */
export interface Advice {
  readonly outcome: string;
  readonly remedy: string;
}

/**
 * Runs a store's transactions one after another, since they would spoil each other's commits.
 *
 * One that awaits `store.transaction` or `store.close` in its function would wait for itself. Nothing
 * tells such a call from any other, so those that wait give up when the open one has long made no call.
 */
export class Turns {
  /** The channel of the transaction whose function is running. */
  open: Channel | undefined;
  readonly #waiting: { resolve(): void; giveUp(): void }[] = [];
  #isTaken = false;
  #timer: ReturnType<typeof setInterval> | undefined;
  #idleSeconds = 0;

  async take<Result>(advice: Advice, job: () => Promise<Result>): Promise<Result> {
    if (this.#isTaken) {
      this.#timer ??= setInterval(() => this.#watch(), 1000);
      await new Promise<void>((resolve, reject) => {
        this.#waiting.push({ resolve, giveUp: () => reject(stalled(advice)) });
      });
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
    for (const waiter of this.#waiting.splice(0)) waiter.giveUp();
    this.#stopWatching();
  }

  #stopWatching(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#idleSeconds = 0;
  }
}

function stalled({ outcome, remedy }: Advice): XyliteError {
  const cause = `an open transaction has made no call for ${PATIENCE_SECONDS} seconds`;
  return new XyliteError('xylite:transaction', `${outcome}, as ${cause}. ${remedy}`);
}
