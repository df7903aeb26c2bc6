import { describe, expect, it } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { counters, CREATE_LARGE, openCounter } from './watched-counter.js';
import { COUNTER, CREATE_COUNTER, INCREMENT, StoreTab } from './tabs.js';

const browser = useEveryBrowser({
  routes: {
    '/clear': (_request, response) => response.setHeader('Clear-Site-Data', '"storage"').end(),
    '/deny.js': `Object.defineProperty(self, 'indexedDB', {
      get() { throw new DOMException('Denied.', 'SecurityError'); } });`,
    '/denied-worker.js': `import '/deny.js'; import '/xylite/worker.js';`,
  },
});

describe('a write', () => {
  it.each(['strict', 'relaxed'])(
    'is one %s transaction, complete before it resolves',
    async (mode) => {
      const tab = await openCounter(
        browser,
        `durability-${mode}`,
        mode === 'strict' ? {} : { durability: mode },
      );
      const completed = await tab.worker.evaluateHandle(() => {
        const completed: string[] = [];
        const { transaction } = IDBDatabase.prototype;
        IDBDatabase.prototype.transaction = function (...args) {
          const started = transaction.apply(this, args);
          if (started.mode === 'readwrite') {
            started.addEventListener('complete', () => completed.push(started.durability));
          }
          return started;
        };
        return completed;
      });
      await tab.query(`${INCREMENT}, db:create('other', <a/>, 'a.xml')`);
      expect(await completed.jsonValue()).toEqual([mode]);
      await tab.page.close();
      expect(await (await StoreTab.open(browser, tab.name)).query(COUNTER)).toBe('1');
    },
  );

  it.each([0, 1, 2])('is undone when its request number %i throws', async (failing) => {
    const tab = await openCounter(browser, `throws-${failing}`);
    await tab.worker.evaluate((failing) => {
      const { put } = IDBObjectStore.prototype;
      let calls = 0;
      IDBObjectStore.prototype.put = function (...args) {
        if (calls++ === failing) throw new DOMException('No.', 'DataCloneError');
        return put.apply(this, args);
      };
    }, failing);
    expect(await tab.query(INCREMENT)).toMatch(/^xylite:storage/);
    expect(await counters(tab)).toEqual(['0', '0']);
  });

  it('is undone when one of its requests fails later', async () => {
    const tab = await openCounter(browser, 'request-fails');
    // Adding fails where there is a record already.
    await tab.worker.evaluate(
      () => void (IDBObjectStore.prototype.put = IDBObjectStore.prototype.add),
    );
    expect(await tab.query(INCREMENT)).toMatch(/^xylite:storage.*ConstraintError/);
    expect(await counters(tab)).toEqual(['0', '0']);
  });

  it.each(['before', 'after'])(
    'is stored once when the connection is lost %s its commit',
    async (when) => {
      const tab = await openCounter(browser, `lost-${when}`);
      const losses = await tab.worker.evaluateHandle((when) => {
        const losses = { count: 0 };
        // A write sets `onabort` after its last request, and not every browser gets a `commit()`.
        const original = Object.getOwnPropertyDescriptor(IDBTransaction.prototype, 'onabort')!;
        Object.defineProperty(IDBTransaction.prototype, 'onabort', {
          set(handler) {
            Object.defineProperty(IDBTransaction.prototype, 'onabort', original);
            losses.count++;
            this.onabort = this.oncomplete = handler;
            this.db.close();
            if (when === 'after') return;
            this.commit = () => {};
            this.abort();
          },
        });
        return losses;
      }, when);
      expect(await tab.query(INCREMENT)).toBe('');
      expect(await losses.jsonValue()).toEqual({ count: 1 });
      expect(await counters(tab)).toEqual(['1', '1']);
    },
  );

  it('fails, rather than trying for ever, when every connection is lost', async () => {
    const tab = await openCounter(browser, 'always-lost');
    await tab.worker.evaluate(() => {
      IDBDatabase.prototype.transaction = () => {
        throw new DOMException('The connection is closing.', 'InvalidStateError');
      };
    });
    expect(await tab.query(INCREMENT)).toMatch(/^xylite:storage/);
  });
});

it('stores bounded buffers of exact size, and leaves none behind', async () => {
  const tab = await StoreTab.open(browser, 'chunks');
  await tab.page.evaluate(async () => {
    const bytes = new Uint8Array(9_000_000);
    await openedStore.db('small').put('ten.bin', bytes.subarray(0, 10));
    await openedStore.db('big').put('all.bin', bytes);
  });
  const chunks = await tab.chunks();
  expect(chunks.every(({ isBuffer, bytes }) => isBuffer && bytes <= 2 ** 22)).toBe(true);
  expect(chunks.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(9_002_000);

  await tab.query(`db:drop('small'), db:drop('big'), ${CREATE_COUNTER}`);
  await tab.page.evaluate(
    (text) => Promise.all(Array.from({ length: 1000 }, () => openedStore.query(text))),
    INCREMENT,
  );
  await tab.query(`db:optimize('db')`);
  // A checkpoint and one snapshot.
  expect([await tab.query(COUNTER), (await tab.chunks()).length]).toEqual(['1000', 2]);
  for (let round = 0; round < 5; round++) await tab.query(CREATE_COUNTER);
  await tab.query(`db:drop('db')`);
  expect(await tab.chunks()).toEqual([]);
});

it('names a damaged or missing chunk, wipes nothing, and lets the database be restored or dropped', async () => {
  const tab = await openCounter(browser, 'damaged');
  await tab.query(CREATE_LARGE);
  await tab.query(`db:create-backup('large')`);
  const cases = [
    { record: 1, index: 1, how: 'flip a bit', problem: 'chunk 1 of record 1 does not match' },
    { record: 1, index: 1, how: 'delete', problem: 'chunk 1 of record 1 is missing' },
    { record: 2, index: 0, how: 'delete', problem: 'record 2 is missing' },
  ] as const;
  for (const { record, index, how, problem } of cases) {
    const known = new Set((await tab.chunks()).map(({ key }) => key[0]));
    expect(await tab.query(`db:restore('large')`)).toBe('');
    const [id] = (await tab.chunks()).find(({ key }) => !known.has(key[0]))!.key;
    await tab.damage([id, record, index], how);
    const before = await tab.chunks();
    const fresh = await StoreTab.open(browser, 'damaged');
    expect(await fresh.query(`db:open('large')`)).toMatch(
      new RegExp(`^xylite:damaged.*'large'.*${problem}`),
    );
    expect(await fresh.query(`db:add('large', <c/>, 'c.xml')`)).toMatch(/^xylite:damaged/);
    expect([await fresh.query(COUNTER), await tab.chunks()]).toEqual(['0', before]);
  }
  const fresh = await StoreTab.open(browser, 'damaged');
  expect([await fresh.query(`db:drop('large')`), await fresh.query('db:list()')]).toEqual([
    '',
    'db',
  ]);
});

it('makes way for a newer format, and then refuses it without touching it', async () => {
  const tab = await openCounter(browser, 'newer');
  const before = await tab.chunks();
  const upgrade = await tab.page.evaluate(() => {
    const request = indexedDB.open('newer', 3);
    return new Promise((resolve) => {
      request.onblocked = () => resolve('blocked');
      request.onsuccess = () => resolve(request.result.close() ?? 'done');
    });
  });
  expect(upgrade).toBe('done');
  expect(await tab.query(INCREMENT)).toMatch(/^xylite:version/);
  await expect(StoreTab.open(browser, 'newer')).rejects.toThrow(/newer Xylite/);
  expect(await tab.chunks()).toEqual(before);
});

it("refuses another program's database of the same name", async () => {
  const page = await browser.openTab();
  await page.evaluate(
    () => new Promise((resolve) => (indexedDB.open('foreign').onsuccess = () => resolve(0))),
  );
  await expect(StoreTab.open(browser, 'foreign')).rejects.toThrow(/not a Xylite store/);
});

it('notices cleared site data at the next write, and saves no edit without its document', async () => {
  const tab = await openCounter(browser, 'cleared');
  await tab.page.evaluate(async () => void (await fetch('/clear')));
  expect(await tab.query(INCREMENT)).toMatch(/^db:open/);
  expect(await tab.chunks()).toEqual([]);
  await tab.query(CREATE_COUNTER);
  expect(await counters(tab)).toEqual(['0', '0']);
});

it('fails clearly where IndexedDB is denied, and works in memory there', async () => {
  const page = await browser.openTab();
  const outcomes = await page.evaluate(async () => {
    const worker = () => new Worker('/denied-worker.js', { type: 'module' });
    const refusal = await xylite
      .open({ worker })
      .catch(({ code, message }) => `${code}: ${message}`);
    const inMemory = await xylite.open({ worker, storage: 'memory' });
    await inMemory.db('db').put('a.xml', '<a/>');
    return [refusal, await inMemory.db('db').get('a.xml')];
  });
  expect(outcomes).toEqual([expect.stringMatching(/^xylite:storage.*storage: 'memory'/), '<a/>']);
});

it('reports usage, quota and persistence, and can ask for it', async () => {
  const { page } = await openCounter(browser, 'usage');
  const { usage, quota, persistent, granted } = await page.evaluate(async () => ({
    granted: await openedStore.persist(),
    ...(await openedStore.usage()),
  }));
  expect(usage).toBeGreaterThan(0);
  expect(quota).toBeGreaterThan(usage!);
  expect(persistent).toBe(granted);
});
