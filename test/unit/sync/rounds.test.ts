import { describe, expect, test, vi } from 'vitest';
import { sync, webdav, type SyncConflict, type SyncOptions } from '../../../src/sync.js';
import { contentsOf, documents, NOTHING, useDevices } from '../../support/sync/devices.js';
import { FakeDav } from '../../support/sync/fake-dav.js';
import { outcomeOf } from '../database/stores.js';

const device = useDevices();

/** Two devices that both have the files. */
async function pair(files: { path: string; input: string }[], options?: SyncOptions) {
  const server = new FakeDav();
  const [a, b] = [await device(server.remote()), await device(server.remote(), options)];
  await a.db.putAll(files);
  await a.now();
  await b.now();
  return { server, a, b };
}

async function clash(options?: SyncOptions) {
  const { server, a, b } = await pair([{ path: 'n.xml', input: '<n>base</n>' }], options);
  await a.db.put('n.xml', '<n>first</n>');
  await b.db.put('n.xml', '<n>second</n>');
  await a.now();
  return { server, a, b };
}

describe('a conflict', () => {
  test('keeps both versions and tells the app', async () => {
    const { a, b } = await clash();
    const heard: SyncConflict[] = [];
    b.link.on('conflict', (conflict) => heard.push(conflict));
    const result = await b.now();
    const [{ copy }] = heard;
    expect(copy).toMatch(/^n\.conflict-\w{8}\.xml$/);
    expect(result).toEqual({ ...NOTHING, conflicts: ['n.xml'], pushed: [copy] });
    await a.now();
    expect(await contentsOf(a.db)).toEqual({ 'n.xml': '<n>first</n>', [copy]: '<n>second</n>' });
  });

  test("is settled by the app's resolver", async () => {
    const resolve = vi.fn(async () => '<n>both</n>');
    const { server, b } = await clash({ resolve });
    expect(await b.now()).toEqual({ ...NOTHING, merged: ['n.xml'], pushed: ['n.xml'] });
    const versions = { base: '<n>base</n>', local: '<n>second</n>', remote: '<n>first</n>' };
    expect(resolve.mock.calls).toEqual([[{ path: 'n.xml', ...versions }]]);
    expect(server.texts()).toEqual({ 'n.xml': '<n>both</n>' });
  });

  test.for([() => '<n>', () => Promise.reject(new Error('No'))])(
    'outlives a faulty resolver',
    async (resolve) => {
      const { server, b } = await clash({ resolve });
      expect(await b.now()).toMatchObject({
        conflicts: ['n.xml'],
        problems: [{ code: 'sync:resolver' }],
      });
      expect(Object.values(server.texts()).sort()).toEqual(['<n>first</n>', '<n>second</n>']);
    },
  );

  test('is the outcome of a merge that is not well-formed', async () => {
    const { a, b } = await pair([{ path: 'n.xml', input: '<n xmlns:p="u"><a/></n>' }]);
    await a.db.put('n.xml', '<n><a/></n>');
    await b.db.put('n.xml', '<n xmlns:p="u"><a/><p:b/></n>');
    await a.now();
    expect((await b.now()).conflicts).toEqual(['n.xml']);
  });
});

test('tables, JSON and other encodings merge too', async () => {
  const latin = (text: string) =>
    Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?><p>${text}</p>`, 'latin1');
  const { a, b } = await pair([]);
  for (const [{ db, now }, row, json, words] of [
    [a, '', '{"a": 1, "b": 1}', 'é b c'],
    [b],
    [a, 'y;2\n', '{"a": 2, "b": 1}', 'é ü c'],
    [b, 'z;3\n', '{"a": 1, "b": 3}', 'é b ß'],
    [a],
  ] as const) {
    if (json) {
      await db.put('t.csv', `name;n\nx;1\n${row}`);
      await db.put('j.json', json);
      await db.put('l.xml', latin(words));
    }
    expect((await now()).conflicts).toEqual([]);
  }
  expect(await a.db.query('//record/name/string()')).toEqual(['x', 'y', 'z']);
  expect(await (await a.db.file('j.json'))!.text()).toBe('{"a": 2, "b": 3}');
  expect(await a.db.get('l.xml')).toBe('<p>é ü ß</p>');
});

test("another program's files are picked up, and not rewritten", async () => {
  const { server, a } = await pair([]);
  const files = {
    'odd.xml': "<a  x='1' ></a >\r\n",
    'in/t.csv': 'a,b\n"1",2',
    'p.html': '<p>x',
    raw: '<',
  };
  for (const [path, text] of Object.entries(files)) server.set(path, text);
  expect((await a.now()).pulled).toEqual(Object.keys(files).sort());
  server.log.length = 0;
  await a.db.query('db:optimize("notes", true())');
  expect(await a.now()).toEqual(NOTHING);
  expect(server.log.filter((line) => !/^(GET \.xylite|PROPFIND)/.test(line))).toEqual([]);
  server.files.delete('raw');
  expect((await a.now()).pulled).toEqual(['raw']);
});

test('a malformed remote file is named, and harms neither side', async () => {
  const { server, b } = await pair(documents(3));
  server.set('0.xml', '<n>cut');
  server.set('1.xml', '<n>fine</n>');
  server.set('back\\slash.xml', '<n/>');
  await b.db.put('0.xml', '<n edited="">0</n>');
  const { pulled, problems } = await b.now();
  expect(pulled).toEqual(['1.xml']);
  expect(problems).toMatchObject([
    { code: 'sync:path' },
    { code: 'sync:unreadable', path: '0.xml' },
  ]);
  expect(server.texts()['0.xml']).toBe('<n>cut');
  server.set('0.xml', '<n>mended</n>');
  await b.now();
  expect(server.texts()['0.xml']).toBe('<n edited="">mended</n>');
});

test('what a remote cannot hold is reported, and waits', async () => {
  const { server, a } = await pair(documents(1));
  await a.db.put('0.xml/below.xml', '<n/>');
  await a.db.query('db:add("notes", <a/>, "twice.xml"), db:add("notes", <b/>, "twice.xml")');
  expect((await a.now()).problems!.map(({ path }) => path)).toEqual([
    '0.xml/below.xml',
    'twice.xml',
  ]);
  await a.db.delete('0.xml', { ifVersion: await a.db.version('0.xml') });
  await a.now();
  expect(Object.keys(server.texts())).toEqual(['0.xml/below.xml']);
});

describe('mass deletion', () => {
  test("is followed when it is a device's own", async () => {
    const { a, b } = await pair(documents(30));
    await a.db.delete('');
    await a.now();
    await b.now();
    expect(await b.db.list()).toEqual([]);
  });

  test.for([
    { count: 1, keepsLedger: false },
    { count: 3, keepsLedger: true },
    { count: 30, keepsLedger: false },
  ])('does not follow from an emptied remote: %o', async ({ count, keepsLedger }) => {
    const { server, a, b } = await pair(documents(count));
    const before = server.texts();
    for (const path of keepsLedger ? Object.keys(before) : [...server.files.keys()])
      server.files.delete(path);
    expect(await b.now()).toMatchObject({ pulled: [], problems: [{ code: 'sync:emptied' }] });
    expect(await a.now()).toEqual(NOTHING);
    expect([server.texts(), await contentsOf(a.db)]).toEqual([before, before]);
  });

  test("follows with the app's consent, which spares edits", async () => {
    const confirmDeletions = vi.fn(() => true);
    const { server, b } = await pair(documents(3), { confirmDeletions });
    server.files.clear();
    await b.db.put('2.xml', '<edited/>');
    await b.now();
    expect(confirmDeletions.mock.calls).toEqual([[['0.xml', '1.xml']]]);
    expect(await b.db.list()).toEqual(['2.xml']);
  });

  test('nor any loss follows from a remote that is set back', async () => {
    const { server, a, b } = await pair(documents(2));
    const backup = new Map(server.files);
    await a.db.putAll([
      { path: '0.xml', input: '<later/>' },
      { path: 'new.xml', input: '<new/>' },
    ]);
    await a.now();
    await b.now();
    server.files = backup;
    for (const { now } of [b, a, b]) await now();
    for (const { db } of [a, b]) {
      expect(Object.values(await contentsOf(db)).sort()).toEqual([
        '<later/>',
        '<n>0</n>',
        '<n>1</n>',
        '<new/>',
      ]);
    }
  });

  test('does not follow from a database that is restored or gone', async () => {
    const { server, a } = await pair(documents(1));
    await a.db.store.createBackup('notes');
    await a.db.putAll(documents(20));
    await a.now();
    const before = server.texts();
    for (const lose of [() => a.db.store.restoreBackup('notes'), () => a.db.drop()]) {
      await lose();
      expect((await a.now()).pushed).toEqual([]);
      expect([server.texts(), await contentsOf(a.db)]).toEqual([before, before]);
    }
  });

  test('does not follow from a database that is dropped during a round', async () => {
    const { server, a } = await pair(documents(20));
    server.handler = async (request, serve) => {
      if (request.method === 'PROPFIND' && (await a.db.drop())) server.handler = (_, go) => go();
      return serve();
    };
    await a.now();
    expect([Object.keys(server.texts()).length, (await a.db.list()).length]).toEqual([20, 20]);
  });
});

describe('part of a database', () => {
  test('a prefix bounds both directions', async () => {
    const { server, b } = await pair([...documents(1, 'in/'), ...documents(1, 'inner/')], {
      prefix: 'in',
    });
    expect(await b.db.list()).toEqual(['in/0.xml']);
    await b.db.putAll([...documents(2, 'in/'), ...documents(1, 'own/')]);
    await b.now();
    expect(Object.keys(server.texts()).sort()).toEqual(['in/0.xml', 'in/1.xml', 'inner/0.xml']);
  });

  test('pulling only never writes, and keeps local edits', async () => {
    const { server, a, b } = await pair(documents(2), { mode: 'pull' });
    await a.db.put('0.xml', '<n a="">0</n>');
    await a.now();
    await b.db.put('0.xml', '<n>zero</n>');
    await b.db.delete('1.xml');
    server.log.length = 0;
    await b.now();
    expect(await contentsOf(b.db)).toEqual({ '0.xml': '<n a="">zero</n>' });
    expect(server.log.filter((line) => !/^(GET|PROPFIND)/.test(line))).toEqual([]);
  });

  test('pushing only takes nothing but what it collides with', async () => {
    const { server, a, b } = await pair(documents(2), { mode: 'push' });
    await b.db.put('own.xml', '<n>0</n>');
    await b.now();
    await a.now();
    await a.db.put('own.xml', '<n a="">0</n>');
    await a.now();
    await b.db.put('own.xml', '<n>1</n>');
    await b.now();
    expect(await contentsOf(b.db)).toEqual({ 'own.xml': '<n a="">1</n>' });
    server.files.clear();
    await b.now();
    expect(server.texts()).toEqual({ 'own.xml': '<n a="">1</n>' });
  });
});

describe('a link', () => {
  test('does nothing until it is asked, takes turns, and ends', async () => {
    const server = new FakeDav();
    const { db, link } = await device(server.remote());
    await db.putAll(documents(2));
    expect([server.log, link.status.state]).toEqual([[], 'idle']);
    const progress = vi.fn();
    link.on('progress', progress);
    const results = await Promise.all([link.now(), sync(db, server.remote()).now(), link.now()]);
    expect(results.map(({ pushed }) => pushed.length)).toEqual([2, 0, 0]);
    expect(progress).toHaveBeenLastCalledWith({ phase: 'push', done: 2, total: 2 });
    await link.stop();
    expect([await outcomeOf(link.now()), link.status.state]).toEqual(['sync:stopped', 'stopped']);
  });

  test('in live mode pushes, polls, and recovers from being offline', async () => {
    const server = new FakeDav();
    const { db, link } = await device(server.remote(), { live: true, interval: 50 });
    await db.put('a.xml', '<a/>');
    await expect.poll(() => server.texts()).toEqual({ 'a.xml': '<a/>' });
    server.handler = () => Promise.reject(new TypeError('fetch failed'));
    await expect.poll(() => link.status.error?.code).toBe('sync:offline');
    server.set('b.xml', '<b/>');
    server.handler = (_, serve) => serve();
    await expect.poll(() => db.list()).toEqual(['a.xml', 'b.xml']);
    await db.store.close();
    await expect.poll(() => link.status.state).toBe('stopped');
  });

  test('refuses wrong arguments', async () => {
    const remote = new FakeDav().remote();
    const { db } = await device(remote);
    for (const options of [{ mode: 'up' }, { prefx: 'a' }, { prefix: '../a' }, { interval: 0 }]) {
      expect(() => sync(db, remote, options as any)).toThrow(/option/);
    }
    expect(() => sync(db, 'http://127.0.0.1/' as any)).toThrow(/must be a remote/);
    expect(() => webdav('ftp://127.0.0.1/')).toThrow(/http/);
  });
});
