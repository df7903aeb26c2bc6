import type { WorkerExtension } from '../../interface/index.js';
import { clientFunctions, mayConnect } from './functions.js';

/** @param reachesAnyHost Whether to pass over the store's option `network`. */
export function clientExtension(reachesAnyHost: boolean): WorkerExtension {
  return {
    name: 'client',
    functions: clientFunctions,
    start: ({ network }) => ({
      prepare: (dynamic) =>
        dynamic.set(mayConnect, (origin) => reachesAnyHost || network.allows(origin)),
    }),
  };
}

export default clientExtension(false);
