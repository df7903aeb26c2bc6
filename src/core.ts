import type { Edition } from './client/extensions/extension.js';
import { openEdition } from './client/open.js';
import type { OpenOptions, Store } from './client/types.js';

export * from './client/api.js';

const CORE: Edition = {
  includes: [],
  script: () => import('virtual:worker/core'),
  inProcess: () => Promise.resolve({}),
};

/** Starts the worker and opens a store that has only the extensions which the options name. */
export function open(options: OpenOptions = {}): Promise<Store> {
  return openEdition(CORE, options);
}
