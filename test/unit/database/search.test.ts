import { afterAll, beforeAll, expect, it } from 'vitest';
import { open, type Database, type SearchOptions, type Store } from '../../../src/index.js';

let store: Store;
let db: Database;

beforeAll(async () => {
  store = await open({ storage: 'memory' });
  db = store.db('library');
  await db.put(
    'tales/fox.xml',
    `<tale>\n<p>The red <b>fox</b>\n  ran.</p>\n<p><b>F</b>oxglove and a dog</p>\n</tale>`,
  );
  await db.put('books.xml', '<books><book><title>Fox</title><author>Dahl</author></book></books>');
  await db.put('long.xml', `<p>${'😀 filler '.repeat(50)}needle${' filler'.repeat(50)}</p>`);
});
afterAll(() => store.close());

/** The snippets, with brackets around the matches. */
async function find(text: string, options?: SearchOptions): Promise<string[]> {
  const hits = await db.search(text, options);
  return hits.map(({ snippet, matches }) =>
    matches.reduceRight(
      (marked, { start, end }) =>
        `${marked.slice(0, start)}[${marked.slice(start, end)}]${marked.slice(end)}`,
      snippet,
    ),
  );
}

it('ranks paragraphs and fields, with their paths and nodes', async () => {
  const hits = await db.search('FOX');
  expect(hits.map(({ path, node }) => [path, node.name])).toEqual([
    ['books.xml', 'title'],
    ['tales/fox.xml', 'p'],
  ]);
  expect(hits[0].score).toBeGreaterThan(hits[1].score);
  expect(await db.query('name($node/..)', { variables: { node: hits[0].node } })).toEqual(['book']);
});

it.each<[string, SearchOptions, string[]]>([
  ['ran red', {}, ['The [red] fox [ran].']],
  ['ran red', { mode: 'phrase' }, []],
  ['red fo', { mode: 'phrase', prefix: true }, ['The [red] [fox] ran.']],
  ['dahl dog', { mode: 'any' }, ['[Dahl]', 'Foxglove and a [dog]']],
  ['foxg', { prefix: true }, ['[Foxglove] and a dog']],
  ['foxg ', { prefix: true }, []],
  ['foxglvoe', { fuzzy: true }, ['[Foxglove] and a dog']],
  ['dogs', { stemming: true }, ['Foxglove and a [dog]']],
  ['dahl fox', { within: 'book' }, ['[Fox] [Dahl]']],
  ['fox', { path: 'tales' }, ['The red [fox] ran.']],
  ['fox', { offset: 1, limit: 1 }, ['The red [fox] ran.']],
  ['needle', { snippetLength: 26 }, ['… 😀 filler [needle] filler …']],
  ['"dog" & {.*} \\', {}, ['Foxglove and a [dog]']],
  ['?!', { prefix: true }, []],
])('searches for %s with %o', async (text, options, expected) => {
  expect(await find(text, options)).toEqual(expected);
});

it('follows updates, and works without the index', async () => {
  await db.query('replace value of node //author with "Grimm"');
  expect([await find('dahl'), await find('grimm')]).toEqual([[], ['[Grimm]']]);
  await store.execute('OPEN library; DROP INDEX FULLTEXT');
  expect(await find('grimm')).toEqual(['[Grimm]']);
  expect(await db.query('count(ft:search("library", "grimm"))')).toEqual([1]);
  await store.execute('CREATE INDEX FULLTEXT');
});

it('shows the index in the plan of a phrase across elements', async () => {
  const plan = await db.explain('//p[. contains text "red fox"]');
  expect(JSON.stringify(plan)).toContain('full-text index');
});

it('keeps the marks and scores of ft:search through a variable', async () => {
  const query =
    'for $hit in ft:search("library", "dog") return (ft:score($hit) > 0, ft:mark($hit/..)/mark)';
  expect(await db.serialize(query)).toBe('true\n<mark>dog</mark>');
});

it('shows ft:search and ft:tokens only the elements of FTINCLUDE', async () => {
  await store.execute('SET FTINCLUDE b; CREATE DB few <r><a>one two</a><b>two</b></r>');
  const query = 'ft:search("few", "two") ! name(..), ft:tokens("few")';
  expect(await store.serialize(query)).toBe('b\n<entry count="1">two</entry>');
});

it('refuses a bad option, and finds nothing in a missing database', async () => {
  await expect(db.search('a', { limit: -1 })).rejects.toThrow(/limit/);
  expect(await store.db('none').search('a')).toEqual([]);
});
