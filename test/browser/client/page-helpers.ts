import type { TestBrowser } from '../../support/browser.js';
import type { AnyBrowser } from '../../support/every-browser.js';

declare global {
  /** What a promise rejects with, as plain data. It is `{ code: 'none' }` if it resolves. */
  function failureOf(promise: Promise<unknown>): Promise<Record<string, any>>;
  function sleep(milliseconds: number): Promise<void>;
  /** Fires at once the page's timers that are due within that time. */
  function skipTime(milliseconds: number): void;
  /** Every worker that the page has started. */
  const workers: (Worker & { address: string; isTerminated?: boolean })[];
  /** The `blob:` addresses that have not been revoked. */
  const blobUrls: Set<string>;
}

/** A query that runs for days, and counts steps as it goes. */
export const ENDLESS =
  'some $a in 1 to 10000000, $b in 1 to 10000000 satisfies ($a * $b) mod 7 = $a + $b + 7';

/** It repeats no group, or WebKit would give up. */
const BACKTRACKING = `'^${'a*'.repeat(12)}[bc]'`;

/**
 * A query that traces, and then never ends, inside one call of the regular expression engine. Its
 * first match compiles the pattern, which after the trace would give a signal a chance to stop it.
 */
export const HANGING = `if (matches(string(current-date()), ${BACKTRACKING})) then ()
  else matches(trace(string-join((1 to 200) ! 'a')), ${BACKTRACKING})`;

/** Runs on the page. */
export function installHelpers(): void {
  const workers: any[] = [];
  const blobUrls = new Set<string>();
  const { createObjectURL, revokeObjectURL } = URL;
  URL.createObjectURL = (blob) => {
    const address = createObjectURL(blob);
    blobUrls.add(address);
    return address;
  };
  URL.revokeObjectURL = (address) => {
    blobUrls.delete(address);
    revokeObjectURL(address);
  };
  window.Worker = class extends Worker {
    constructor(address: string, options?: WorkerOptions) {
      super(address, options);
      workers.push(Object.assign(this, { address: String(address) }));
    }
    override terminate() {
      Object.assign(this, { isTerminated: true });
      super.terminate();
    }
  };
  const timers = new Map<number, { due: number; fire: () => void }>();
  const { setTimeout, clearTimeout } = window;
  const cancelTimer = (id: number) => {
    timers.delete(id);
    clearTimeout(id);
  };
  Object.assign(window, {
    setTimeout(work: (...args: unknown[]) => void, delay = 0, ...args: unknown[]) {
      const fire = () => {
        cancelTimer(id);
        work(...args);
      };
      const id = setTimeout(fire, delay);
      timers.set(id, { due: performance.now() + delay, fire });
      return id;
    },
    clearTimeout: cancelTimer,
    skipTime(milliseconds: number) {
      const end = performance.now() + milliseconds;
      for (const [id, { due, fire }] of [...timers]) if (due <= end && timers.has(id)) fire();
    },
    workers,
    blobUrls,
    sleep: (milliseconds: number) => new Promise((resume) => setTimeout(resume, milliseconds)),
    failureOf: (promise: Promise<unknown>) =>
      promise.then(
        () => ({ code: 'none' }),
        (error) => ({
          ...error,
          message: error.message,
          isXyliteError: error instanceof xylite.XyliteError && error instanceof Error,
          cause: error.cause && String(error.cause),
        }),
      ),
  });
}

export async function openTestTab<Browser extends TestBrowser | AnyBrowser>(
  browser: Browser,
  path?: string,
): Promise<Awaited<ReturnType<Browser['openTab']>>> {
  const page = await browser.openTab(path);
  await page.evaluate(installHelpers);
  return page;
}
