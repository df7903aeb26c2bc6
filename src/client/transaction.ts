import { XyliteError } from '../errors/xylite-error.js';
import { checkFunction } from './page/arguments.js';
import type { Link } from './link/link.js';
import type { Call } from './link/messages.js';
import { Channel } from './channel.js';
import { createStore, type Shared } from './store.js';
import type { Advice, Turns } from './turns.js';
import type { Store } from './types.js';

const MOST_ATTEMPTS = 50;
/** Milliseconds. A random pause keeps competing tabs from colliding again. */
const LONGEST_PAUSE = 200;

const NOT_STARTED: Advice = {
  outcome: 'The transaction did not start',
  remedy: 'Inside a transaction, call tx.transaction() and not store.transaction().',
};

type Work<Result> = (tx: Store) => Result | Promise<Result>;

/** The store that a transaction belongs to. */
interface Owner {
  readonly link: Link;
  readonly shared: Shared;
  readonly turns: Turns;
}

function misuse(message: string): XyliteError {
  return new XyliteError('xylite:transaction', message);
}

const ended = (): XyliteError =>
  misuse('The transaction has ended. Await its calls inside its function.');

/** The failure of a function whose transaction would not have been stored anyway. */
class OutdatedFailure {
  constructor(readonly error: unknown) {}
}

async function attempt<Result>(
  { link, shared, turns }: Owner,
  work: Work<Result>,
): Promise<Result> {
  const transaction = await link.call('begin', {});
  const call = link.pinned();
  const callInside: Call = (name, request, options) =>
    call(name, { ...request, transaction }, options);
  const channel = new Channel(callInside, () => callInside);
  const tx: Store = createStore(channel, shared, {
    transaction: async (inner) => inner(tx),
    close: () => Promise.reject(misuse('A transaction ends when its function returns.')),
  });

  let result: Result;
  try {
    turns.open = channel;
    try {
      result = await work(tx);
    } finally {
      turns.open = undefined;
    }
    // A write that the function did not await belongs to the transaction all the same.
    const failure = (await channel.end(ended)).find((job) => job.status === 'rejected');
    if (failure) throw failure.reason;
  } catch (error) {
    await channel.end(ended);
    // If this fails, the transaction has gone with its worker.
    const outcome = await call('rollback', { transaction }).catch(() => undefined);
    throw outcome?.isOutdated ? new OutdatedFailure(error) : error;
  }
  await call('commit', { transaction });
  return result;
}

/** Runs `work` in a transaction, and again for as long as other writers get in between. */
export async function runTransaction<Result>(owner: Owner, work: Work<Result>): Promise<Result> {
  checkFunction(work, 'The argument of transaction()');
  for (let attempts = 1; ; attempts++) {
    try {
      return await owner.turns.take(NOT_STARTED, () => attempt(owner, work));
    } catch (thrown) {
      const isOutdated = thrown instanceof OutdatedFailure;
      const isConflict = thrown instanceof XyliteError && thrown.code === 'xylite:conflict';
      if (!(isOutdated || isConflict) || attempts === MOST_ATTEMPTS) {
        throw isOutdated ? thrown.error : thrown;
      }
    }
    const pause = Math.random() * Math.min(2 ** attempts, LONGEST_PAUSE);
    await new Promise((resume) => setTimeout(resume, pause));
  }
}
