import { expect, it } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { fixture, loadDump, takeDump } from './dumps.js';
import { exceedQuota } from './quota.js';
import { StoreTab } from './tabs.js';

const browser = useBrowser({
  routes: {
    '/stall.js': `const { createIndex } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.createIndex = function (...args) {
        const spin = () => (this.count().onsuccess = spin);
        const index = createIndex.apply(this, args);
        index.count().onsuccess = () => console.log('upgrading');
        spin();
        return index;
      };`,
    '/stalling-worker.js': `import '/stall.js'; import '/xylite/worker.js';`,
    '/refuse.js': `const { createIndex } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.createIndex = function (...args) {
        return self.hasRoom ? createIndex.apply(this, args) : this.transaction.abort();
      };`,
    '/refused-worker.js': `import '/refuse.js'; import '/xylite/worker.js';`,
  },
});

const STATE = `db:list(), db:list('shop'), count(db:open('large')//b)`;
const STORED = 'large\nshop\nbooks/b.xml\nnote.xml\nlogo.png\nvalue\n4999';

async function dumpOf(name: string): Promise<{ version: number; records: unknown[] }> {
  const { version, stores } = JSON.parse(await (await browser.openTab()).evaluate(takeDump, name));
  return { version, records: stores.map(({ records }: any) => records) };
}

async function loadFormat1(name: string) {
  const page = await browser.openTab();
  await page.evaluate(loadDump, { name, dump: fixture('format-1') });
  return { page, before: await dumpOf(name) };
}

it('leaves format 1 as it was when the browser is killed during the upgrade', async () => {
  const { page, before } = await loadFormat1('killed');
  const upgrading = page.waitForEvent('console', (message) => message.text() === 'upgrading');
  await page.evaluate(() => {
    const worker = () => new Worker('/stalling-worker.js', { type: 'module' });
    void xylite.open({ name: 'killed', worker });
  });
  await upgrading;
  await browser.chromium.killAndRestart();
  expect(await dumpOf('killed')).toEqual({ ...before, version: 1 });
  expect(await (await StoreTab.open(browser, 'killed')).query(STATE)).toBe(STORED);
  expect(await dumpOf('killed')).toEqual({ ...before, version: 2 });
});

it('upgrades a store that is over its quota, and deletes from it', async () => {
  const { before } = await loadFormat1('full');
  const lift = await exceedQuota(browser);
  const tab = await StoreTab.open(browser, 'full');
  expect(await tab.query(STATE)).toBe(STORED);
  expect(await dumpOf('full')).toEqual({ ...before, version: 2 });
  expect(await tab.query(`db:add('shop', <n/>, 'n.xml')`)).toMatch(/^xylite:quota/);
  expect(await tab.query(`db:delete('shop', 'note.xml'), db:delete('large', '')`)).toBe('');
  expect(await (await StoreTab.open(browser, 'full')).query(STATE)).toBe(
    'large\nshop\nbooks/b.xml\nlogo.png\nvalue\n0',
  );
  await lift();
});

it('reads and drops in format 1 while the browser has no room even for the upgrade', async () => {
  const { page } = await loadFormat1('refused');
  const store = await page.evaluateHandle(() => {
    const worker = () => new Worker('/refused-worker.js', { type: 'module' });
    return xylite.open({ name: 'refused', worker });
  });
  const query = (text: string) =>
    store.evaluate((store, text) => store.serialize(text).catch(({ code }) => code), text);
  expect(await query(STATE)).toBe(STORED);
  expect(await query(`db:create('new')`)).toBe('xylite:quota');
  expect([await query(`db:drop('large')`), (await dumpOf('refused')).version]).toEqual(['', 1]);
  await page.workers()[0].evaluate(() => void Object.assign(self, { hasRoom: true }));
  expect([await query(`db:create('new')`), (await dumpOf('refused')).version]).toEqual(['', 2]);
  expect(await query('db:list()')).toBe('new\nshop');
});

it('lets a format 1 connection finish its commit, and then shuts it out', async () => {
  const { page } = await loadFormat1('shared');
  // As the first release does it: close on `versionchange`, and open version 1 again.
  const former = await page.evaluateHandle(async () => {
    const request = indexedDB.open('shared', 1);
    await new Promise((resolve) => (request.onsuccess = resolve));
    const catalog = request.result.transaction('catalog', 'readwrite').objectStore('catalog');
    let isAsked = false;
    const spin = () => (isAsked ? catalog.delete('large') : (catalog.count().onsuccess = spin));
    spin();
    const refusal = new Promise((resolve) => {
      request.result.onversionchange = () => {
        isAsked = true;
        request.result.close();
        const again = indexedDB.open('shared', 1);
        again.onsuccess = again.onerror = () => resolve(again.error?.name);
      };
    });
    return { refusal };
  });
  expect(await (await StoreTab.open(browser, 'shared')).query('db:list()')).toBe('shop');
  expect(await former.evaluate(({ refusal }) => refusal)).toBe('VersionError');
});

it("does not upgrade another program's database of the same name", async () => {
  const page = await browser.openTab();
  const dump = JSON.stringify({ version: 1, stores: [{ name: 'head', records: [[1, 2]] }] });
  await page.evaluate(loadDump, { name: 'foreign', dump });
  await expect(StoreTab.open(browser, 'foreign')).rejects.toThrow(/not a Xylite store/);
  expect(await dumpOf('foreign')).toEqual({ version: 1, records: [[[1, 2]]] });
});
