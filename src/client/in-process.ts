import { openService } from '../database/service.js';
import { Dispatcher } from './link/dispatcher.js';
import type { Connect } from './link/messages.js';

/**
 * Runs the database on the caller's thread, for Node. What it gives out is cloned as if it came
 * from a worker, so that the caller cannot change stored bytes through it.
 */
export const connectInProcess: Connect | undefined = async (listener) => {
  const dispatcher = new Dispatcher(openService, (notice) => {
    const copy = structuredClone(notice);
    // Listeners must not run in the middle of a query.
    queueMicrotask(() => listener.onNotice(copy));
  });
  return {
    endpoint: {
      // Nothing can raise a flag while a query holds the only thread.
      open: (options) => dispatcher.open(options),
      call: async (envelope) => structuredClone(await dispatcher.call(envelope)),
      cancel: (id) => dispatcher.cancel(id),
      allowCommit: (id) => dispatcher.allowCommit(id),
    },
    end() {},
  };
};
