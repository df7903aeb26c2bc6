/**
 * WebKit runs a transaction from the event loop of the thread that made it. While that thread is
 * busy the transaction stands still, and keeps every writer waiting. If the worker then ends, the
 * transaction may stay until the browser quits: when `commit()` was called, or when the thread is in
 * a regular expression. So there transactions commit by themselves, and no query starts beside one.
 */
import { isFirefox, isWebKit } from '../errors/browser-engine.js';

/** Whether a write can be left to the browser once it is requested. */
export function commitsUnattended(): boolean {
  return !isWebKit() && !isFirefox();
}

const underWay = new Set<Promise<unknown>>();

/**
 * Lets a transaction end without this thread, which may be busy or frozen by then.
 * After `commit()` Firefox heeds only the last request's failure, and would store the rest of a
 * write that has lost a part.
 */
export function commitEarly(transaction: Pick<IDBTransaction, 'commit' | 'mode'>): void {
  if (isWebKit() || (isFirefox() && transaction.mode !== 'readonly')) return;
  transaction.commit();
}

/** Notes work that has a transaction open until it settles. */
export function needingThisThread<T>(work: Promise<T>): Promise<T> {
  if (!isWebKit()) return work;
  const forget = (): boolean => underWay.delete(ended);
  const ended: Promise<unknown> = work.then(forget, forget);
  underWay.add(ended);
  return work;
}

/** What must be awaited, and asked for again, before this thread may be kept busy. */
export function unfinishedTransaction(): Promise<unknown> | undefined {
  return underWay.size === 0 ? undefined : Promise.all(underWay);
}
