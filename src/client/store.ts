import type { ServiceOptions } from '../database/protocol/calls.js';
import { checkOptionalString, checkOptionNames, checkString } from './page/arguments.js';
import { createDatabase } from './database.js';
import { absoluteUrl } from './page/page.js';
import { createQueries, RUN_OPTIONS, toLimits } from './queries.js';
import type { Channel } from './channel.js';
import { requestPersistence, storageUsage } from './storage-usage.js';
import type { Subscriptions } from './subscriptions.js';
import type { Store } from './types.js';
import { toBlobOrBytes, toWire } from './values.js';
import { createViews } from './views.js';

/** What a store has in common with its transactions. */
export interface Shared {
  readonly options: ServiceOptions;
  readonly subscriptions: Subscriptions;
  readonly use: Store['use'];
}

const backupName = (name: string): { name: string } => ({ name: checkString(name, 'The name') });

/**
 * Handles are plain objects of closures. Private fields would fail behind the proxies that Vue
 * and others wrap state in.
 */
export function createStore(
  channel: Channel,
  { options: { name, storage }, subscriptions, use }: Shared,
  lifecycle: Pick<Store, 'transaction' | 'close'>,
): Store {
  const store: Store = {
    name,
    storage,
    get dataLoss() {
      return subscriptions.dataLoss;
    },
    ...createQueries(channel, subscriptions),
    ...lifecycle,
    db: (database) =>
      createDatabase(store, channel, subscriptions, checkString(database, 'The name')),
    databases: () => channel.run((call) => call('databases', {})),
    execute: (script, options = {}) =>
      channel.run((call) => {
        checkOptionNames(options, RUN_OPTIONS);
        const limits = toLimits(options);
        const request = { script: checkString(script, 'The script'), ...limits };
        return call('execute', request, { signal: options.signal, timeout: limits.timeout });
      }),

    backups: (database) =>
      channel.run((call) =>
        call('backups', { database: checkOptionalString(database, 'The name') }),
      ),
    createBackup: (database, options) =>
      channel.run((call) =>
        call('createBackup', {
          database: checkString(database, 'The name'),
          comment: checkOptionalString(options?.comment, 'The comment'),
        }),
      ),
    restoreBackup: (backup) => channel.run((call) => call('restoreBackup', backupName(backup))),
    dropBackup: (backup) => channel.run((call) => call('dropBackup', backupName(backup))),
    exportBackup: (backup) => channel.run((call) => call('exportBackup', backupName(backup))),
    importBackup: (zip, options) =>
      channel.run((call) =>
        call('importBackup', {
          zip: toBlobOrBytes(zip, 'The backup must be a Blob or bytes'),
          database: checkOptionalString(options?.database, 'The name'),
        }),
      ),

    views: () => createViews(channel),
    usage: () => storageUsage(storage),
    persist: () => requestPersistence(storage),
    on: (type, listener) => subscriptions.on(type, listener),
    use: (extension) => channel.run(() => use(extension)),
    call: (callName, given, options = {}) =>
      channel.run((call) => {
        checkOptionNames(options, RUN_OPTIONS);
        const limits = toLimits(options);
        const request = toWire(given, 'The request');
        const message = { name: checkString(callName, 'The name'), request, ...limits };
        return call('appCall', message, { ...limits, signal: options.signal }) as Promise<never>;
      }),
    registerModule: (namespace, url) =>
      channel.run(() =>
        subscriptions.registerModule(checkString(namespace, 'The namespace'), absoluteUrl(url)),
      ),
  };
  return store;
}
