import { expect, it } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { COUNTER, CREATE_COUNTER, INCREMENT, StoreTab } from './tabs.js';

const browser = useEveryBrowser();

async function openTabs(name: string, count: number): Promise<StoreTab[]> {
  const tabs = await Promise.all(Array.from({ length: count }, () => StoreTab.open(browser, name)));
  await tabs[0].query(CREATE_COUNTER);
  return tabs;
}

function silence({ worker }: StoreTab): Promise<void> {
  return worker.evaluate(() => void (BroadcastChannel.prototype.postMessage = () => {}));
}

function watch({ page }: StoreTab, text: string): () => Promise<unknown[]> {
  const started = page.evaluateHandle((text) => {
    const results: unknown[] = [];
    openedStore.live(text, ([result]) => results.push(result));
    return results;
  }, text);
  return async () => (await started).jsonValue();
}

it.each(['with', 'without'])('counts to 300 in three tabs, %s locks and messages', async (mode) => {
  const tabs = await openTabs(`counter-${mode}`, 3);
  for (const tab of mode === 'with' ? [] : tabs) {
    await tab.worker.evaluate(
      () => Object.defineProperty(navigator, 'locks', { value: undefined }) && 0,
    );
    await silence(tab);
  }
  const count = ({ page }: StoreTab) =>
    page.evaluate(async (text) => {
      for (let step = 0; step < 100; step++) await openedStore.query(text);
    }, INCREMENT);
  await Promise.all(tabs.map(count));
  for (const tab of tabs) expect(await tab.query(COUNTER)).toBe('300');
});

it('loses no update when transactions of several tabs read and then write', async () => {
  const tabs = await openTabs('transactions', 2);
  const count = ({ page }: StoreTab) =>
    page.evaluate(async () => {
      for (let step = 0; step < 20; step++) {
        await openedStore.transaction(async (tx) => {
          const [before] = await tx.db('db').query<number>('number(/n)');
          await tx.db('db').put('n.xml', `<n>${before + 1}</n>`);
        });
      }
    });
  await Promise.all(tabs.map(count));
  expect(await tabs[0].query(COUNTER)).toBe('40');
});

it("fires live queries and change events for another tab's commit", async () => {
  const [writer, reader] = await openTabs('live', 2);
  const results = watch(reader, COUNTER);
  await expect.poll(results).toEqual(['0']);
  const heard = await reader.page.evaluateHandle(async () => {
    const changes: unknown[] = [];
    openedStore.on('change', (change) => changes.push(change));
    // Calls keep their order, so the worker has the subscription once this is answered.
    await openedStore.query('1');
    return changes;
  });
  await writer.query(INCREMENT);
  await expect
    .poll(() => heard.jsonValue())
    .toEqual([{ database: 'db', path: 'n.xml', kind: 'update' }]);
  await expect.poll(results).toEqual(['0', '1']);
});

it('shows current data, also in a live query, to a tab that has missed the messages', async () => {
  const [writer, reader] = await openTabs('missed', 2);
  await silence(writer);
  expect(await reader.query(COUNTER)).toBe('0');
  await writer.query(INCREMENT);
  expect(await reader.query(COUNTER)).toBe('1');
  const results = watch(reader, COUNTER);
  await expect.poll(results).toEqual(['1']);
  await writer.query(INCREMENT);
  await expect.poll(results).toEqual(['1', '2']);
});

it('shares one read among a run of calls', async () => {
  const [reader] = await openTabs('sharing', 1);
  const transactions = await reader.worker.evaluateHandle(() => {
    // Clocks that hardly move, so that the run is a quick one on any machine.
    for (const clock of [performance, Date]) {
      let time = clock.now() + 1000;
      clock.now = () => (time += 0.001);
    }
    const made = { count: 0 };
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      made.count++;
      return transaction.apply(this, args);
    };
    return made;
  });
  for (let call = 0; call < 10; call++) expect(await reader.query(COUNTER)).toBe('0');
  expect(await transactions.jsonValue()).toEqual({ count: 1 });
});

it("sees each of another's commits at once, in the middle of a run of calls", async () => {
  const [reader] = await openTabs('lease', 1);
  const seen = await reader.page.evaluate(
    async ({ increment, counter }) => {
      const writer = await xylite.open({ name: 'lease', durability: 'relaxed' });
      const read = async () => Number(await openedStore.serialize(counter));
      const seen: number[] = [];
      for (let round = 0; round < 20; round++) {
        // Long enough to win the lease back, and going on while the writer commits.
        for (let count = 0; count < 80; count++) await read();
        let isAcknowledged = false;
        void writer.query(increment).then(() => (isAcknowledged = true));
        while (!isAcknowledged) await read();
        seen.push(await read());
      }
      return seen;
    },
    { increment: INCREMENT, counter: COUNTER },
  );
  expect(seen).toEqual(Array.from({ length: 20 }, (_, round) => round + 1));
});

it('holds nothing while idle, and writes although another tab never gives back the lock', async () => {
  const [writer, stuck] = await openTabs('lock', 2);
  await stuck.query(INCREMENT);
  await stuck.page.evaluate(() => {
    const held = (resolve: (value?: unknown) => void) => new Promise(() => resolve());
    return new Promise(
      (resolve) => void navigator.locks.request('xylite:lock', () => held(resolve)).catch(() => {}),
    );
  });
  expect(await writer.query(INCREMENT)).toBe('');
  expect(await stuck.query(COUNTER)).toBe('2');
});

it('reports a transaction of another tab that never ends, and stores nothing late', async () => {
  const [tab] = await openTabs('stalled', 1);
  await tab.worker.evaluate(() => {
    const { setInterval } = self;
    Object.assign(self, { setInterval: (work: () => void) => setInterval(work, 20) });
  });
  // Right after a commit of its own, it would request the next one whole, beyond recall.
  await expect
    .poll(() => tab.page.evaluate(async () => (await navigator.locks.query()).held))
    .toEqual([]);
  const stall = await tab.page.evaluateHandle(async () => {
    const request = indexedDB.open('stalled');
    await new Promise((resolve) => (request.onsuccess = resolve));
    const head = request.result.transaction('head', 'readwrite').objectStore('head');
    const state = { goesOn: true };
    const spin = () => state.goesOn && (head.count().onsuccess = spin);
    spin();
    return state;
  });
  expect(await tab.query(INCREMENT)).toMatch(/^xylite:blocked/);
  await stall.evaluate((state) => (state.goesOn = false));
  expect(await (await StoreTab.open(browser, 'stalled')).query(COUNTER)).toBe('0');
});
