/** Runs a round whenever either side may have changed, and backs off while rounds fail. */
import { jittered, pause } from '../common/waiting.js';
import type { Setup } from '../round/context.js';
import type { RoundOutcome } from '../round/round.js';
import { errorCode } from '../round/state.js';

type Reached = NonNullable<RoundOutcome['reached']>;
type Wait = (signal: AbortSignal) => Promise<unknown>;

/** All in milliseconds. */
const DEFAULT_INTERVAL = 10_000;
/** Lets a burst of edits go in one round. */
const GATHERING_TIME = 200;
const FIRST_BACKOFF = 1000;
const LONGEST_BACKOFF = 60_000;
/** A message from another tab can be lost, so the feed is looked at now and then regardless. */
const FEED_CHECK = 5000;

/** Resolves when the first of the waits does, and ends the others. */
async function firstOf(outer: AbortSignal, ...waits: Wait[]): Promise<void> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const end = (): void => controller.abort(outer.reason);
  outer.addEventListener('abort', end);
  try {
    await Promise.race(waits.map((wait) => wait(controller.signal)));
  } finally {
    outer.removeEventListener('abort', end);
    end();
  }
}

function untilOnline(signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => globalThis.addEventListener?.('online', resolve, { signal }));
}

async function untilLocalChange(
  setup: Setup,
  reached: Reached,
  signal: AbortSignal,
): Promise<void> {
  const { database, prefix, options } = setup;
  if (options.mode === 'pull') return pause(Infinity, signal);
  let wake: ((value?: unknown) => void) | undefined;
  const unsubscribe = database.store.on('change', (change) => {
    if (change.database === database.name) wake?.();
  });
  signal.addEventListener('abort', unsubscribe);
  for (let since = reached.localCursor; ;) {
    const woken = new Promise((resolve) => (wake = resolve));
    const { changes, complete, cursor } = await database.changes({ since, prefix });
    if (complete || changes.length > 0) return;
    since = cursor;
    await firstOf(
      signal,
      () => woken,
      (inner) => pause(FEED_CHECK, inner),
    );
  }
}

async function untilRemoteChange(
  setup: Setup,
  { remoteCursor }: Reached,
  signal: AbortSignal,
): Promise<void> {
  const { remote, options } = setup;
  const poll = (): Promise<void> => pause(options.interval ?? DEFAULT_INTERVAL, signal);
  if (!remote.wait || remoteCursor === undefined || options.mode === 'push') return poll();
  // A feed that fails, as behind some proxies, is replaced by polling.
  return remote.wait(remoteCursor, signal).catch(poll);
}

/** Goes on until the link is stopped or the store is closed, and then rejects. */
export async function keepInSync(setup: Setup, round: () => Promise<RoundOutcome>): Promise<never> {
  const { signal, options } = setup;
  const firstBackoff = Math.min(FIRST_BACKOFF, options.interval ?? Infinity);
  for (let failures = 0; ;) {
    let asked = 0;
    try {
      const { reached } = await round();
      if (reached) {
        failures = 0;
        await firstOf(
          signal,
          (inner) => untilLocalChange(setup, reached, inner),
          (inner) => untilRemoteChange(setup, reached, inner),
          untilOnline,
        );
        await pause(GATHERING_TIME, signal);
        continue;
      }
    } catch (error) {
      if (signal.aborted || errorCode(error) === 'xylite:closed') throw error;
      asked = (error as { retryAfter?: number } | undefined)?.retryAfter ?? 0;
    }
    const backoff = jittered(Math.min(firstBackoff * 2 ** failures++, LONGEST_BACKOFF));
    await firstOf(signal, (inner) => pause(Math.max(asked, backoff), inner), untilOnline);
  }
}
