import type { Limits, QueryRequest, RequestOf, ResponseOf } from '../database/protocol/calls.js';
import { badArgument, checkChoice, checkOptionNames, checkString } from './page/arguments.js';
import { throwIfCancelled } from './link/failures.js';
import type { Call, CallOptions } from './link/messages.js';
import type { Channel } from './channel.js';
import type { Subscriptions } from './subscriptions.js';
import { explainMisplacedValue } from './template.js';
import type { Query, Queryable, QueryOptions, RunOptions } from './types.js';
import { reviveItems, mapValues, toWire, withoutUndefined } from './values.js';

export const RUN_OPTIONS = ['signal', 'timeout', 'permission'];
const QUERY_OPTIONS = [
  ...RUN_OPTIONS,
  'variables',
  'namespaces',
  'serialization',
  'version',
  'onError',
];
const PERMISSIONS = ['none', 'read', 'write', 'create', 'admin'] as const;

/** Batches start small, so that the first items come soon, and grow to save round trips. */
const BATCH_SIZE = { first: 1, growth: 8, largest: 4096 };

export function toLimits({ timeout, permission, signal }: RunOptions): Limits {
  if (timeout !== undefined && !(typeof timeout === 'number' && timeout >= 0)) {
    throw badArgument('The option timeout must be a number of milliseconds.');
  }
  if (signal && typeof signal.addEventListener !== 'function') {
    throw badArgument('The option signal must be an AbortSignal, such as controller.signal.');
  }
  if (permission !== undefined) checkChoice(permission, PERMISSIONS, 'The option permission');
  return { timeout: timeout === Infinity ? undefined : timeout, permission };
}

function toParameters(parameters: object): Record<string, string> {
  return mapValues(withoutUndefined(parameters), (value) => {
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    return String(value);
  });
}

/** Copies the arguments into plain data. */
export function toQueryRequest(
  query: Query,
  options: QueryOptions = {},
  database?: string,
): QueryRequest {
  const template = typeof query === 'string' ? undefined : query;
  const variables = { ...options.variables, ...template?.variables };
  return {
    text: checkString(template?.text ?? query, 'The query'),
    database,
    variables: mapValues(variables, (value, name) => toWire(value, `$${name}`)),
    namespaces: options.namespaces && toParameters(options.namespaces),
    serialization: options.serialization && toParameters(options.serialization),
    version:
      options.version === undefined ? undefined : checkString(options.version, 'The version'),
    ...toLimits(options),
  };
}

function toCallOptions(request: QueryRequest, options?: QueryOptions): CallOptions {
  return { signal: options?.signal ?? undefined, timeout: request.timeout };
}

async function send<Name extends 'query' | 'serialize' | 'explain' | 'openCursor'>(
  call: Call,
  name: Name,
  request: RequestOf<Name> & QueryRequest,
  options: CallOptions,
): Promise<ResponseOf<Name>> {
  try {
    return await call(name, request, options);
  } catch (error) {
    throw explainMisplacedValue(error, request.text);
  }
}

async function* iterate<Item>(
  channel: Channel,
  request: QueryRequest,
  options: CallOptions,
): AsyncGenerator<Item> {
  let count = BATCH_SIZE.first;
  let batch = await channel.run((call) => send(call, 'openCursor', { ...request, count }, options));
  const { cursor } = batch;
  const call = channel.pinned();
  try {
    for (;;) {
      for (const item of reviveItems<Item>(batch)) {
        throwIfCancelled(options.signal);
        yield item;
      }
      if (batch.done) return;
      count = Math.min(count * BATCH_SIZE.growth, BATCH_SIZE.largest);
      batch = await channel.run(() => call('readCursor', { cursor, count }, options));
    }
  } finally {
    // If this fails, the cursor has gone with its worker.
    if (!batch.done) call('closeCursor', { cursor }).catch(() => {});
  }
}

/** The methods that stores and databases have in common. */
export function createQueries(
  channel: Channel,
  subscriptions: Subscriptions,
  database?: string,
): Queryable {
  function toRequest(query: Query, options: QueryOptions = {}): QueryRequest {
    checkOptionNames(options, QUERY_OPTIONS);
    return toQueryRequest(query, options, database);
  }

  function ask<Name extends 'query' | 'serialize' | 'explain'>(
    name: Name,
    query: Query,
    options?: QueryOptions,
  ): Promise<ResponseOf<Name>> {
    return channel.run((call) => {
      const request = toRequest(query, options);
      return send(call, name, request as RequestOf<Name>, toCallOptions(request, options));
    });
  }

  return {
    query: async (query, options) => reviveItems(await ask('query', query, options)),
    serialize: (query, options) => ask('serialize', query, options),
    explain: (query, options) => ask('explain', query, options),
    iterate(query, options) {
      const request = toRequest(query, options);
      return iterate(channel, request, toCallOptions(request, options));
    },
    live: (query, listener, options = {}) =>
      subscriptions.live(toRequest(query, options), listener, options),
  };
}
