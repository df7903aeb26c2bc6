import { describe, expect, it } from 'vitest';
import { open } from '../../../../src/index.js';
import { file } from '../../../../src/extensions/file.js';
import { answerOf, PAUSE, storeWith } from './stores.js';

const hexOf = (path: string) => `string(xs:hexBinary(file:read-binary('${path}')))`;

it.each([
  [`file:write-text('../../a', 'x'), file:list('/'), file:resolve-path('..')`, 'a\n/'],
  [`file:write-text('file:///%2E%2E/a%20b', 'x'), file:list('/')`, 'a b'],
  [`file:exists('file://elsewhere/a')`, 'file:invalid-path'],
  [`file:exists(string-join((1 to 5000) ! 'a'))`, 'file:invalid-path'],
  [`file:create-temp-file('../a', '')`, 'file:invalid-path'],
  [`file:write-text('a', 'x'), file:delete('', true())`, 'file:invalid-path'],
  [`file:create-dir('a.'), file:write-text('a.\\+b%', 'x'), file:list('.', true())`, 'a./\na./+b%'],
  [`file:write-text('😀', 'x'), file:list('.', false(), '*.x, ?')`, '😀'],
  [`file:write('a', xs:hexBinary('00FF')), ${hexOf('a')}`, '00FF'],
  [`file:write('a', (xs:hexBinary('FF'), '<'), map { 'method': 'raw' }), ${hexOf('a')}`, 'FF3C'],
  [
    `file:write('a', 'é€', map { 'encoding': 'ISO-8859-1' }), file:read-text('a', 'latin1')`,
    'é&#x20AC;',
  ],
  [`file:write-text('a', '€', 'ISO-8859-1')`, 'file:io-error'],
  [`(1, 2) ! file:append('a', ., map { 'byte-order-mark': true() }), ${hexOf('a')}`, 'EFBBBF3132'],
  [
    `file:write-text('a', 'a', 'UTF-16'), file:append-text('a', 'b', 'UTF-16'), ${hexOf('a')}`,
    'FEFF00610062',
  ],
  [
    `xquery version '4.0'; file:create-dir('d'), file:write-text('d/a.x', ''), file:move('d/a.x', 'e/b.x'), file:list('e', pattern := '*.x'), file:parent(file:create-temp-dir(dir := 'd'))`,
    'b.x\n/d/',
  ],
  [`file:write-text('a', 'x'), file:move('a', 'no/b')`, 'file:no-dir'],
  [`file:write-text('a', 'x'), file:move('a', '.'), file:copy('a', 'a'), file:read-text('a')`, 'x'],
  [`file:resolve-path('x', '/a/b'), file:resolve-path('x', '/a/b/')`, '/a/x\n/a/b/x'],
  [`file:base-name('a/b.xml', '.xml'), file:dir-name('a/b.xml'), file:dir-name('b')`, 'b\na/\n./'],
  [`file:path-to-uri('/é #%.x')`, 'file:///%C3%A9%20%23%25.x'],
  [
    `file:write('a b.xml', <a>1</a>), ('a b.xml', '/a b.xml', 'file:///a%20b.xml') ! string(doc(.))`,
    '1\n1\n1',
  ],
  [`doc-available('file:///none.xml')`, 'false'],
  [
    `archive:extract-to('o', archive:create(('../../x', '/y', 'd/'), ('1', '2', ''))), file:list('/', true())`,
    'o/\no/d/\no/x\no/y',
  ],
  [`archive:write('o', archive:create(('a', 'b'), ('1', '2')), 'b'), file:list('o')`, 'b'],
  [
    `archive:extract-to('o', archive:create('a', '1', map { 'format': 'gzip' })), file:read-text('o')`,
    '1',
  ],
  [
    `file:create-dir('d/s'), file:write-text('d/s/x', '1'), file:write-text('d/y', '2'),
     (map {}, map { 'recursive': false() }, map { 'root-dir': true() })
     ! string-join(archive:entries(archive:create-from('d', .)), ' ')`,
    's/x y\ny\nd/s/x d/y',
  ],
  [
    `file:write-text('s.txt', '1'),
     zip:zip-file(<zip:file href="a.zip"><zip:dir name="d"><zip:dir name="e"><zip:entry src="s.txt"/></zip:dir></zip:dir>
       <zip:entry name="x"><a>&lt;</a></zip:entry><zip:entry name="b" method="base64">QQ==</zip:entry>
       <zip:entry name="gone" method="text">&lt;</zip:entry></zip:file>),
     zip:update-entries(zip:entries('a.zip') update delete node zip:entry[@name = 'gone'], 'b.zip'),
     let $zip := file:read-binary('b.zip')
     return archive:entries($zip) ! (. || '=' || archive:extract-text($zip, .))`,
    'b=A\nd/e/s.txt=1\nx=<a>&lt;</a>',
  ],
  [`zip:zip-file(<zip:file href="a.zip"><zip:entry/></zip:file>)`, 'experr:ZIP0002'],
  [`zip:zip-file(<zip:file href="a.zip"><zip:entry src="none"/></zip:file>)`, 'experr:ZIP0001'],
])('%s', async (query, answer) => {
  expect(await answerOf(await storeWith(file), query)).toBe(answer);
});

describe("the store's tree", () => {
  it('takes a write once, however often the query starts', async () => {
    const store = await storeWith(file);
    await store.query(
      `file:append-text('log', 'a'), ${PAUSE}, file:append-text('log', 'b'), ${PAUSE}`,
    );
    expect(await store.serialize(`file:read-text('log')`)).toBe('ab');
  });

  it("changes together with the query's updates, or not at all", async () => {
    const store = await storeWith(file);
    await store.db('db').put('a.xml', '<a/>');
    const write = `file:write-text('a', 'x'), rename node doc('db')/* as 'b'`;
    const state = `file:exists('a'), doc('db')`;
    expect(await answerOf(store, `${write}, db:drop('none')`)).toBe('db:open');
    const abandoned = store.transaction(async (tx) => {
      await tx.query(write);
      expect([await tx.serialize(state), await store.serialize(state)]).toEqual([
        'true\n<b/>',
        'false\n<a/>',
      ]);
      throw new Error('abandoned');
    });
    await expect(abandoned).rejects.toThrow('abandoned');
    expect(await store.serialize(state)).toBe('false\n<a/>');
    await store.query(write);
    expect(await store.serialize(state)).toBe('true\n<b/>');
    expect(await store.query('db:list()')).toEqual(['db']);
  });

  it('is stored before an iterator gives its first item, and wakes live queries', async () => {
    const store = await storeWith(file);
    const seen: unknown[] = [];
    store.live(`file:list('/')`, (names) => seen.push(names));
    await expect.poll(() => seen).toEqual([[]]);
    for await (const item of store.iterate(`1 to 100000, file:write-text('a', 'x')`))
      if (item) break;
    await expect.poll(() => seen).toEqual([[], ['a']]);
    const refusal = await new Promise((onError) =>
      store.live(`file:delete('a')`, () => {}, { onError }),
    );
    expect(refusal).toMatchObject({ code: 'xylite:updating' });
  });

  it('serves imports, also those of a module beside another', async () => {
    const store = await storeWith(file);
    const write = (path, text) =>
      store.query('file:write-text($path, $text)', { variables: { path, text } });
    await store.query(`file:create-dir('lib')`);
    await write(
      'lib/a.xqm',
      `module namespace a = 'a'; import module 'b' at 'b.xqm'; declare variable $a:n := $Q{b}n;`,
    );
    for (const number of [1, 2]) {
      await write('lib/b.xqm', `module namespace b = 'b'; declare variable $b:n := ${number};`);
      for (const location of ['lib/a.xqm', '/lib/a.xqm', 'file:///lib/a.xqm']) {
        expect(await store.query(`import module 'a' at '${location}'; $Q{a}n`)).toEqual([number]);
      }
    }
  });

  it('needs read to be seen and create to be changed', async () => {
    const store = await storeWith(file);
    await store.query(`file:write('a.xml', <a/>)`);
    const queries = [`file:exists('a.xml')`, `doc('a.xml')`, `file:delete('a.xml')`];
    const under = (permission) =>
      Promise.all(queries.map((query) => answerOf(store, query, { permission })));
    expect(await under('none')).toEqual(Array(3).fill('basex:permission'));
    expect(await under('write')).toEqual(['true', '<a/>', 'basex:permission']);
    expect(await under('create')).toEqual(['true', '<a/>', '']);
  });

  it('goes to another store as a zip file, with its empty directories', async () => {
    const [store, other] = [await storeWith(file), await storeWith(file)];
    await store.query(
      `file:create-dir('a/empty'), file:write-text('a/é', 'x'), file:write-text('/tmp/t', '')`,
    );
    const [zip] = await store.query(`archive:create-from('/')`);
    await other.query(`archive:extract-to('/', $zip)`, { variables: { zip } });
    expect(await other.query(`file:descendants('/')`)).toEqual([
      '/a/',
      '/a/empty/',
      '/a/é',
      '/tmp/',
      '/tmp/t',
    ]);
  });

  it('holds what a plain model holds after any writes, copies and moves of large files', async () => {
    const store = await open({ extensions: [file] });
    const model = new Map<string, Buffer>();
    let seed = 7;
    const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
    for (let round = 0; round < 40; round++) {
      const variables = {};
      const steps = Array.from({ length: 1 + below(4) }, (_, index) => {
        const [name, other] = ['abc'[below(3)], 'abc'[below(3)]];
        const bytes = Buffer.alloc([0, 5, 262_144, 300_000][below(4)], below(256));
        variables[`v${index}`] = new Uint8Array(bytes);
        const old = model.get(name);
        const kind = old ? below(6) : 0;
        const offset = kind === 1 ? old!.length : below((old?.length ?? 0) + 1);
        if (kind === 0) model.set(name, bytes);
        if (kind === 1 || kind === 2) {
          model.set(
            name,
            Buffer.concat([old!.subarray(0, offset), bytes, old!.subarray(offset + bytes.length)]),
          );
        }
        if (kind >= 4) model.delete(name);
        if (kind === 3 || kind === 4) model.set(other, old!);
        return [
          `file:write-binary('${name}', $v${index})`,
          `file:append-binary('${name}', $v${index})`,
          `file:write-binary('${name}', $v${index}, ${offset})`,
          `file:copy('${name}', '${other}')`,
          `file:move('${name}', '${other}')`,
          `file:delete('${name}')`,
        ][kind];
      });
      await store.query(steps.join(', '), { variables });
      const names = [...model.keys()].sort();
      expect(await store.query(`file:list('/')`)).toEqual(names);
      const contents = await store.query<Uint8Array>(`file:list('/') ! file:read-binary(.)`);
      expect(names.filter((name, index) => !model.get(name)!.equals(contents[index]))).toEqual([]);
    }
    await store.close();
  });
});
