import { describe, expect, it } from 'vitest';
import type { TextPage, TextPosition } from '../../../../src/index.js';
import { closeStoresAfterEach, explore, FIRST_PAGE, SHOP } from './fixture.js';

closeStoresAfterEach();

function tokensOf({ text, tokens }: TextPage, type: keyof TextPage['tokens']) {
  const bounds = tokens[type];
  return bounds.flatMap((from, index) => (index % 2 ? [] : text.slice(from, bounds[index + 1])));
}

describe('the text of a result', () => {
  it.each([
    ['<a><b x="1"/> <c>d</c></a>', '<a>\n  <b x="1"/>\n  <c>d</c>\n</a>'],
    ['<p>one <b>two</b><i><u>three</u></i></p>', '<p>one <b>two</b><i><u>three</u></i></p>'],
    ['document { <!--c-->, <a><?p d?><b/></a> }', '<!--c-->\n<a>\n  <?p d?>\n  <b/>\n</a>'],
    ['<a xmlns="u" xmlns:p="v"><b xmlns=""/></a>/*', '<b xmlns:p="v"/>'],
    ['<a b="&quot;&#10;">&lt;&amp;</a>/(@b, text())', 'b="&quot;&#10;"\n&lt;&amp;'],
    ['1, "", "<a>", 2.50', '1\n\n<a>\n2.5'],
    ['declare option output:method "json"; [1, "a"]', '[1,"a"]'],
  ])('shows %s', async (query, text) => {
    const { ask, run } = await explore(SHOP);
    await run(query);
    expect((await ask('text', FIRST_PAGE)).text).toBe(text);
  });

  it('is what the serializer writes when it is not indented', async () => {
    const { ask, run, db } = await explore(SHOP);
    await run('/');
    const page = await ask('text', { ...FIRST_PAGE, indent: false });
    expect(page.text).toBe(await db.serialize('/'));
  });

  it('marks the words that a full-text search found', async () => {
    const { ask, run } = await explore(SHOP);
    await run('//book[title contains text "FOX" ftor "co"]');
    expect(tokensOf(await ask('text', FIRST_PAGE), 'match')).toEqual(['fox', 'Co']);
  });

  it('gives a billion items a page at a time, from either end', async () => {
    const { ask, run } = await explore(SHOP);
    expect((await run('1 to 1000000000')).status.items).toBe(1e9);
    expect((await ask('text', FIRST_PAGE)).next).toEqual({ item: 1000, offset: 0 });
    const last = await ask('text', {
      ...FIRST_PAGE,
      from: { item: 1e9, offset: 0 },
      backwards: true,
    });
    expect(last.text).toMatch(/^999999001\n[^]*\n1000000000$/);
    expect(last.next).toBeUndefined();
  });

  it.each([
    ['many lines', '<a>{ (1 to 20000) ! <b>{ . }</b> }</a>', '\n'],
    ['one long line', 'string-join((1 to 100001) ! "😀") ! ("x" || .)', ''],
  ])('cuts an item of %s into pages that lose nothing', async (_, query, joint) => {
    const { ask, run, db } = await explore(SHOP);
    await run(query);
    const pages: string[] = [];
    for (let from: TextPosition | undefined = FIRST_PAGE.from; from;) {
      const page: TextPage = await ask('text', { ...FIRST_PAGE, from });
      pages.push(page.text);
      from = page.next;
    }
    expect(pages.length).toBeGreaterThan(2);
    expect(pages.filter((page) => /\p{Surrogate}/u.test(page))).toEqual([]);
    expect(pages.join(joint)).toBe(await db.serialize(query, { serialization: { indent: true } }));
  });

  it('turns to the page that has the first hit', async () => {
    const rows = Array.from({ length: 20000 }, (_, index) => `<b>${index}</b>`);
    const { ask, run } = await explore(`<a>${rows.join('')}</a>`);
    await run('//b[. = 15000]');
    const page = await ask('text', { ...FIRST_PAGE, source: 'database', reveal: 'hits' });
    const hits = page.nodes.filter((node) => node.hit === 'self');
    expect(hits.map(({ from, to }) => page.text.slice(from, to))).toEqual(['<b>15000</b>']);
  });

  it('downloads whole, with the cells of CSV that look like formulas defused', async () => {
    const { ask, run } = await explore(SHOP);
    await run(`declare option output:method 'csv';
      <csv><record><a>=1+1</a><b>-5</b><c>@x, y</c></record></csv>`);
    const { blob, extension } = await ask('download', {});
    expect([await blob.text(), extension]).toEqual([`'=1+1,-5,"'@x, y"\n`, 'csv']);
  });
});
