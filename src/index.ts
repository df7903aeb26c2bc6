import type { Edition } from './client/extensions/extension.js';
import { openEdition } from './client/open.js';
import type { OpenOptions, Store } from './client/types.js';

export * from './client/api.js';

const STANDARD: Edition = {
  includes: `archives commands csv fulltext hashes helpers html http jobs json repo results
    stemmers views xquery4`.split(/\s+/),
  script: () => import('virtual:worker/standard'),
  inProcess: () => import('./standard-extensions.js'),
};

/** Starts the worker and opens a store, whose data lives in IndexedDB. */
export function open(options: OpenOptions = {}): Promise<Store> {
  return openEdition(STANDARD, options);
}
