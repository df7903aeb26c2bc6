import type { Database } from '../../client/api.js';
import { badArgument, checkChoice, checkFunction } from '../../client/page/arguments.js';
import { checkOptionalString, checkOptionNames } from '../../client/page/arguments.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { encode, hashOf } from '../common/bytes.js';
import { isResourcePath } from '../common/paths.js';
import type { Remote } from '../common/remote.js';
import type { SyncLink, SyncOptions, SyncProgress } from '../common/types.js';
import type { Setup } from '../round/context.js';
import { runRound, type RoundOutcome } from '../round/round.js';
import { errorCode } from '../round/state.js';
import { Events } from './events.js';
import { keepInSync } from './live.js';
import { inTurn, sharedName, withLock } from './turns.js';

const OPTIONS = ['live', 'prefix', 'mode', 'interval', 'name', 'resolve', 'confirmDeletions'];
const PASSING_FAILURES = ['sync:offline', 'sync:unavailable'];
/** A timer that is set for longer fires at once. */
const LONGEST_INTERVAL = 2 ** 31 - 1;

function checkArguments(database: Database, remote: Remote, options: SyncOptions): void {
  if (typeof database?.changes !== 'function') {
    throw badArgument('The first argument of sync() must be a database, as store.db() gives.');
  }
  if (typeof remote?.list !== 'function' || typeof remote.address !== 'string') {
    throw badArgument('The second argument of sync() must be a remote, such as webdav(address).');
  }
  checkOptionNames(options, OPTIONS);
  checkChoice(options.mode ?? 'both', ['both', 'pull', 'push'], 'The option mode');
  checkOptionalString(options.name, 'The option name');
  for (const name of ['resolve', 'confirmDeletions'] as const) {
    if (options[name] !== undefined) checkFunction(options[name], `The option ${name}`);
  }
  const { interval = 1 } = options;
  if (!(interval > 0 && interval <= LONGEST_INTERVAL)) {
    throw badArgument(`The option interval must be from 1 to ${LONGEST_INTERVAL} milliseconds.`);
  }
}

function folderOf(prefix: string | undefined): string {
  const path = checkOptionalString(prefix, 'The option prefix')?.replace(/^\/+|\/+$/g, '');
  if (!path) return '';
  if (!isResourcePath(path)) throw badArgument(`The option prefix is no folder: '${prefix}'.`);
  return `${path}/`;
}

/** For what the app's own remote or callback has thrown. */
function asXyliteError(cause: unknown): XyliteError {
  if (cause instanceof XyliteError) return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new XyliteError('sync:failed', `The round failed: ${reason}`, undefined, { cause });
}

/** Links a database to a remote. Nothing happens until `now()`, unless the option `live` is set. */
export function sync(database: Database, remote: Remote, given: SyncOptions = {}): SyncLink {
  checkArguments(database, remote, given);
  const options = { ...given };
  const prefix = folderOf(options.prefix);
  // With another prefix the state is another, so clearing out a former share deletes nothing.
  const name = hashOf(encode(JSON.stringify([options.name ?? remote.address, prefix]))).slice(
    0,
    16,
  );
  const events = new Events();
  const stopper = new AbortController();
  const { signal } = stopper;
  const emit: Setup['emit'] = (type, event) => {
    events.emit(type, event);
    if (type === 'progress') events.change({ progress: event as SyncProgress });
  };
  const setup: Setup = { database, remote, options, prefix, name, signal, emit };
  let lastRound: Promise<unknown> = Promise.resolve();

  async function reportedRound(): Promise<RoundOutcome> {
    events.change({ state: 'syncing' });
    try {
      const outcome = await runRound(setup);
      events.change({ state: 'synced', error: undefined, problems: outcome.result.problems ?? [] });
      events.emit('round', outcome.result);
      return outcome;
    } catch (thrown) {
      const error = asXyliteError(thrown);
      const state = PASSING_FAILURES.includes(errorCode(error)) ? 'offline' : 'error';
      events.change({ state, error: { code: error.code, message: error.message } });
      throw error;
    }
  }

  function round(): Promise<RoundOutcome> {
    const outcome = inTurn(database, name, signal, reportedRound);
    lastRound = outcome.catch(() => undefined);
    return outcome;
  }

  async function stop(): Promise<void> {
    stopper.abort(new XyliteError('sync:stopped', 'The link has been stopped.'));
    events.end();
    await lastRound;
  }

  if (options.live) {
    const shared = sharedName(database, `${name}:${options.mode ?? 'both'}:live`);
    if (shared) events.shareAs(shared);
    const lead = (): Promise<never> => {
      events.isLeading = true;
      return keepInSync(setup, round);
    };
    void withLock(shared, signal, lead).catch(stop);
  }

  return {
    get status() {
      return events.status;
    },
    now: async () => (await round()).result,
    on: (type, listener) => events.on(type, listener),
    stop,
  };
}
