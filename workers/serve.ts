import { expose } from 'comlink';
import { Dispatcher } from '../src/client/link/dispatcher.js';
import { HELLO, type Notice } from '../src/client/link/messages.js';
import { openService } from '../src/database/service.js';

function post(notice: Notice): void {
  postMessage(notice);
}

function sayReady(): void {
  post({ notice: 'ready', version: XYLITE_VERSION });
}

// A registered module could close the worker, and no event would tell the page.
const closeWorker = self.close.bind(self);
self.close = () => {
  post({ notice: 'exiting' });
  closeWorker();
};

expose(new Dispatcher(openService, post));
addEventListener('message', ({ data }) => {
  if (data === HELLO) sayReady();
});
sayReady();
