import { XyliteError } from '../../interface/index.js';

/** Milliseconds. The pause doubles with each failure in a row. */
const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 1000;
const MOST_IN_A_LINE = 8;
const MOST_FROM_AN_ADDRESS = 64;
const MOST_REMEMBERED = 10_000;

interface Line {
  last: Promise<unknown>;
  length: number;
}

/**
 * Slows guessing. The attempts from one address at one name take turns, and a failure keeps its turn
 * for a while. So neither sending many at once nor hanging up early gets a guesser any further.
 */
export class Throttle {
  readonly #lines = new Map<string, Line>();
  readonly #failures = new Map<string, number>();
  readonly #waitingFrom = new Map<string, number>();

  isIdle(address: string, name: string): boolean {
    return this.#lines.size === 0 || !this.#lines.has(`${address} ${name}`);
  }

  /** `check` gives `undefined` for a failure. */
  async attempt<T>(
    address: string,
    name: string,
    check: () => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const key = `${address} ${name}`;
    const line = this.#lines.get(key) ?? { last: Promise.resolve(), length: 0 };
    const waiting = this.#waitingFrom.get(address) ?? 0;
    if (line.length >= MOST_IN_A_LINE || waiting >= MOST_FROM_AN_ADDRESS) {
      throw new XyliteError('xylite:logins', 'Too many logins are waiting. Try again shortly.');
    }
    const outcome = line.last.then(() => this.#checkAndPause(key, check));
    line.last = outcome.catch(() => undefined);
    line.length++;
    this.#lines.set(key, line);
    this.#waitingFrom.set(address, waiting + 1);
    try {
      return await outcome;
    } finally {
      if (--line.length === 0) this.#lines.delete(key);
      const left = (this.#waitingFrom.get(address) ?? 1) - 1;
      if (left > 0) this.#waitingFrom.set(address, left);
      else this.#waitingFrom.delete(address);
    }
  }

  async #checkAndPause<T>(
    key: string,
    check: () => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const result = await check();
    const failures = this.#failures.get(key) ?? 0;
    this.#failures.delete(key);
    if (result !== undefined) return result;
    if (this.#failures.size >= MOST_REMEMBERED) this.#failures.clear();
    this.#failures.set(key, failures + 1);
    const pause = Math.min(FIRST_PAUSE * 2 ** failures, LONGEST_PAUSE);
    await new Promise((resume) => setTimeout(resume, pause));
    return undefined;
  }
}
