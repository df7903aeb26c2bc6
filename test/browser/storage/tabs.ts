import type { Page, Worker } from 'playwright';
import type { OpenOptions, Store } from '../../../src/index.js';
import type { TestBrowser } from '../../support/browser.js';
import { type AnyBrowser, Tab } from '../../support/every-browser.js';
import type { Realm } from '../../support/drivers/realm.js';

export type Browser = TestBrowser | AnyBrowser;

declare global {
  /** On a tab from `StoreTab.open`: its open store. */
  const openedStore: Store;
}

/** A chunk as IndexedDB has it. */
export interface RawChunk {
  key: [string, number, number];
  bytes: number;
  isBuffer: boolean;
}

/** A tab with an open store, its worker, and ways around the store to IndexedDB itself. */
export class StoreTab<Kind extends Browser = Browser> {
  /** With `useBrowser`: uncaught errors and unhandled rejections, of the page and of the worker. */
  readonly problems: string[] = [];

  private constructor(
    readonly browser: Kind,
    readonly page: Kind extends AnyBrowser ? Tab : Page,
    readonly name: string,
  ) {
    if (!(page instanceof Tab)) page.on('pageerror', (error) => this.problems.push(String(error)));
  }

  static async open<Kind extends Browser>(browser: Kind, name: string, options: OpenOptions = {}) {
    const tab = new StoreTab(browser, await browser.openTab(), name);
    if (tab.page instanceof Tab) await tab.page.prepareWorker();
    await tab.page.evaluate(
      async (options) => {
        const worker = Reflect.get(self, 'startReachableWorker');
        Object.assign(globalThis, { openedStore: await xylite.open({ worker, ...options }) });
      },
      { name, ...options },
    );
    return tab;
  }

  get worker(): Kind extends AnyBrowser ? Realm : Worker {
    return this.page instanceof Tab ? this.page.worker : this.page.workers()[0];
  }

  /** The serialized result, or the error's code and message. */
  query(text: string): Promise<string> {
    return this.page.evaluate(
      (text) => openedStore.serialize(text).catch((error) => `${error.code}: ${error.message}`),
      text,
    );
  }

  chunks(): Promise<RawChunk[]> {
    return this.page.evaluate(async (name) => {
      const result = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(indexedDB.open(name));
      const transaction = database.transaction('chunks');
      const chunks = transaction.objectStore('chunks');
      const [keys, values] = await Promise.all([
        result(chunks.getAllKeys()),
        result(chunks.getAll()),
        // Until then the connection would stay open, and block an upgrade.
        new Promise((resolve) => (transaction.oncomplete = resolve)),
      ]);
      database.close();
      return values.map(({ bytes }, index) => ({
        key: keys[index] as RawChunk['key'],
        bytes: bytes.byteLength,
        isBuffer: bytes instanceof ArrayBuffer,
      }));
    }, this.name);
  }

  damage(key: RawChunk['key'], how: 'flip a bit' | 'delete'): Promise<unknown> {
    return this.page.evaluate(
      async ({ name, key, how }) => {
        const result = <T>(request: IDBRequest<T>) =>
          new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
        const database = await result(indexedDB.open(name));
        const chunks = database.transaction('chunks', 'readwrite').objectStore('chunks');
        const chunk = await result(chunks.get(key));
        new Uint8Array(chunk.bytes)[chunk.bytes.byteLength >> 1] ^= 1;
        await result<unknown>(
          (how === 'delete' ? chunks.delete(key) : chunks.put(chunk, key)) as IDBRequest,
        );
        database.close();
      },
      { name: this.name, key, how },
    );
  }
}

export const CREATE_COUNTER = `db:create('db', <n>0</n>, 'n.xml')`;
export const INCREMENT = `let $n := db:open('db')/n return replace value of node $n with $n + 1`;
export const COUNTER = `string(db:open('db'))`;
