import type { ServiceOptions } from '../database/protocol/calls.js';
import { Channel } from './channel.js';
import type { Edition, Extension } from './extensions/extension.js';
import { Launcher, type LaunchOptions } from './extensions/launcher.js';
import { closed } from './link/failures.js';
import { Link } from './link/link.js';
import { createStore } from './store.js';
import { Subscriptions } from './subscriptions.js';
import { runTransaction } from './transaction.js';
import { type Advice, Turns } from './turns.js';
import type { Store } from './types.js';

const NOT_CLOSED: Advice = {
  outcome: 'The store has not closed yet',
  remedy: 'It closes when that ends. Do not await store.close() inside a transaction.',
};

/** Starts the worker, and gives the store's handle. Its connection waits for `rotation`. */
export async function start(
  edition: Edition,
  launch: LaunchOptions,
  serviceOptions: ServiceOptions,
  rotation: Promise<void> | undefined,
): Promise<Store> {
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
  const subscriptions = new Subscriptions(link, serviceOptions.storage === 'indexeddb');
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
