/**
 * The `format-*.json.gz` are dumps of IndexedDB, with the kinds of record and step of each format.
 * Later releases must open them: never write one again, and for a new format add another.
 */
import { expect, it } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { fixture, loadDump } from './dumps.js';
import { StoreTab } from './tabs.js';

const browser = useEveryBrowser();

const ANSWERS = {
  'db:list()': 'large\nshop',
  "db:list('shop')": 'books/b.xml\nnote.xml\nlogo.png\nvalue',
  "db:open('shop', 'books')":
    '<book xmlns="urn:books" xmlns:x="urn:x" x:id="b">größe 😀<new/></book>',
  "db:open('shop', 'note.xml')": '<!--c--><note id="n">replaced</note><?pi data?>',
  "db:open('shop')/id('n')/name()": 'note',
  "db:node-id(db:open('shop')//*)": '3\n14\n10',
  "string(xs:hexBinary(db:retrieve('shop', 'logo.png')))": '8950',
  "db:get-value('shop', 'value')?a": '1.5\n2020-01-01\n<v/>',
  "db:open('large')/a ! (count(b), name(*[1]), string(b[last()]))": '4999\nfirst\nx',
  "('language', 'attrindex') ! db:property('shop', .)": 'German\nfalse',
  'db:backups()/@comment/string()': 'before',
  "import module namespace m = 'urn:m'; m:f()": 'installed',
  "cache:get('key')": 'kept',
};

it('opens a store in the first format, whole, and goes on writing to it', async () => {
  await (
    await browser.openTab()
  ).evaluate(loadDump, { name: 'fixture', dump: fixture('format-1') });

  const tab = await StoreTab.open(browser, 'fixture');
  for (const [text, answer] of Object.entries(ANSWERS))
    expect(await tab.query(text), text).toBe(answer);
  expect(await tab.page.evaluate(() => openedStore.db('shop').get('note.xml'))).toContain(
    '<!DOCTYPE note',
  );

  await tab.query(`db:restore('shop'), delete node db:open('large')//first`);
  const reopened = await StoreTab.open(browser, 'fixture');
  expect(await reopened.query(`db:list('shop'), count(db:open('large')/a/*)`)).toBe(
    'a.xml\nb.xml\n4999',
  );
});

const FORMAT_2_STATE = `
  string-join(db:list(), ' '),
  string-join(db:list('shop'), ' '),
  db:open('shop', 'b.xml'),
  string(xs:hexBinary(db:retrieve('shop', 'logo.png'))),
  string-join(db:open('large')/a ! (db:path(.), count(b), name(*[last()])), ' ')`;

it.each([
  {
    dump: 'format-2',
    databases: 'large shop spare',
    shop: 'b.xml dir/c.xml d.xml gone.bin logo.png',
    large: 'kept.xml 5000 edited gone.xml 5000 edited',
  },
  // The same store after deletions over the quota.
  {
    dump: 'format-2-full',
    notes: 'format-2-full-notes',
    databases: 'large shop',
    shop: 'b.xml dir/c.xml logo.png',
    large: 'kept.xml 5000 edited',
  },
])('opens $dump, whole, and goes on writing to it', async ({ dump: name, notes, ...stored }) => {
  const page = await browser.openTab();
  await page.evaluate(loadDump, { name, dump: fixture(name) });
  if (notes)
    await page.evaluate(loadDump, { name: `xylite-deletions:${name}`, dump: fixture(notes) });
  const edited = '<b>größe 😀<first/><second/></b>';
  const state = [stored.databases, stored.shop, edited, '8950', stored.large].join('\n');

  const tab = await StoreTab.open(browser, name);
  expect(await tab.query(FORMAT_2_STATE)).toBe(state);
  expect(await tab.query(`db:optimize('shop')`)).toBe('');
  const reopened = await StoreTab.open(browser, name);
  expect(await reopened.query(FORMAT_2_STATE)).toBe(state);
  expect(await reopened.query(`db:restore('shop')`)).toBe('');
  expect(await tab.query(`db:open('shop')/*/name()`)).toBe('a\nb\nc\nd');
});
