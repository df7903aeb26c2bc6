import { expect, it } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { COUNTER, CREATE_COUNTER, INCREMENT, StoreTab } from './tabs.js';

const browser = useEveryBrowser();

/** A tab that tells no other of itself, so that only storage can stop their stale commits. */
async function openSilent(name: string): Promise<StoreTab> {
  const tab = await StoreTab.open(browser, name);
  await tab.worker.evaluate(() => void (BroadcastChannel.prototype.postMessage = () => {}));
  return tab;
}

/** Has the tab keep its hold, and so make its next commit without a look at the store. */
function keepHold({ worker }: StoreTab): Promise<void> {
  return worker.evaluate(() => {
    const { setTimeout } = self;
    const unlessHold = (work: () => void, time: number) => time === 100 || setTimeout(work, time);
    Object.assign(self, { setTimeout: unlessHold });
  });
}

// In the others a commit needs its tab until it ends.
if (browser.name === 'chromium')
  it('reads and writes beside a tab frozen in a commit', async () => {
    const [frozen, other] = [await openSilent('frozen'), await openSilent('frozen')];
    await frozen.query(CREATE_COUNTER);
    await frozen.worker.evaluate(() => {
      const { get } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.get = function (key) {
        const request = get.call(this, key);
        if (this.transaction.mode === 'readonly') return request;
        request.addEventListener('success', () => {
          postMessage('frozen');
          const { buffer } = new WebAssembly.Memory({ shared: true, initial: 1, maximum: 1 });
          Atomics.wait(new Int32Array(buffer), 0, 0, 60_000);
        });
        return request;
      };
    });
    await frozen.page.evaluate(
      (text) =>
        new Promise<void>((resolve) => {
          const worker: Worker = Reflect.get(self, 'reachableWorker');
          worker.addEventListener('message', ({ data }) => data === 'frozen' && resolve());
          void openedStore.query(text);
        }),
      INCREMENT,
    );
    expect(await other.query(COUNTER)).toBe('1');
    expect([await other.query(INCREMENT), await other.query(COUNTER)]).toEqual(['', '2']);
  });

it.each([1, 40])('refuses a commit that is %i revisions behind', async (behind) => {
  const other = await openSilent(`behind-${behind}`);
  const stale = await openSilent(other.name);
  await keepHold(stale);
  await stale.query(CREATE_COUNTER);
  for (let count = 0; count < behind; count++) await other.query(INCREMENT);
  expect(await stale.query(INCREMENT)).toBe('');
  const fresh = await StoreTab.open(browser, other.name);
  expect(await fresh.query(COUNTER)).toBe(String(behind + 1));
});

it('saves no edit into a store that was deleted since the last commit', async () => {
  const tab = await openSilent('deleted');
  await keepHold(tab);
  await tab.query(CREATE_COUNTER);
  await tab.page.evaluate(
    () =>
      new Promise<void>((done) => (indexedDB.deleteDatabase('deleted').onsuccess = () => done())),
  );
  expect(await tab.query(INCREMENT)).toMatch(/^db:open/);
  expect(await tab.chunks()).toEqual([]);
});
