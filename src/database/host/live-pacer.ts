/**
 * Decides when live queries run again. They share the one thread with the calls that the page is
 * waiting for, so only quick ones run right after a change. A slow one waits for a pause in the
 * calls, and gives way to the next call, until it is overdue.
 */
import type { CallWatch, Control } from '../protocol/calls.js';
import type { Platform } from './host.js';

/** In milliseconds: what all live queries together may take before a write is acknowledged. */
const BUDGET = 30;
/** A first run includes warming up, so only beyond this does it prove a query slow. */
const SLOW_FIRST_RUN = 250;
/** A slow query waits until there has been no call for half its own time, or for this long. */
const LONGEST_PAUSE = 500;
/** After waiting this many times its own time, it runs whatever calls there are. */
const OVERDUE_FACTOR = 4;

/** Stops a run that is in the way. It is no `Error`, so no query catches it. */
export class GivingWay {}

/** Runs the query once. It gives `false` if the control's watchdog has thrown `GivingWay`. */
type Rerun = (control: Control) => Promise<boolean>;

/** How long one live query takes, as far as its runs have shown. */
export class Pace {
  duration = 0;
  isSlow = false;
  isEnded = false;
  #wake: (() => void) | undefined;

  measuring<T>(work: () => T): T {
    const start = performance.now();
    let gaveWay = false;
    try {
      return work();
    } catch (thrown) {
      gaveWay = thrown instanceof GivingWay;
      throw thrown;
    } finally {
      this.duration = Math.max(performance.now() - start, gaveWay ? this.duration : 0);
      this.isSlow = this.duration > (this.isSlow || gaveWay ? BUDGET / 2 : SLOW_FIRST_RUN);
    }
  }

  sleep(milliseconds: number): Promise<void> {
    return new Promise((resume) => {
      const timer = setTimeout(resume, milliseconds);
      this.#wake = () => {
        clearTimeout(timer);
        resume();
      };
    });
  }

  end(): void {
    this.isEnded = true;
    this.#wake?.();
  }
}

export class LivePacer {
  readonly #watchForCalls: Platform['watchForCalls'];
  #lastActivity = 0;
  #budgetLeft = BUDGET;

  constructor(watchForCalls: Platform['watchForCalls']) {
    this.#watchForCalls = watchForCalls;
  }

  noteCall(): void {
    this.#lastActivity = performance.now();
  }

  noteChange(): void {
    this.noteCall();
    this.#budgetLeft = BUDGET;
  }

  /** Resolves when the query has run to its end, or is no longer live. */
  async run(pace: Pace, rerun: Rerun): Promise<void> {
    if (!pace.isSlow && (await rerun(this.#withinBudget()))) return;
    const since = performance.now();
    const overdueAt = (): number => since + OVERDUE_FACTOR * Math.max(pace.duration, BUDGET);
    // The acknowledgement of the write goes out first.
    await pace.sleep(0);
    while (!pace.isEnded) {
      const now = performance.now();
      const pauseEnd = this.#lastActivity + Math.min(pace.duration / 2, LONGEST_PAUSE);
      if (now >= overdueAt()) return void (await rerun({}));
      if (now < pauseEnd) await pace.sleep(Math.min(pauseEnd, overdueAt()) - now);
      else if (await this.#untilCalled(rerun)) return;
      // The call that it gave way to has not been read yet.
      else this.noteCall();
    }
  }

  #withinBudget(): Control {
    let counted: number | undefined;
    return givingWayIf(() => {
      const now = performance.now();
      this.#budgetLeft -= now - (counted ?? now);
      counted = now;
      return this.#budgetLeft <= 0;
    });
  }

  async #untilCalled(rerun: Rerun): Promise<boolean> {
    let watch: CallWatch | undefined;
    try {
      return await rerun(
        givingWayIf(() => (watch ??= this.#watchForCalls?.())?.hasCall() ?? false),
      );
    } finally {
      watch?.end();
    }
  }
}

/** A run that has acted outside the store goes on, as the next would act again. */
function givingWayIf(isInTheWay: () => boolean): Control {
  let hasActed = false;
  return {
    acts: () => void (hasActed = true),
    watchdog() {
      if (!hasActed && isInTheWay()) throw new GivingWay();
    },
  };
}
