import { expose } from 'comlink';
import { Dispatcher, type OpenService } from '../src/client/link/dispatcher.js';
import { HELLO, type Notice } from '../src/client/link/messages.js';
import { openService } from '../src/database/service.js';
import { Linker, type ExtensionModule } from './linker.js';

function post(notice: Notice): void {
  postMessage(notice);
}

function sayReady(): void {
  post({ notice: 'ready', version: XYLITE_VERSION });
}

/** Makes this worker a store's, with these extensions in every store. */
export function serve(builtIn: Readonly<Record<string, ExtensionModule>>): void {
  const linker = new Linker(builtIn);
  const extensions = Object.values(builtIn).map((module) => module.default);
  const open: OpenService = (options, emit, platform) =>
    openService(options, emit, {
      ...platform,
      extensions,
      findExtension: async (name) => linker.find(name)?.default,
    });

  // A registered module could close the worker, and no event would tell the page.
  const closeWorker = self.close.bind(self);
  self.close = () => {
    post({ notice: 'exiting' });
    closeWorker();
  };

  expose(new Dispatcher(open, post));
  addEventListener('message', ({ data }) => {
    if (data === HELLO) sayReady();
  });
  sayReady();
}
