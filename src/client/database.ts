import { checkOptionalString, checkString } from './page/arguments.js';
import { putFiles } from './put.js';
import { createQueries } from './queries.js';
import type { Channel } from './channel.js';
import { search } from './search.js';
import type { Subscriptions } from './subscriptions.js';
import type { Database } from './types.js';

const checkPath = (path: string): string => checkString(path, 'The path');

export function createDatabase(
  channel: Channel,
  subscriptions: Subscriptions,
  database: string,
): Database {
  return {
    name: database,
    ...createQueries(channel, subscriptions, database),
    put: (path, input, options) =>
      channel.run(async (call) => {
        const results = await putFiles({ channel, call, database }, [{ path, input }], options);
        // An archive gives any number of resources.
        if (results.length === 1) return results[0];
        return { path, warnings: results.flatMap((result) => result.warnings) };
      }),
    putAll: (files, options) =>
      channel.run((call) => putFiles({ channel, call, database }, files, options)),
    get: (path) => channel.run((call) => call('get', { database, path: checkPath(path) })),
    file: (path) =>
      channel.run(async (call) => {
        const found = await call('file', { database, path: checkPath(path) });
        if (!found) return undefined;
        const { content, name, lastModified } = found;
        return new File([content], name, { type: content.type, lastModified });
      }),
    list: (prefix) =>
      channel.run((call) =>
        call('list', { database, prefix: checkOptionalString(prefix, 'The prefix') }),
      ),
    resources: (page) => channel.run((call) => call('resources', { ...page, database })),
    delete: (path) => channel.run((call) => call('delete', { database, path: checkPath(path) })),
    rename: (from, to) =>
      channel.run((call) => call('rename', { database, from: checkPath(from), to: checkPath(to) })),
    search: (text, options) => search(channel, database, text, options),
    export: () => channel.run((call) => call('export', { database })),
    create: () => channel.run((call) => call('create', { database })),
    drop: () => channel.run((call) => call('drop', { database })),
  };
}
