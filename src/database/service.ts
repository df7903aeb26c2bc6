import { XyliteError } from '../errors/xylite-error.js';
import { asXyliteError } from '../xquery/context/guarded.js';
import { backupCalls } from './calls/backups.js';
import { extensionCalls, useExtension } from './calls/extensions.js';
import { feedCalls } from './calls/feed.js';
import { queryCalls } from './calls/queries.js';
import { resourceCalls } from './calls/resources.js';
import { storeCalls } from './calls/store.js';
import { uploadCalls } from './calls/uploads.js';
import { writeCalls } from './calls/writes.js';
import type { Handlers } from './host/extension.js';
import { Host, type Platform } from './host/host.js';
import type { Service, ServiceEvent, ServiceOptions } from './protocol/calls.js';

/** To add a call, declare it in `Calls` and give it a handler here or in an extension. */
const handlers: Partial<Handlers> = {
  ...queryCalls,
  ...resourceCalls,
  ...uploadCalls,
  ...feedCalls,
  ...writeCalls,
  ...backupCalls,
  ...storeCalls,
  ...extensionCalls,
};

export async function openService(
  options: ServiceOptions,
  emit: (event: ServiceEvent) => void,
  platform: Platform = {},
): Promise<Service> {
  const host = new Host(options, emit, platform);
  try {
    await host.cache.refresh();
    await host.extensions.install(platform.extensions ?? []);
  } catch (error) {
    await host.close();
    throw error;
  }
  for (const source of options.extensions ?? []) {
    // It has started before. If it does not now, whatever needs it says why.
    await useExtension(host, source).catch(() => undefined);
  }
  let isClosed = false;
  return {
    async call(name, request, control = {}) {
      if (isClosed) throw new XyliteError('xylite:closed', 'The store has been closed.');
      isClosed = name === 'close';
      host.live.noteCall();
      try {
        const handler = handlers[name] ?? host.extensions.handlerOf(name);
        return await handler(host, request, control);
      } catch (error) {
        throw asXyliteError(error);
      }
    },
  };
}
