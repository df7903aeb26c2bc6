import type { ServiceOptions } from '../database/protocol/calls.js';
import { checkOptionalString, checkOptionNames, checkString } from './page/arguments.js';
import { createDatabase } from './database.js';
import { absoluteUrl } from './page/page.js';
import { createQueries, RUN_OPTIONS, toLimits } from './queries.js';
import type { Scope } from './channel.js';
import { requestPersistence, storageUsage } from './storage-usage.js';
import type { Subscriptions } from './subscriptions.js';
import type { Store } from './types.js';
import { toBlobOrBytes } from './values.js';
import { createViews } from './views.js';

/** What a store has in common with its transactions. */
export interface Shared {
  readonly options: ServiceOptions;
  readonly subscriptions: Subscriptions;
}

const backupName = (name: string): { name: string } => ({ name: checkString(name, 'The name') });

/**
 * Handles are plain objects of closures. Private fields would fail behind the proxies that Vue
 * and others wrap state in.
 */
export function createStore(
  scope: Scope,
  { options: { name, storage }, subscriptions }: Shared,
  lifecycle: Pick<Store, 'transaction' | 'close'>,
): Store {
  return {
    name,
    storage,
    get dataLoss() {
      return subscriptions.dataLoss;
    },
    ...createQueries(scope, subscriptions),
    ...lifecycle,
    db: (database) => createDatabase(scope, subscriptions, checkString(database, 'The name')),
    databases: () => scope.run((call) => call('databases', {})),
    execute: (script, options = {}) =>
      scope.run((call) => {
        checkOptionNames(options, RUN_OPTIONS);
        const limits = toLimits(options);
        const request = { script: checkString(script, 'The script'), ...limits };
        return call('execute', request, { signal: options.signal, timeout: limits.timeout });
      }),

    backups: (database) =>
      scope.run((call) => call('backups', { database: checkOptionalString(database, 'The name') })),
    createBackup: (database, options) =>
      scope.run((call) =>
        call('createBackup', {
          database: checkString(database, 'The name'),
          comment: checkOptionalString(options?.comment, 'The comment'),
        }),
      ),
    restoreBackup: (backup) => scope.run((call) => call('restoreBackup', backupName(backup))),
    dropBackup: (backup) => scope.run((call) => call('dropBackup', backupName(backup))),
    exportBackup: (backup) => scope.run((call) => call('exportBackup', backupName(backup))),
    importBackup: (zip, options) =>
      scope.run((call) =>
        call('importBackup', {
          zip: toBlobOrBytes(zip, 'The backup must be a Blob or bytes'),
          database: checkOptionalString(options?.database, 'The name'),
        }),
      ),

    views: () => createViews(scope),
    usage: () => storageUsage(storage),
    persist: () => requestPersistence(storage),
    on: (type, listener) => subscriptions.on(type, listener),
    registerModule: (namespace, url) =>
      scope.run(() =>
        subscriptions.registerModule(checkString(namespace, 'The namespace'), absoluteUrl(url)),
      ),
  };
}
