import { describe, expect, it } from 'vitest';
import { closeStoresAfterEach, explore, FIRST_PAGE, SCREEN, SHOP } from './fixture.js';

closeStoresAfterEach();

describe('running', () => {
  it.each([
    ['delete node //book', 'xquery', 'xylite:updating'],
    ['db:drop("data")', 'xquery', 'xylite:updating'],
    ['DROP DB data', 'commands', 'basex:permission'],
    ['XQUERY delete node //book', 'commands', 'basex:permission'],
  ])('refuses %s in a read-only run', async (text, language, code) => {
    const { run, db } = await explore(SHOP);
    await expect(run(text, { language, readOnly: true })).rejects.toMatchObject({ code });
    expect(await db.query('count(//book)')).toEqual([4]);
  });

  it('keeps the last result when a query fails', async () => {
    const { ask, run } = await explore(SHOP);
    await run('42');
    await expect(run('1 +')).rejects.toMatchObject({ code: 'XPST0003', line: 1 });
    expect((await ask('text', FIRST_PAGE)).text).toBe('42');
  });

  it('drops a result of stored nodes when the store changes, and keeps one of values', async () => {
    const { ask, run, db } = await explore(SHOP);
    await run('//book');
    await db.query('delete node //book[1]');
    expect(await ask('status', {})).toMatchObject({ stale: true, hits: 0, items: undefined });
    await run('count(//book)');
    await db.query('delete node //book[1]');
    expect(await ask('status', {})).toMatchObject({ stale: false, items: 1 });
  });

  it('checks without running', async () => {
    const { ask, db } = await explore(SHOP);
    const check = (text: string, language: any) => ask('check', { text, language });
    expect(await check('delete node //book', 'xquery')).toEqual({ updating: true });
    await expect(check('<a>\n</b>', 'xml')).rejects.toMatchObject({ line: 2 });
    await expect(check('LIST\nLSIT', 'commands')).rejects.toMatchObject({ line: 2 });
    expect(await db.query('count(//book)')).toEqual([4]);
  });

  it.each([
    ['fox', 1],
    ['title', 4],
    ['=old', 1],
    ['=ol', 0],
    ['~bleu', 1],
    ['@novel', 2],
    ['@=a', 1],
    ['"blue sea"', 1],
    ['"sea blue"', 0],
  ])('searches for %s', async (text, hits) => {
    const { run } = await explore(SHOP);
    expect((await run(text, { language: 'search' })).status.hits).toBe(hits);
  });
});

describe('a default namespace', () => {
  const LIST = '<list xmlns="urn:x&amp;y"><item id="item"/></list>';

  it.each([
    ['//item', '//*:item'],
    [
      'count(/list/child::item[@id = "item"]) (: item :)',
      'count(/*:list/child::*:item[@id = "item"]) (: item :)',
    ],
    [
      'xquery version "3.1"; for $item in //item return $item',
      'xquery version "3.1"; for $item in //*:item return $item',
    ],
  ])('explains why %s finds nothing, and both fixes work', async (query, withWildcards) => {
    const { run, db } = await explore(LIST);
    const { namespaceHint } = await run(query);
    expect(namespaceHint).toMatchObject({ uri: 'urn:x&y', withWildcards });
    const found = await db.serialize(withWildcards);
    expect(found).toMatch(/^(1$|<item)/);
    expect(await db.serialize(namespaceHint!.withDeclaration)).toBe(found);
  });

  it.each(['//other', '//*:item', '//*:item[@id = "none"]', '//@item'])(
    'is not blamed for %s',
    async (query) => {
      const { run } = await explore(LIST);
      expect((await run(query)).namespaceHint).toBeUndefined();
    },
  );
});

describe('filtering', () => {
  it('goes to the hits, up, back, forward and to the root', async () => {
    const { ask, run } = await explore(SHOP);
    await run('//book[@kind = "novel"]/price/text()');
    const filtered = async (to: any) => (await ask('navigate', { to })).filtered;
    expect(await filtered('hits')).toBe(2);
    expect(await filtered('up')).toBe(2);
    expect(await filtered('up')).toBe(1);
    expect(await filtered('back')).toBe(2);
    expect(await filtered('forward')).toBe(1);
    expect(await filtered('root')).toBeUndefined();
    expect(await ask('status', {})).toMatchObject({ canGoBack: true, canGoForward: false });
  });

  it('keeps the filter and the selection on their nodes through an update', async () => {
    const { ask, run, db } = await explore(SHOP);
    await run('//book[@kind = "atlas"]');
    await ask('navigate', { to: 'hits' });
    const { rows } = await ask('table', { start: 0, count: 9 });
    await ask('select', { key: rows[1].key });
    await db.query('delete node //book[@id = ("a", "c")]');
    const status = await ask('status', {});
    expect(status).toMatchObject({ filtered: 1, firstSelected: { path: '/shop/book[2]' } });
    expect(status.trail.at(-1)!.label).toBe("O'Neil & {Co}");
  });

  it('does not move the selection to the nodes of a new database with the same ids', async () => {
    const { ask, db } = await explore(SHOP);
    const { rows } = await ask('table', { start: 0, count: 9 });
    expect(await ask('select', { key: rows[1].key })).toMatchObject({ selected: 1 });
    await db.query(`db:create('data', /, 'other.xml')`);
    expect(await ask('status', {})).toMatchObject({ selected: 0 });
  });

  it('gives each node a path that finds it, in any document', async () => {
    const { ask, db } = await explore(SHOP, '<a xmlns:p="u"><p:b/><b/><p:b><b/></p:b></a>');
    const boxes = await ask('treemap', { ...SCREEN, layout: 'split', weight: 'nodes' });
    expect(boxes).toHaveLength(20);
    const ids = new Set();
    for (const { key, name } of boxes) {
      const { path, resource } = (await ask('describe', { key }))!;
      const found = await db.query<any>(`db:open('data', '${resource}')${path}`);
      expect(found.map((node) => node.name)).toEqual([name]);
      ids.add(found[0].id);
    }
    expect(ids.size).toBe(20);
  });
});
