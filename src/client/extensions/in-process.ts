import type { WorkerExtension } from '../../database/host/extension.js';
import { openService } from '../../database/service.js';
import { Dispatcher } from '../link/dispatcher.js';
import type { Connection, ConnectionListener } from '../link/messages.js';
import type { BundledExtension, Edition } from './extension.js';

type ConnectInProcess = (
  listener: ConnectionListener,
  included: unknown,
  others: ReadonlyMap<string, BundledExtension>,
  storage: Edition['disk'],
) => Connection;

/**
 * Runs the database on the caller's thread, for Node. What it gives out is cloned as if it came
 * from a worker, so that the caller cannot change stored bytes through it.
 */
export const connectInProcess: ConnectInProcess | undefined = (
  listener,
  included,
  others,
  storage,
) => {
  const platform = {
    storage,
    extensions: included as WorkerExtension[] | undefined,
    findExtension: async (name: string) =>
      (await others.get(name)?.inProcess())?.default as WorkerExtension | undefined,
  };
  const dispatcher = new Dispatcher(
    (options, emit) => openService(options, emit, platform),
    (notice) => {
      const copy = structuredClone(notice);
      // Listeners must not run in the middle of a query.
      queueMicrotask(() => listener.onNotice(copy));
    },
  );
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
