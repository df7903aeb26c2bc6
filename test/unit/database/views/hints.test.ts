import { describe, expect, it } from 'vitest';
import { closeStoresAfterEach, explore, SHOP } from './fixture.js';

closeStoresAfterEach();

describe('an empty result', () => {
  it.each([
    ['//bok', 'book', '//book'],
    ['count(//Book[titel]) (: Book :)', 'book', 'count(//book[titel]) (: Book :)'],
    ['//book["😀" = @knid or @knid]', '@kind', '//book["😀" = @kind or @kind]'],
    ['//book/kind', '@kind', '//book/@kind'],
  ])('from %s suggests %s', async (query, suggestion, withSuggestion) => {
    const { run } = await explore(SHOP);
    expect((await run(query)).spellingHint).toMatchObject({ suggestion, withSuggestion });
  });

  it.each(['//zebra', '//book[price = "1"]', '"bok"[0]'])(
    'from %s suggests nothing',
    async (query) => {
      const { run } = await explore(SHOP);
      expect((await run(query)).spellingHint).toBeUndefined();
    },
  );

  it("is mended without moving the query's own elements, text or keywords", async () => {
    const { run, db } = await explore(
      '<TEI xmlns="http://www.tei-c.org/ns/1.0"><div>8</div></TEI>',
    );
    const { namespaceHint } = await run('for $d in //div return <li>a div { $d div 2 }</li>');
    const { withDeclaration, withWildcards } = namespaceHint!;
    expect(withDeclaration).toContain('in //tei:div return');
    for (const query of [withDeclaration, withWildcards]) {
      expect(await db.serialize(query)).toBe('<li>a div 4</li>');
    }
  });
});

it('names the namespace that a document has for an undeclared prefix', async () => {
  const { run, ask, db } = await explore('<a xmlns:dc="urn:dc"><dc:date/></a>');
  const failure = {
    code: 'XPST0081',
    column: 3,
    message: expect.stringContaining('declare namespace dc = "urn:dc";'),
  };
  await expect(run('//dc:date')).rejects.toMatchObject(failure);
  await expect(ask('check', { text: '//dc:date', language: 'xquery' })).rejects.toMatchObject(
    failure,
  );
  await expect(db.query('//dc:date')).rejects.not.toThrow('Did you mean');
});

it('finds the files that come with a query, by name or by namespace, and stored modules', async () => {
  const { run, ask, db } = await explore(SHOP);
  await db.put('lib/s.xqm', 'module namespace s = "s"; declare variable $s:one := 1;', {
    format: 'binary',
  });
  const files = [
    { name: 'n.xml', text: '<n>40</n>' },
    {
      name: 'my lib.xqm',
      namespace: 'm',
      text: `module namespace m = "m"; import module namespace s = "s" at "/data/lib/s.xqm";
        declare function m:f() { doc("n.xml") + $s:one + 1 };`,
    },
  ];
  for (const location of ['at "my lib.xqm"', 'at "./my lib.xqm"', '']) {
    await run(`import module namespace m = "m" ${location}; m:f()`, { files });
    expect(await (await ask('download', {})).blob.text()).toBe('42');
  }
});
