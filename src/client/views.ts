import type { ViewRequestOf, ViewRequests, ViewResponseOf } from '../database/protocol/views.js';
import { toQueryRequest } from './queries.js';
import type { Channel } from './channel.js';
import type { QueryOptions } from './types.js';

export type * from '../database/protocol/views.js';

/** A set of linked views. The worker keeps its result, selection and filter until `close`. */
export interface Views {
  request<Name extends keyof ViewRequests>(
    name: Name,
    request: ViewRequestOf<Name>,
    options?: QueryOptions & { database?: string },
  ): Promise<ViewResponseOf<Name>>;
}

let created = 0;

export function createViews(channel: Channel): Views {
  const views = ++created;
  return {
    request: (name, request, options = {}) =>
      channel.run((call) => {
        const settings = toQueryRequest('', options, options.database);
        return call('view', { ...settings, views, name, request }, options) as Promise<never>;
      }),
  };
}
