import type { ServiceOptions } from '../database/protocol/calls.js';
import { rotateLog } from '../storage/log-rotation.js';
import { badArgument, checkChoice, checkOptionNames, checkString } from './page/arguments.js';
import { reportLoss } from './page/data-loss.js';
import { closed } from './link/failures.js';
import { Link } from './link/link.js';
import { wrapFailure } from './link/wire-error.js';
import { baseUrl, isServer } from './page/page.js';
import { Channel } from './channel.js';
import { createStore } from './store.js';
import { Subscriptions } from './subscriptions.js';
import { runTransaction } from './transaction.js';
import { type Advice, Turns } from './turns.js';
import type { OpenOptions, Store } from './types.js';
import type { Edition, Extension } from './extensions/extension.js';

const NOT_CLOSED: Advice = {
  outcome: 'The store has not closed yet',
  remedy: 'It closes when that ends. Do not await store.close() inside a transaction.',
};

function checkNetwork(network: OpenOptions['network'] = false): boolean | string[] {
  if (typeof network === 'boolean') return network;
  if (Array.isArray(network)) return network.map((origin) => checkString(origin, 'An origin'));
  throw badArgument('The option network must be true, false or an array of origins.');
}

function toServiceOptions(options: OpenOptions): ServiceOptions {
  checkOptionNames(options, ['name', 'storage', 'durability', 'worker', 'network', 'extensions']);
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

export async function openEdition(edition: Edition, options: OpenOptions): Promise<Store> {
  const serviceOptions = toServiceOptions(options);
  const isPersistent = serviceOptions.storage === 'indexeddb';
  const rotation = isPersistent ? rotateLog(reportLoss) : undefined;
  // The script is the larger download, so it must not wait for the launcher. That reports a failure.
  if (!isServer() && !options.worker) edition.script().catch(() => undefined);
  const launch = { ...options, storage: serviceOptions.storage };
  const { Launcher } = await import('./extensions/launcher.js').catch((error) => {
    throw wrapFailure(error, 'xylite:worker', "The worker's code could not be loaded");
  });
  const launcher = new Launcher(edition, launch);
  const link = new Link(launcher.connect, serviceOptions, rotation);
  try {
    await link.open();
    await launcher.useThoseOfOpen(link);
  } catch (error) {
    await link.close();
    launcher.end();
    throw error;
  }

  const channel = new Channel(link.call, () => link.pinned());
  const subscriptions = new Subscriptions(link, isPersistent);
  const use = (extension: Extension): Promise<void> => launcher.use(link, extension);
  const shared = { options: serviceOptions, subscriptions, use };
  const turns = new Turns();
  let closing: Promise<void> | undefined;

  async function close(): Promise<void> {
    subscriptions.clear();
    link.beginClosing();
    await channel.end(closed);
    await link.close();
    launcher.end();
  }

  return createStore(channel, shared, {
    transaction: (work) => channel.run(() => runTransaction({ link, shared, turns }, work)),
    async close() {
      closing ??= close();
      await turns.take(NOT_CLOSED, () => Promise.resolve());
      return closing;
    },
  });
}
