import type { ServiceOptions } from '../database/protocol/calls.js';
import { rotateLog } from '../storage/log-rotation.js';
import { badArgument, checkChoice, checkOptionNames, checkString } from './page/arguments.js';
import { reportLoss } from './page/data-loss.js';
import { closed, workerFailure } from './link/failures.js';
import { Link } from './link/link.js';
import type { Connect } from './link/messages.js';
import { asXyliteError } from './link/wire-error.js';
import { baseUrl } from './page/page.js';
import { Scope } from './channel.js';
import { createStore } from './store.js';
import { Subscriptions } from './subscriptions.js';
import { runTransaction } from './transaction.js';
import { type Advice, Turns } from './turns.js';
import type { OpenOptions, Store } from './types.js';

const NOT_CLOSED: Advice = {
  outcome: 'The store has not closed yet',
  remedy: 'It closes when that ends. Do not await store.close() inside a transaction.',
};

/** Node has no `Worker`; Bun and Deno have one, but no IndexedDB. */
function isServer(): boolean {
  const { process } = globalThis as { process?: { versions?: { node?: string } } };
  return !!process?.versions?.node && !('Worker' in globalThis && 'indexedDB' in globalThis);
}

function checkNetwork(network: OpenOptions['network'] = false): boolean | string[] {
  if (typeof network === 'boolean') return network;
  if (Array.isArray(network)) return network.map((origin) => checkString(origin, 'An origin'));
  throw badArgument('The option network must be true, false or an array of origins.');
}

function toServiceOptions(options: OpenOptions): ServiceOptions {
  checkOptionNames(options, ['name', 'storage', 'durability', 'worker', 'network']);
  const { name = 'xylite', durability = 'strict' } = options;
  const { storage = isServer() ? 'memory' : 'indexeddb' } = options;
  return {
    name: checkString(name, 'The option name'),
    storage: isServer()
      ? checkChoice(storage, ['memory'], 'Outside a browser, the option storage')
      : checkChoice(storage, ['indexeddb', 'memory'], 'The option storage'),
    durability: checkChoice(durability, ['strict', 'relaxed'], 'The option durability'),
    network: checkNetwork(options.network),
    baseUrl: baseUrl(),
  };
}

/** Loads the code that an import of the package does not pay for. */
async function loadConnect({ worker }: OpenOptions): Promise<Connect> {
  if (isServer()) {
    const { connectInProcess } = await import('./in-process.js');
    if (connectInProcess) return connectInProcess;
    throw workerFailure('This bundle was made for browsers. Bundle for Node to run it here.');
  }
  const [{ connectToWorker }, script] = await Promise.all([
    import('./link/worker-connection.js'),
    worker || import('./link/inlined-worker.js').then(({ inlinedScript }) => inlinedScript()),
  ]);
  return (listener) => connectToWorker(script, listener);
}

/** Starts the worker and opens a store, whose data lives in IndexedDB. */
export async function open(options: OpenOptions = {}): Promise<Store> {
  const serviceOptions = toServiceOptions(options);
  const isPersistent = serviceOptions.storage === 'indexeddb';
  const rotation = isPersistent ? rotateLog(reportLoss) : undefined;
  const connect = await loadConnect(options).catch((error) => {
    throw asXyliteError(error, 'xylite:worker', "The worker's code could not be loaded");
  });
  const link = new Link(connect, serviceOptions, rotation);
  try {
    await link.open();
  } catch (error) {
    await link.close();
    throw error;
  }

  const scope = new Scope(link.call, () => link.pinned());
  const subscriptions = new Subscriptions(link, isPersistent);
  const shared = { options: serviceOptions, subscriptions };
  const turns = new Turns();
  let closing: Promise<void> | undefined;

  async function close(): Promise<void> {
    subscriptions.clear();
    link.beginClosing();
    await scope.end(closed);
    await link.close();
  }

  return createStore(scope, shared, {
    transaction: (work) => scope.run(() => runTransaction({ link, shared, turns }, work)),
    async close() {
      closing ??= close();
      await turns.take(NOT_CLOSED, () => Promise.resolve());
      return closing;
    },
  });
}
