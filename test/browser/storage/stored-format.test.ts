/**
 * `format-1.json.gz` is a dump of IndexedDB, with every kind of record and step. Later releases must open
 * it: never write it again, and for a new format add another.
 */
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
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
  const dump = gunzipSync(readFileSync(new URL('format-1.json.gz', import.meta.url))).toString();
  const page = await browser.openTab();
  await page.evaluate(async (dump) => {
    const decode = (_: string, value: any) =>
      value?.base64 === undefined
        ? value
        : Uint8Array.from(atob(value.base64), (character) => character.charCodeAt(0)).buffer;
    const { version, stores } = JSON.parse(dump, decode);
    const request = indexedDB.open('fixture', version);
    request.onupgradeneeded = () => {
      for (const { name, keyPath, records } of stores) {
        const objects = request.result.createObjectStore(name, { keyPath });
        for (const [key, value] of records) objects.put(value, keyPath ? undefined : key);
      }
    };
    await new Promise((resolve) => (request.onsuccess = resolve));
    request.result.close();
  }, dump);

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
