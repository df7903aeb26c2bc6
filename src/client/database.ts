import type { Condition } from '../database/protocol/versions.js';
import { checkOptionalString, checkOptionNames, checkString } from './page/arguments.js';
import { putFiles } from './put.js';
import { createQueries } from './queries.js';
import type { Channel } from './channel.js';
import { search } from './search.js';
import { transform } from './transform.js';
import type { Subscriptions } from './subscriptions.js';
import type { Database, Store } from './types.js';
import { checkList, prepareNote, prepareWrite } from './versions.js';

const checkPath = (path: string): string => checkString(path, 'The path');

export function createDatabase(
  store: Store,
  channel: Channel,
  subscriptions: Subscriptions,
  database: string,
): Database {
  const handle: Omit<Database, 'store'> = {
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
    delete: (path: string, condition?: Condition) =>
      channel.run(async (call) => {
        // Programs hand this method to `map`, which passes an index too.
        const given = typeof condition === 'object' && condition ? condition : {};
        checkOptionNames(given, ['ifVersion']);
        const { ifVersion } = given;
        if (ifVersion === undefined) return call('delete', { database, path: checkPath(path) });
        await call('write', {
          database,
          writes: [prepareWrite({ path, content: null, ifVersion })],
        });
        return ifVersion === null ? 0 : 1;
      }),
    changes: (options = {}) =>
      channel.run((call) => {
        checkOptionNames(options, ['since', 'prefix']);
        const since = checkOptionalString(options.since, 'The cursor');
        const prefix = checkOptionalString(options.prefix, 'The prefix');
        return call('changes', { database, since, prefix });
      }),
    version: (path) => channel.run((call) => call('version', { database, path: checkPath(path) })),
    read: (paths) =>
      channel.run((call) =>
        call('read', { database, paths: checkList(paths, 'The paths').map(checkPath) }),
      ),
    write: (writes, notes = []) =>
      channel.run((call) =>
        call('write', {
          database,
          writes: checkList(writes, 'The writes').map(prepareWrite),
          notes: checkList(notes, 'The notes').map(prepareNote),
        }),
      ),
    notes: (keys) =>
      channel.run((call) =>
        call('notes', {
          database,
          keys: typeof keys === 'string' ? keys : [...checkList(keys, 'The keys')],
        }),
      ),
    rename: (from, to) =>
      channel.run((call) => call('rename', { database, from: checkPath(from), to: checkPath(to) })),
    search: (text, options) => search(channel, database, text, options),
    transform: (source, stylesheet, options) =>
      transform(handle, database, [source, stylesheet], options),
    export: () => channel.run((call) => call('export', { database })),
    create: () => channel.run((call) => call('create', { database })),
    drop: () => channel.run((call) => call('drop', { database })),
  };
  // Not enumerable, so that a handle's JSON is only its name. A proxy may wrap what is configurable.
  return Object.defineProperty(handle, 'store', { value: store, configurable: true }) as Database;
}
