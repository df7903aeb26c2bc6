import { expect, it } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { takeDump } from './dumps.js';
import { exceedQuota } from './quota.js';
import { StoreTab } from './tabs.js';

const browser = useBrowser();

const LARGE = `<a>{ (1 to 10000) ! <b>{ . }</b> }</a>`;
const LIST = `string-join(sort(db:list('db')), ' ')`;
const ALL = 'a.xml b.xml c.bin c.xml dir/d.bin dir/d.xml dir/large.xml large.xml'.split(' ');

async function fill(name: string): Promise<void> {
  const tab = await StoreTab.open(browser, name);
  for (const text of [
    `db:create('db', (<a/>, <b/>, <c/>, <d/>), ('a.xml', 'b.xml', 'c.xml', 'dir/d.xml'))`,
    `db:create('spare', <s/>, 's.xml'), db:create('other', (<o/>, <p/>), ('o.xml', 'p.xml'))`,
    `('large.xml', 'dir/large.xml') ! db:add('db', ${LARGE}, .)`,
    `('c.bin', 'dir/d.bin') ! db:store('db', ., string-join((1 to 20000) ! 'bytes'))`,
    // So that the log has edits of tables that will be gone.
    `db:open('db')/* ! (insert node <edited/> into .)`,
  ]) {
    expect(await tab.query(text), text).toBe('');
  }
  await tab.page.close();
}

async function storedBytes(tab: StoreTab): Promise<number> {
  return (await tab.chunks()).reduce((sum, { bytes }) => sum + bytes, 0);
}

/** The tombstones that the checkpoints spell out. */
async function tombstones({ page, name }: StoreTab): Promise<string[]> {
  const { stores } = JSON.parse(await page.evaluate(takeDump, name));
  return stores
    .find(({ name }: any) => name === 'chunks')
    .records.map(([, { bytes }]: any) => Buffer.from(bytes.base64, 'base64').toString())
    .filter((text: string) => text.startsWith('{"'))
    .flatMap((text: string) => JSON.parse(text).steps)
    .flatMap(({ history }: any) => history?.tombstones ?? [])
    .map(([path]: string[]) => path)
    .sort();
}

it('deletes resources of every kind, frees their room, and logs that once there is room', async () => {
  await fill('full');
  const lift = await exceedQuota(browser);
  const [tab, other] = [await StoreTab.open(browser, 'full'), await StoreTab.open(browser, 'full')];
  expect(await other.query(LIST)).toBe(ALL.join(' '));
  const byCall = (path: string) =>
    tab.page.evaluate((path) => openedStore.db('db').delete(path), path);
  const byQuery = async (path: string) =>
    expect(await other.query(`db:delete('db', '${path}')`)).toBe('');
  const byCommand = (path: string) =>
    tab.page.evaluate((path) => openedStore.execute(`OPEN db; DELETE ${path}`), path);

  let left = ALL;
  for (const [remove, path, freed] of [
    [byCall, 'a.xml', 0],
    [byQuery, 'large.xml', 100_000],
    [byCommand, 'c.bin', 100_000],
    [byCall, 'dir', 200_000],
  ] as const) {
    const before = await storedBytes(tab);
    await remove(path);
    expect(before - (await storedBytes(tab)), path).toBeGreaterThanOrEqual(freed);
    left = left.filter((each) => !each.startsWith(path));
    for (const reader of [tab, other, await StoreTab.open(browser, 'full')]) {
      expect(await reader.query(LIST)).toBe(left.join(' '));
    }
  }

  // Nothing else gets in beside a deletion.
  for (const write of [`db:add('db', <n/>, 'n.xml')`, `db:alter('spare', 'renamed')`]) {
    expect(await tab.query(`db:delete('db', 'b.xml'), ${write}`)).toMatch(/^xylite:quota/);
  }
  expect(
    await tab.query(`db:delete('db', 'c.xml'), db:delete('other', 'o.xml'), db:drop('spare')`),
  ).toBe('');
  const state = `db:list(), db:open('db'), db:open('other')`;
  const expected = 'db\nother\n<b><edited/></b>\n<p/>';
  expect(await other.query(state)).toBe(expected);

  await lift();
  await browser.chromium.restart();
  const later = await StoreTab.open(browser, 'full');
  expect(await later.query(state)).toBe(expected);
  // A commit to one database moves the deletions of all into their logs.
  expect(await later.query(`db:optimize('other')`)).toBe('');
  const names = await later.page.evaluate(() => indexedDB.databases());
  expect(names.map(({ name }) => name)).toEqual(['full']);
  const last = await StoreTab.open(browser, 'full');
  expect(await last.query(state)).toBe(expected);
  expect(await last.query(`db:optimize('db')`)).toBe('');
  expect(await tombstones(last)).toEqual([...ALL.filter((path) => path !== 'b.xml'), 'o.xml']);
});

it.each(['before', 'after'])(
  'deletes all or nothing when the browser is killed %s the deletion is noted',
  async (when) => {
    const name = `killed-${when}`;
    await fill(name);
    await exceedQuota(browser);
    const tab = await StoreTab.open(browser, name);
    await tab.worker.evaluate((when) => {
      const { createObjectStore, transaction } = IDBDatabase.prototype;
      let isNoting = false;
      const halt = () => {
        console.log('halted');
        const { buffer } = new WebAssembly.Memory({ shared: true, initial: 1, maximum: 1 });
        Atomics.wait(new Int32Array(buffer), 0, 0);
      };
      IDBDatabase.prototype.createObjectStore = function (...args) {
        const created = createObjectStore.apply(this, args);
        isNoting = true;
        if (when === 'before') halt();
        return created;
      };
      IDBDatabase.prototype.transaction = function (...args) {
        if (isNoting) halt();
        return transaction.apply(this, args);
      };
    }, when);
    const halted = tab.page.waitForEvent('console');
    tab.query(`db:delete('db', 'dir')`).catch(() => {});
    await halted;
    await browser.chromium.killAndRestart();

    const left = ALL.filter((path) => when === 'before' || !path.startsWith('dir')).join(' ');
    const later = await StoreTab.open(browser, name);
    const before = await storedBytes(later);
    expect(await later.query(LIST)).toBe(left);
    expect(await later.query(`db:drop('spare')`)).toBe('');
    expect(await (await StoreTab.open(browser, name)).query(LIST)).toBe(left);
    expect(before - (await storedBytes(later)) > 200_000).toBe(when === 'after');
  },
);

it('refuses the commit of a tab that has missed a deletion over the quota', async () => {
  await fill('missed');
  const full = await StoreTab.open(browser, 'missed');
  await full.worker.evaluate(() => {
    // Hearing of no other tab, the next one takes the store for unchanged until it commits.
    BroadcastChannel.prototype.postMessage = () => {};
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('Full.', 'QuotaExceededError');
    };
  });
  const stale = await StoreTab.open(browser, 'missed');
  const edit = `insert node <late/> into exactly-one(db:open('db', 'large.xml'))/a`;
  expect(await stale.query(edit)).toBe('');
  expect(await full.query(`db:delete('db', 'large.xml')`)).toBe('');
  expect(await stale.query(edit)).toMatch(/FORG0005/);
  expect(await (await StoreTab.open(browser, 'missed')).query(`count(db:open('db'))`)).toBe('5');
});
