/** The one place where a call waits for something outside the store, and then starts again. */
import { Suspension } from '../../xquery/context/journal/suspension.js';

/** How often, in milliseconds, a call that waits looks whether it should stop. */
const WAITING_STEP = 50;

export interface Waiter {
  /** Throws to end the wait. */
  readonly watchdog: () => void;
  /** Runs the wait, for a caller that has a turn to give up meanwhile. */
  readonly outOfTurn?: (wait: Promise<void>) => Promise<void>;
  readonly ended?: () => void;
}

/** Makes attempts until one is not suspended. */
export async function untilDone<T>(attempt: () => Promise<T>, waiter: Waiter): Promise<T> {
  try {
    for (;;) {
      try {
        return await attempt();
      } catch (thrown) {
        if (!(thrown instanceof Suspension)) throw thrown;
        const wait = watchedWait(thrown.until, waiter.watchdog);
        await (waiter.outOfTurn?.(wait) ?? wait);
        waiter.watchdog();
      }
    }
  } finally {
    waiter.ended?.();
  }
}

function watchedWait(until: Promise<unknown>, watchdog: () => void): Promise<void> {
  let timer: ReturnType<typeof setInterval>;
  return new Promise<void>((resolve, reject) => {
    timer = setInterval(() => {
      try {
        watchdog();
      } catch (error) {
        reject(error);
      }
    }, WAITING_STEP);
    void until.then(() => resolve());
  }).finally(() => clearInterval(timer));
}

/** Lets the messages that have arrived be read. A timer would add 4 ms each time. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(undefined);
  });
}
