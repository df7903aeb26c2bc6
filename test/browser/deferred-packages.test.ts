/** The worker has its own build of these packages, which must answer as the published ones do. */
import { html } from 'parse5';
import type { Page } from 'playwright';
import { beforeAll, expect, test } from 'vitest';
import { evaluate } from '../../src/engine.js';
import loadHashes from '../../src/extensions/hashes/hashes.deferred.js';
import loadStemmers from '../../src/extensions/stemmers/stemmers.deferred.js';
import { useBrowser } from '../support/browser.js';
import { Seeded, seeds } from '../support/seeded.js';

const browser = useBrowser({ keepTabs: true });
let page: Page;

beforeAll(async () => {
  page = await browser.openTab();
});

const DOCTYPES = ['', '<!doctype html>', '<!DOCTYPE html PUBLIC "-//IETF//DTD HTML//" \'a\'>'];
const ATTRIBUTES = ['', '/', ' type=hidden', ' encoding="text/html"', " viewbox='&lt'", ' color'];
const TEXTS = ['a', ' ', '\r\n', '<', '&notin;', '&amp', '&#x80;', '<!--c-->', '<![CDATA[d]]>'];

function tagSoup(seed: number): string {
  const random = new Seeded(seed);
  const names = random.some(2, 12, () => random.pick(Object.values(html.TAG_NAMES)));
  const parts = random.some(5, 40, () => {
    const name = random.pick([...names, 'table', 'svg', 'b']);
    return random.pick([`<${name}${random.pick(ATTRIBUTES)}>`, `</${name}>`, random.pick(TEXTS)]);
  });
  return random.pick(DOCTYPES) + parts.join('');
}

test.for<[job: string, query: string, inputs: string[]]>([
  ['HTML', '$inputs ! html:parse(.)', seeds(500).map(tagSoup)],
  [
    'entities',
    '$inputs ! parse-xml(.)',
    ['<!DOCTYPE a SYSTEM "xhtml1-strict.dtd"><a>&eacute;&NotSubset;&zopf;</a>'],
  ],
  [
    'hashes',
    '$inputs ! (hash:hash("abc", .), crypto:hmac("abc", "key", .))',
    loadHashes().algorithms.map(([name]) => name),
  ],
  [
    'stemmers',
    `$inputs ! ft:normalize('connections häusern książkami книгами kitapları continuación',
       map { 'stemming': true(), 'language': . })`,
    [...loadStemmers().keys()],
  ],
  [
    'archives',
    `for $format in $inputs
     return archive:extract-text(archive:create('a', 'text', map { 'format': $format }))`,
    ['zip', 'gzip'],
  ],
])('the worker agrees with Node on %s', async ([, query, inputs]) => {
  const answer = await page.evaluate(
    async ({ query, inputs }) => {
      const store = await xylite.open({ storage: 'memory' });
      return store.serialize(query, { variables: { inputs } }).finally(() => store.close());
    },
    { query, inputs },
  );
  expect(answer).not.toBe('');
  expect(answer).toBe(evaluate(query, { variables: { inputs } }).serialize({ method: 'basex' }));
});
