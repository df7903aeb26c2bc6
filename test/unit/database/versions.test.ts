import { describe, expect, test } from 'vitest';
import type { Database } from '../../../src/index.js';
import { MemoryStorage } from '../../../src/storage/memory-storage.js';
import { Workspace } from '../../../src/database/workspace/workspace.js';
import { Follower } from './feed.js';
import { largeDocument, outcomeOf, useStores } from './stores.js';
import { Tab } from './tab.js';

const openStore = useStores();
const openShop = async () => (await openStore()).db('shop');

async function changed(database: Database, since: string, prefix?: string) {
  const { changes, complete } = await database.changes({ since, prefix });
  expect(complete).toBe(false);
  return changes.map(({ path, deleted }) => (deleted ? `-${path}` : path));
}

describe('the change feed', () => {
  test('gives the latest change to each path, oldest first', async () => {
    const shop = await openShop();
    for (const path of ['a.xml', 'b.xml', 'in/c.xml', 'inner.xml']) await shop.put(path, '<a/>');
    const { cursor } = await shop.changes();
    expect(await changed(shop, cursor)).toEqual([]);
    await shop.put('inner.xml', largeDocument());
    await shop.delete('b.xml');
    await shop.rename('a.xml', 'in/a.xml');
    await shop.query('insert node <b/> into db:get("shop", "in/c.xml")/a');
    await shop.put('inner.xml', '<b/>');
    const all = ['-b.xml', '-a.xml', 'in/a.xml', 'in/c.xml', 'inner.xml'];
    expect(await changed(shop, cursor)).toEqual(all);
    expect(await changed(shop, cursor, 'in')).toEqual(['in/a.xml', 'in/c.xml']);
  });

  test('is the same in a tab that reads a checkpoint', async () => {
    const storage = new MemoryStorage();
    const first = await Tab.open(storage);
    const database = 'shop';
    for (const path of ['a.xml', 'b.xml', 'c.xml']) await first.put(database, path, '<a/>');
    const { cursor: since } = await first.service.call('changes', { database });
    await first.query('db:delete("shop", "a.xml"), db:put("shop", <b/>, "b.xml")');
    await first.query('db:optimize("shop")');
    const feed = await first.service.call('changes', { database, since });
    expect(feed.changes.map(({ path }) => path)).toEqual(['a.xml', 'b.xml']);
    const second = await Tab.open(storage);
    expect(await second.service.call('changes', { database, since })).toEqual(feed);
  });

  test('lists everything for a cursor that is of no use', async () => {
    const shop = await openShop();
    await shop.put('a.xml', '<a/>');
    const { cursor: beforeRestoring } = await shop.changes();
    await shop.store.createBackup('shop');
    await shop.store.restoreBackup('shop');
    const { cursor: beforeDeleting } = await shop.changes();
    await shop.putAll(Array.from({ length: 1001 }, (_, n) => ({ path: `x/${n}`, input: '<a/>' })));
    await shop.delete('x');
    for (const since of [undefined, 'nonsense', beforeRestoring, beforeDeleting]) {
      const feed = await shop.changes({ since });
      expect(feed).toMatchObject({ complete: true, changes: [{ path: 'a.xml' }] });
    }
  });
});

describe('conditional writes', () => {
  test('succeed only on the version that they name', async () => {
    const shop = await openShop();
    const { version } = await shop.put('a.xml', '<a/>', { ifVersion: null });
    expect(await shop.version('a.xml')).toBe(version);
    expect(await outcomeOf(shop.put('a.xml', '<b/>', { ifVersion: null }))).toBe('xylite:changed');
    const racing = ['<b/>', '<c/>'].map((xml) => shop.put('a.xml', xml, { ifVersion: version }));
    const [won, lost] = await Promise.all(racing.map(outcomeOf));
    expect([won, lost]).toMatchObject([{ path: 'a.xml' }, 'xylite:changed']);
    const streamed = shop.put('a.xml', new Response('<d/>'), { ifVersion: version });
    expect(await outcomeOf(streamed)).toBe('xylite:changed');
    expect(await outcomeOf(shop.delete('a.xml', { ifVersion: version }))).toBe('xylite:changed');
    expect(await shop.get('a.xml')).toBe('<b/>');
    await shop.put('a.xml/below.xml', '<a/>');
    expect(await shop.delete('a.xml', { ifVersion: await shop.version('a.xml') })).toBe(1);
    expect(await shop.list()).toEqual(['a.xml/below.xml']);
  });

  test('are stored together or not at all', async () => {
    const shop = await openShop();
    await shop.put('a.xml', '<a/>');
    const note = { key: 'app/n', data: 1 };
    for (const [bad, code] of [
      [{ path: 'a.xml', content: '<b/>', ifVersion: null }, 'xylite:changed'],
      [{ path: 'c.xml', content: '<c>' }, 'FODC0006'],
      [{ path: 'v', content: '{', options: { format: 'value' } }, 'xylite:input'],
      [{ path: 'c.xml', content: '<c/>', ifversion: null }, 'xylite:argument'],
    ] as const) {
      const writing = shop.write([{ path: 'b.xml', content: '<b/>' }, bad], [note]);
      expect(await outcomeOf(writing)).toBe(code);
    }
    expect([await shop.list(), await shop.notes('app/')]).toEqual([['a.xml'], []]);
  });

  test('copy any resource through read and write', async () => {
    const shop = await openShop();
    await shop.put('table.csv', 'a;b\n1;2\n', { header: false });
    await shop.put('broken.csv', 'a,b\n1,2\n');
    await shop.put('raw.xml', '<a', { format: 'binary', mediaType: 'text/x-raw' });
    await shop.put('many.xml', '<a/>text<b/>', { fragment: true });
    await shop.query('insert node <x><y/></x> into db:get("shop", "broken.csv")//a');
    await shop.query('db:put-value("shop", map { 1: xs:date("2020-01-01") }, "value")');
    const paths = await shop.list();
    const copy = shop.store.db('copy');
    const found = await shop.read(paths);
    await copy.write(
      found.map((each) => ({ path: each!.path, content: each!.bytes, options: each!.options })),
    );
    for (const path of paths) expect(await copy.get(path)).toEqual(await shop.get(path));
    expect(await copy.query('db:content-type("copy", "raw.xml")')).toEqual(['text/x-raw']);
  });
});

test('notes are hidden, stamped, and live as long as their database', async () => {
  const shop = await openShop();
  const note = { key: 'app/a', data: { n: 1 }, bytes: Uint8Array.of(7), about: 'a.xml' };
  const { versions, noteVersions } = await shop.write([{ path: 'a.xml', content: '<a/>' }], [note]);
  const { store } = shop;
  expect(await outcomeOf(shop.write([], [{ ...note, ifVersion: null }]))).toBe('xylite:changed');
  await store.execute('ALTER DB shop store');
  const renamed = store.db('store');
  expect(await renamed.notes(['app/a', 'app/b'])).toEqual([
    { ...note, about: undefined, stamp: versions[0], version: noteVersions[0] },
  ]);
  expect((await store.databases()).map(({ name }) => name)).toEqual(['store']);
  await store.createBackup('store');
  await store.restoreBackup('store');
  expect(await renamed.notes('app/')).toEqual([]);
});

test.for([256, 100_000])(
  'a note keeps any %i bytes, in the log and in a checkpoint',
  async (length) => {
    const storage = new MemoryStorage();
    const { service } = await Tab.open(storage);
    const note = { key: 'a', data: 'é\n\ud800', bytes: Uint8Array.from({ length }, (_, at) => at) };
    const database = 'shop';
    for (const key of ['a', 'b']) {
      await service.call('write', { database, writes: [], notes: [{ ...note, key }] });
    }
    const other = await Tab.open(storage);
    const found = await other.service.call('notes', { database, keys: ['a', 'b'] });
    expect(found.map(({ data, bytes }) => [data, Buffer.compare(bytes!, note.bytes)])).toEqual([
      [note.data, 0],
      [note.data, 0],
    ]);
  },
);

test('dropping a database deletes the records of its notes', async () => {
  const storage = new MemoryStorage();
  const { service } = await Tab.open(storage);
  await service.call('write', { database: 'shop', writes: [], notes: [{ key: 'a', data: 1 }] });
  await service.call('drop', { database: 'shop' });
  expect((await storage.readCatalog()).entries).toEqual([]);
});

test('a store without an extension that a database names can read it, and not change it', async () => {
  const storage = new MemoryStorage();
  const tab = await Tab.open(storage);
  await tab.put('shop', 'a.xml', '<a/>');
  const follower = new Follower(storage);
  await follower.read('shop');
  const workspace = new Workspace(follower.cache);
  workspace.edit('shop').configure({ extensions: { guard: true } });
  await workspace.commit();
  expect(await tab.query('db:get("shop")')).toBe('<a/>');
  expect(await outcomeOf(tab.put('shop', 'b.xml', '<b/>'))).toBe('xylite:extension');
  expect(await outcomeOf(tab.query('delete node db:get("shop")/a'))).toBe('xylite:extension');
  await tab.query('db:drop("shop")');
});
