import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Workspace } from '../../../src/database/workspace/workspace.js';
import { MemoryStorage } from '../../../src/storage/memory-storage.js';
import type { Storage } from '../../../src/storage/storage.js';
import { sourceOf } from '../../../src/table/byte-chunks.js';
import { changesSince, Follower, historyOf } from './feed.js';
import { largeDocument } from './stores.js';
import { Tab } from './tab.js';

const reopen = (storage: Storage, name = 'db') => new Follower(storage).read(name);

async function openFilled() {
  const storage = new MemoryStorage();
  const tab = await Tab.open(storage);
  for (const name of ['a', 'b', 'c']) await tab.put('db', `${name}.xml`, `<${name}/>`);
  await tab.put('db', 'large.xml', largeDocument());
  await tab.put('db', 'file', new Uint8Array(1));
  return { storage, tab };
}

it.each([
  [`insert node <x/> into db:open('db')/b`, 'b.xml'],
  [`rename node db:open('db')/large as 'x'`, 'large.xml'],
  [`db:replace('db', 'b.xml', <x/>)`, 'b.xml'],
  [`db:replace('db', 'b.xml', ${largeDocument()})`, 'b.xml'],
  [`db:replace('db', 'large.xml', <x/>)`, 'large.xml'],
  [`db:store('db', 'b.xml', 'bytes')`, 'b.xml'],
  [`db:store('db', 'file', 'bytes')`, 'file'],
  [`db:add('db', <x/>, 'a.xml')`, 'a.xml'],
  [`db:delete('db', 'b.xml')`, '-b.xml'],
  [`db:delete('db', 'large.xml')`, '-large.xml'],
  [`db:delete('db', 'file')`, '-file'],
  [`db:rename('db', 'file', 'moved')`, '-file moved'],
  [`db:rename('db', 'a.xml', 'b.xml'), db:rename('db', 'b.xml', 'a.xml')`, 'b.xml a.xml'],
  [`db:delete('db', 'a.xml'), db:rename('db', 'b.xml', 'a.xml')`, '-b.xml a.xml'],
  [`db:optimize('db', true())`, ''],
])('numbers what an update changes and nothing else, case %#', async (update, expected) => {
  const { storage, tab } = await openFilled();
  const follower = new Follower(storage);
  const before = historyOf(await follower.read('db'));
  await tab.query(update);
  const database = await follower.read('db');
  const changes = changesSince(database, before.sequence);
  expect(changes.map(({ path, deleted }) => (deleted ? '-' : '') + path).join(' ')).toBe(expected);
  expect(database.id).toBe(before.epoch);

  const after = historyOf(database);
  expect(historyOf(await reopen(storage))).toEqual(after);
  await tab.query(`db:optimize('db')`);
  expect(historyOf(await reopen(storage))).toEqual(after);
});

it('keeps the epoch through a rename, and starts another for a copy or a restored backup', async () => {
  const { storage, tab } = await openFilled();
  await tab.query(`db:delete('db', 'a.xml')`);
  const original = historyOf(await reopen(storage));
  await tab.query(`db:create-backup('db'), db:copy('db', 'copy'), db:alter('db', 'renamed')`);
  await tab.query(`db:restore('db')`);
  expect(historyOf(await reopen(storage, 'renamed'))).toEqual(original);
  for (const name of ['copy', 'db']) {
    await tab.put(name, 'new.xml', '<new/>');
    const { epoch, changes } = historyOf(await reopen(storage, name));
    expect(epoch).not.toBe(original.epoch);
    expect(changes.map(({ path }) => path)).toEqual([
      'b.xml',
      'c.xml',
      'large.xml',
      'file',
      'new.xml',
    ]);
  }
});

it('forgets the oldest tombstones, and tells up to which number', async () => {
  const storage = new MemoryStorage();
  const tab = await Tab.open(storage);
  await tab.query(`let $paths := (1 to 1200) ! ('old/' || ., 'new/' || .)
    return db:create('db', $paths ! <a/>, $paths)`);
  await tab.query(`db:delete('db', 'old')`);
  const half = historyOf(await reopen(storage));
  expect(half.horizon).toBe(0);
  expect(half.changes.filter(({ deleted }) => deleted)).toHaveLength(1200);

  await tab.query(`db:delete('db', 'new')`);
  await tab.query(`db:optimize('db')`);
  const { horizon, sequence, changes } = historyOf(await reopen(storage));
  expect([sequence, horizon]).toEqual([half.sequence + 1200, half.sequence + 200]);
  expect(changes).toHaveLength(1000);
  expect(changes[0].sequence).toBe(horizon + 1);
});

it("carries a resource's metadata along until the resource is replaced", async () => {
  const { storage, tab } = await openFilled();
  const follower = new Follower(storage);
  await follower.read('db');
  const workspace = new Workspace(follower.cache);
  const editor = workspace.edit('db');
  for (const each of editor.database.resources()) editor.setMetadata(each, { was: each.path });
  await workspace.commit();

  await tab.query(`db:rename('db', 'file', 'moved'), insert node <x/> into db:open('db')/large`);
  await tab.put('db', 'a.xml', '<small/>');
  await tab.put('db', 'b.xml', largeDocument());
  await tab.query(`db:copy('db', 'copy')`);
  for (const name of ['db', 'copy']) {
    const kept = (await reopen(storage, name)).resources().map(({ metadata }) => metadata?.was);
    expect(kept).toEqual([undefined, undefined, 'c.xml', 'large.xml', 'file']);
  }
});

async function storageInFormat1(): Promise<Storage> {
  const file = new URL('../../browser/storage/format-1.json.gz', import.meta.url);
  const { stores } = JSON.parse(gunzipSync(readFileSync(file)).toString());
  const rowsOf = (name: string): any[] => stores.find((each: any) => each.name === name).records;
  const storage = new MemoryStorage();
  await storage.commit(await storage.readRevision(), {
    deletedEntries: [],
    deletedRecords: [],
    entries: rowsOf('catalog').map(([, entry]) => entry),
    records: rowsOf('chunks').map(([[id, number], { bytes }]) => ({
      id,
      number,
      bytes: sourceOf([new Uint8Array(Buffer.from(bytes.base64, 'base64'))]),
    })),
  });
  return storage;
}

it('derives the numbers of records in format 1, and keeps them through a fold', async () => {
  const storage = await storageInFormat1();
  const derived = historyOf(await reopen(storage, 'shop'));
  expect(derived).toMatchInlineSnapshot(`
    {
      "changes": [
        {
          "deleted": true,
          "path": "a.xml",
          "sequence": 5,
        },
        {
          "deleted": true,
          "path": "b.xml",
          "sequence": 6,
        },
        {
          "deleted": false,
          "path": "books/b.xml",
          "sequence": 8,
        },
        {
          "deleted": false,
          "path": "note.xml",
          "sequence": 9,
        },
        {
          "deleted": false,
          "path": "logo.png",
          "sequence": 10,
        },
        {
          "deleted": false,
          "path": "value",
          "sequence": 12,
        },
        {
          "deleted": true,
          "path": "gone",
          "sequence": 13,
        },
      ],
      "epoch": "0itc5q305exlt31cvxr3y",
      "horizon": 0,
      "sequence": 13,
    }
  `);
  await (await Tab.open(storage)).query(`db:optimize('shop')`);
  const folded = await reopen(storage, 'shop');
  expect(folded.log.checkpoint).toBe(folded.log.last);
  expect(historyOf(folded)).toEqual(derived);
});
