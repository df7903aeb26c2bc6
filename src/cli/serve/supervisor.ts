import type { Control } from '../../database/protocol/calls.js';
import { watched } from '../../errors/watchdog.js';
import type { DynamicContext } from '../../xquery/context/dynamic-context.js';
import { Suspension } from '../../xquery/context/journal/suspension.js';
import { GAUGES } from './link.js';

/** Milliseconds. A query's turn doubles each time, so giving way at most triples its work. */
const FIRST_TURN = 500;
const LONGEST_PAUSE = 400;
const BETWEEN_LOOKS = 5;

interface Turns {
  readonly began: number;
  length: number;
}

/**
 * Shares the store's thread. Evaluation is synchronous, so a slow query lets others pass by being
 * abandoned and started again, as one that waits is. In the second half of its time it no longer does.
 */
export class Supervisor {
  readonly #gauges: Int32Array;
  readonly #whileBusy: () => void;
  /** By the watchdog, which all attempts of a call share. */
  readonly #turns = new WeakMap<object, Turns>();
  #query: DynamicContext | undefined;

  constructor(gauges: Int32Array, whileBusy: () => void) {
    this.#gauges = gauges;
    this.#whileBusy = whileBusy;
  }

  noteQuery(dynamic: DynamicContext): void {
    this.#query = dynamic;
  }

  readonly supervise = <T>(control: Control, attempt: () => T): T => {
    const start = performance.now();
    const watchdog = (): void => {
      this.#whileBusy();
      if (this.#shouldGiveWay(control, start)) throw new Suspension(this.#pause());
    };
    this.#whileBusy();
    Atomics.add(this.#gauges, GAUGES.attempt, 1);
    Atomics.store(this.#gauges, GAUGES.limit, Math.min(control.timeout ?? 0, 2 ** 31 - 1));
    try {
      return watched(watchdog, attempt);
    } finally {
      Atomics.store(this.#gauges, GAUGES.limit, 0);
      this.#query = undefined;
    }
  };

  #shouldGiveWay({ watchdog, timeout }: Control, start: number): boolean {
    const now = performance.now();
    const query = this.#query;
    // One that has acted outside the store might not be able to start again.
    if (now - start < FIRST_TURN || !query || query.journal.hasActed) return false;
    if (!watchdog || !timeout) return false;
    const turns = this.#turns.get(watchdog) ?? { began: start, length: FIRST_TURN };
    // A background job has no caller, and so is not among the unanswered calls.
    const othersWait = this.#unanswered > (query.access.caller ? 1 : 0);
    if (!othersWait || now - start < turns.length || now - turns.began > timeout / 2) return false;
    turns.length *= 2;
    this.#turns.set(watchdog, turns);
    return true;
  }

  get #unanswered(): number {
    return Atomics.load(this.#gauges, GAUGES.unanswered);
  }

  async #pause(): Promise<void> {
    const end = performance.now() + LONGEST_PAUSE;
    do await new Promise((resume) => setTimeout(resume, BETWEEN_LOOKS));
    while (this.#unanswered > 1 && performance.now() < end);
  }
}
