import { XyliteError } from '../errors/xylite-error.js';
import { asXyliteError } from '../xquery/context/guarded.js';
import { backupCalls } from './calls/backups.js';
import { queryCalls } from './calls/queries.js';
import { resourceCalls } from './calls/resources.js';
import { storeCalls } from './calls/store.js';
import { uploadCalls } from './calls/uploads.js';
import { Host } from './host/host.js';
import type { Calls, Control, OpenService, RequestOf, ResponseOf } from './protocol/calls.js';
import { searchCalls } from '../extensions/fulltext/search.js';
import { view } from '../extensions/views/view-calls.js';

export type Handler<Name extends keyof Calls> = (
  host: Host,
  request: RequestOf<Name>,
  control: Control,
) => ResponseOf<Name> | Promise<ResponseOf<Name>>;

export type Handlers = { readonly [Name in keyof Calls]: Handler<Name> };

/** To add a call, declare it in `Calls` and give it a handler here. */
const handlers: Handlers = {
  ...queryCalls,
  ...resourceCalls,
  ...uploadCalls,
  ...backupCalls,
  ...storeCalls,
  ...searchCalls,
  view,
};

export const openService: OpenService = async (options, emit, platform = {}) => {
  const host = new Host(options, emit, platform);
  try {
    await host.cache.refresh();
  } catch (error) {
    await host.close();
    throw error;
  }
  host.jobs.startServices();
  let isClosed = false;
  return {
    async call(name, request, control = {}) {
      if (isClosed) throw new XyliteError('xylite:closed', 'The store has been closed.');
      isClosed = name === 'close';
      host.live.noteCall();
      try {
        return await handlers[name](host, request, control);
      } catch (error) {
        throw asXyliteError(error);
      }
    },
  };
};
