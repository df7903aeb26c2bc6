/** A worker can end at any moment, and must leave nothing behind that keeps others from writing. */
import { expect, it } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { ENDLESS } from '../client/page-helpers.js';
import { COUNTER, CREATE_COUNTER, INCREMENT, StoreTab } from './tabs.js';

const browser = useEveryBrowser();

async function startEndlessQuery(name: string): Promise<StoreTab> {
  const tab = await StoreTab.open(browser, name);
  await tab.query(CREATE_COUNTER);
  await tab.page.evaluate(async (endless) => {
    // Until the lease has run out, a query reads nothing from IndexedDB.
    await new Promise((resume) => setTimeout(resume, 50));
    const isRunning = new Promise((resume) => openedStore.on('trace', resume));
    openedStore.query(`if (trace(db:exists('db'))) then ${endless} else ()`).catch(() => {});
    await isRunning;
  }, ENDLESS);
  return tab;
}

it('writes after a reload in the middle of a long query', async () => {
  const { page } = await startEndlessQuery('reloaded');
  await page.reload();
  const next = await StoreTab.open(browser, 'reloaded');
  expect([await next.query(INCREMENT), await next.query(COUNTER)]).toEqual(['', '1']);
});

it('writes while a tab that knew of no other is in a long query', async () => {
  await startEndlessQuery('busy');
  const other = await StoreTab.open(browser, 'busy');
  expect([await other.query(INCREMENT), await other.query(COUNTER)]).toEqual(['', '1']);
});

it('writes after a worker has ended between the requests of a write and their answers', async () => {
  const tab = await StoreTab.open(browser, 'writing');
  await tab.query(CREATE_COUNTER);
  await tab.worker.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      queueMicrotask(() => {
        postMessage('stuck');
        for (;;);
      });
      return put.apply(this, args);
    };
  });
  await tab.page.evaluate(async (increment) => {
    const worker: Worker = Reflect.get(self, 'reachableWorker');
    worker.addEventListener('message', ({ data }) => data === 'stuck' && worker.terminate());
    await openedStore.query(increment).catch(() => {});
  }, INCREMENT);
  const before = Number(await tab.query(COUNTER));
  expect([await tab.query(INCREMENT), await tab.query(COUNTER)]).toEqual(['', `${before + 1}`]);
});
