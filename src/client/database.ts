import { checkOptionalString, checkString } from './page/arguments.js';
import { putFiles } from './put.js';
import { createQueries } from './queries.js';
import type { Scope } from './channel.js';
import { search } from './search.js';
import type { Subscriptions } from './subscriptions.js';
import type { Database } from './types.js';

const checkPath = (path: string): string => checkString(path, 'The path');

export function createDatabase(
  scope: Scope,
  subscriptions: Subscriptions,
  database: string,
): Database {
  return {
    name: database,
    ...createQueries(scope, subscriptions, database),
    put: (path, input, options) =>
      scope.run(async (call) => {
        const results = await putFiles({ scope, call, database }, [{ path, input }], options);
        // An archive gives any number of resources.
        if (results.length === 1) return results[0];
        return { path, warnings: results.flatMap((result) => result.warnings) };
      }),
    putAll: (files, options) =>
      scope.run((call) => putFiles({ scope, call, database }, files, options)),
    get: (path) => scope.run((call) => call('get', { database, path: checkPath(path) })),
    list: (prefix) =>
      scope.run((call) =>
        call('list', { database, prefix: checkOptionalString(prefix, 'The prefix') }),
      ),
    resources: (page) => scope.run((call) => call('resources', { ...page, database })),
    delete: (path) => scope.run((call) => call('delete', { database, path: checkPath(path) })),
    rename: (from, to) =>
      scope.run((call) => call('rename', { database, from: checkPath(from), to: checkPath(to) })),
    search: (text, options) => search(scope, database, text, options),
    export: () => scope.run((call) => call('export', { database })),
    create: () => scope.run((call) => call('create', { database })),
    drop: () => scope.run((call) => call('drop', { database })),
  };
}
