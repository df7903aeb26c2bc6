/** Who syncs when, among the links of one page and among tabs. The stored state does not rely on it. */
import type { Database } from '../../client/api.js';

/** A frozen tab may hold a lock for ever, so a round goes ahead without it after this long. */
const LOCK_PATIENCE = 60_000;

const queues = new WeakMap<object, Map<string, Promise<unknown>>>();

/** The name that tabs know a link by. Each store in memory is alone. */
export function sharedName({ store, name }: Database, link: string): string | undefined {
  return store.storage === 'memory' ? undefined : `xylite-sync:${store.name}:${name}:${link}`;
}

/** Runs the work under a Web Lock, or without if there is none to be had before `patience` ends. */
export async function withLock<Result>(
  name: string | undefined,
  signal: AbortSignal,
  work: () => Promise<Result>,
  patience?: number,
): Promise<Result> {
  signal.throwIfAborted();
  const locks = (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
  if (!name || !locks) return work();
  const waiting = new AbortController();
  const giveUp = (): void => waiting.abort();
  const timer = patience && setTimeout(giveUp, patience);
  signal.addEventListener('abort', giveUp);
  const release = await new Promise<(() => void) | undefined>((resolve) => {
    const hold = (): Promise<void> => new Promise((end) => resolve(end));
    locks.request(name, { signal: waiting.signal }, hold).catch(() => resolve(undefined));
  });
  clearTimeout(timer);
  signal.removeEventListener('abort', giveUp);
  try {
    signal.throwIfAborted();
    return await work();
  } finally {
    release?.();
  }
}

/** Runs the rounds of one database with one remote one after another. */
export function inTurn<Result>(
  database: Database,
  link: string,
  signal: AbortSignal,
  work: () => Promise<Result>,
): Promise<Result> {
  const queue = queues.get(database.store) ?? new Map<string, Promise<unknown>>();
  queues.set(database.store, queue);
  const key = `${database.name}/${link}`;
  const run = (): Promise<Result> =>
    withLock(sharedName(database, link), signal, work, LOCK_PATIENCE);
  const turn = (queue.get(key) ?? Promise.resolve()).then(run, run);
  queue.set(key, turn);
  return turn;
}
