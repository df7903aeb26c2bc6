import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { xq, type XmlNode } from '../../../src/index.js';
import { largeDocument, outcomeOf, useStores } from './stores.js';

const openStore = useStores();

const EVERYTHING = `
  CREATE DB shop <a xmlns:x="urn:x"> <x:b/> </a>
  ADD TO twice.xml <first/>
  ADD TO twice.xml <second/>
  ADD TO xylite-backup.json <odd/>
  XQUERY db:add('shop', text { 'only text' }, 'text.xml')
  XQUERY db:put-binary('shop', xs:hexBinary('00FF'), 'dir/not.xml')
  XQUERY db:put-value('shop', map { 'n': 1.5 }, 'value'), db:optimize('shop', true(), map { 'language': 'de' })`;

const DESCRIBE = `db:list('shop'), db:open('shop'), string(db:get-binary('shop', 'dir/not.xml')),
  db:get-value('shop', 'value'), db:property('shop', 'language')`;

describe('a resource', () => {
  it('keeps its place when a larger or a smaller one replaces it', async () => {
    const db = (await openStore()).db('db');
    for (const name of ['a', 'b', 'c']) await db.put(name, `<${name}/>`);
    const ids = await db.query('db:node-id((/a, /c))');
    for (const xml of [largeDocument('b'), '<b/>']) {
      await db.put('b', xml);
      expect(await db.query('/*/name()')).toEqual(['a', 'b', 'c']);
      expect(await db.query('db:node-id((/c | /a))')).toEqual(ids);
    }
  });

  it('keeps its place when many are replaced at once, some by large ones', async () => {
    const db = (await openStore()).db('db');
    const names = ['a', 'b', 'c', 'd', 'e'];
    await db.putAll(names.map((path) => ({ path, input: '<old/>' })));
    const input = (name: string) => ('bd'.includes(name) ? largeDocument(name) : `<${name}/>`);
    await db.putAll(names.toReversed().map((path) => ({ path, input: input(path) })));
    expect(await db.query('/*/(name() || db:path(.))')).toEqual(names.map((name) => name + name));
  });

  it('stays as it was when its replacement is malformed', async () => {
    const db = (await openStore()).db('db');
    await db.put('a.xml', '<a/>');
    const files = ['<b/>', '<b>'].map((input, index) => ({
      path: ['a.xml', 'b.xml'][index],
      input,
    }));
    expect(await outcomeOf(db.putAll(files))).toBe('FODC0006');
    expect([await db.list(), await db.get('a.xml')]).toEqual([['a.xml'], '<a/>']);
  });

  it('is never overwritten by a rename, and a directory never by a put', async () => {
    const store = await openStore('CREATE DB db <a/>\nADD TO dir/b.xml <b/>');
    const db = store.db('db');
    expect(await outcomeOf(db.rename('db.xml', 'dir/b.xml'))).toBe('db:path');
    expect(await outcomeOf(db.put('dir', '<c/>'))).toBe('db:target');
    await store.query(
      `db:rename('db', 'db.xml', 'dir/b.xml'), db:rename('db', 'dir/b.xml', 'db.xml')`,
    );
    expect(await db.get('db.xml')).toBe('<b/>');
  });

  it('survives a piece of its input ending inside a character', async () => {
    const db = (await openStore()).db('db');
    const text = `${'x'.repeat(2 ** 20 - 1)}😀`;
    for (const [format, input] of [
      ['binary', text],
      ['xml', `<a>${text.slice(3)}</a>`],
    ] as const) {
      await db.put('a', input, { format });
      expect((await new Response(await db.get('a')).text()) === input).toBe(true);
    }
  });

  it('keeps the media type that it came with', async () => {
    const db = (await openStore()).db('db');
    await db.put('photo', new Blob([Uint8Array.of(0, 1, 2)], { type: 'image/heic' }));
    const blob = (await db.get('photo')) as Blob;
    expect([blob.type, blob.size]).toEqual(['image/heic', 3]);
  });

  it('can hold any value but a function', async () => {
    const store = await openStore('CREATE DB db');
    const value = `1, 2.5, 1e0, xs:byte(3), 99999999999999999999, 'a', xs:date('2020-01-01Z'), xs:QName('fn:a'),
      xs:hexBinary('FF'), <a xmlns="urn:a" b="c"/>, attribute a { 1 }, [(), (1, 2)], map { 1: map { 'a': true() } }`;
    await store.query(`db:put-value('db', (${value}), 'value')`);
    const same = `let $stored := db:get-value('db', 'value')
      return deep-equal($stored, (${value})) and $stored[4] instance of xs:byte`;
    expect(await store.query(`${same}, db:type('db', 'value')`)).toEqual([true, 'value']);
    expect(await outcomeOf(store.query(`db:put-value('db', true#0, 'f')`))).toBe('basex:store');
  });

  it('is stored by fn:put as the query leaves it', async () => {
    const store = await openStore('CREATE DB db <a/>');
    await store.query(`put(/a, 'db/copy.xml'), insert node <b/> into /a`);
    expect(await store.db('db').get('copy.xml')).toBe('<a><b/></a>');
    expect(await outcomeOf(store.query(`put(<a/>, 'db/x'), put(<b/>, '/db/x')`))).toBe('XUDY0031');
  });

  it('is found by fn:doc whatever the base URI', async () => {
    const store = await openStore('CREATE DB db <a/>');
    const text = `declare base-uri 'https://example.com/'; doc('db/db.xml'), collection('db')`;
    expect(await store.serialize(text)).toBe('<a/>\n<a/>');
  });
});

it('finds a node that was handed out, for as long as it exists', async () => {
  const store = await openStore('CREATE DB db <a><b/></a>');
  const [node] = await store.query<XmlNode>('//b');
  await store.query('insert node <first/> as first into /a');
  await store.query(xq`rename node ${node} as 'c'`);
  expect(await store.serialize('/a')).toBe('<a><first/><c/></a>');
  await store.query('delete node //c');
  expect(await outcomeOf(store.query(xq`delete node ${node}`))).toBe('db:node');
});

describe('a backup', () => {
  it('restores content and node ids, and is not touched by later changes', async () => {
    const store = await openStore(EVERYTHING);
    const withIds = `${DESCRIBE}, db:node-id(db:open('shop')//*)`;
    const before = await store.serialize(withIds);
    const first = await store.createBackup('shop', { comment: 'first' });
    await store.query(`db:delete('shop', '')`);
    await store.createBackup('shop');
    await store.restoreBackup(first.name);
    expect(await store.serialize(withIds)).toBe(before);
    await store.restoreBackup('shop');
    expect(await store.db('shop').list()).toEqual([]);
    expect((await store.backups()).map(({ comment }) => comment)).toEqual(['first', '']);
    await store.dropBackup('shop');
    expect(await store.backups()).toEqual([]);
  });

  it('moves to another store as a zip', async () => {
    const [source, target] = [await openStore(EVERYTHING), await openStore()];
    await source.createBackup('shop');
    const zip = await source.exportBackup('shop');
    expect(await target.importBackup(zip)).toMatchObject({ name: 'shop', resources: 7 });
    expect(await target.serialize(DESCRIBE)).toBe(await source.serialize(DESCRIBE));
  });

  it('is taken from a zip that was unpacked and packed again, in a folder', async () => {
    const [source, target] = [await openStore(EVERYTHING), await openStore()];
    await source.createBackup('shop');
    const files = unzipSync(
      new Uint8Array(await (await source.exportBackup('shop')).arrayBuffer()),
    );
    const repacked = zipSync({ download: Object.fromEntries(Object.entries(files).reverse()) });
    await target.importBackup(repacked);
    expect(await target.serialize(DESCRIBE)).toBe(await source.serialize(DESCRIBE));
  });

  it('keeps paths that mean something else in a zip', async () => {
    const store = await openStore();
    const paths = [
      'C:/a',
      '__MACOSX/._a',
      '.DS_Store',
      'a?*:b',
      'größe/😀.gz',
      'x.zip',
      'dir/xylite-backup.json',
    ];
    await store.query(xq`db:create('odd', ${paths} ! <a/>, ${paths})`);
    await store.createBackup('odd');
    await store.importBackup(await store.exportBackup('odd'), { database: 'copy' });
    expect(await store.db('copy').list()).toEqual(paths);
  });

  it('is not taken from a zip that is cut short or has no manifest', async () => {
    const store = await openStore(EVERYTHING);
    const before = await store.serialize(DESCRIBE);
    await store.createBackup('shop');
    const zip = await store.exportBackup('shop');
    expect(await outcomeOf(store.importBackup(zip.slice(0, 300)))).toBe('xylite:archive');
    expect(await outcomeOf(store.importBackup(await store.db('shop').export()))).toBe(
      'xylite:backup',
    );
    expect(await store.serialize(DESCRIBE)).toBe(before);
  });
});

it('exports a zip that loads again, with distinct names for documents that share a path', async () => {
  const store = await openStore(EVERYTHING);
  await store.db('copy').put('', await store.db('shop').export());
  const [original, copy] = ['shop', 'copy'].map((name) => store.db(name).serialize('.'));
  expect(await copy).toBe(await original);
  expect(await store.db('copy').list()).toContain('twice(1).xml');
  expect(await store.query(`db:type('copy', 'dir/not.xml')`)).toEqual(['binary']);
});
