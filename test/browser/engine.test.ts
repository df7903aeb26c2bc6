import { expect, it } from 'vitest';
import type * as Engine from '../../src/engine.js';
import { useBrowser } from '../support/browser.js';

const browser = useBrowser();

it("takes DOM nodes, and gives the engine's nodes as DOM nodes", async () => {
  const page = await browser.openTab();
  const outcome = await page.evaluate(async () => {
    const { evaluate }: typeof Engine = await importModule('/xylite/engine.js');
    const xml = '<a xmlns="urn:a" xmlns:p="urn:p" p:b="&quot;1">x &amp; y<!--c--><?t d?></a>';
    const source = new DOMParser().parseFromString(xml, 'application/xml');
    const root = source.documentElement;
    const nodes = [source, root, root.getAttributeNode('p:b'), ...root.childNodes];
    const copies = evaluate('$nodes', { variables: { nodes } }).toJS() as Engine.XmlNode[];
    return copies.map((copy, index) => [copy.kind, copy.toDOM().isEqualNode(nodes[index])]);
  });
  const kinds = ['document', 'element', 'attribute', 'text', 'comment', 'processing-instruction'];
  expect(outcome).toEqual(kinds.map((kind) => [kind, true]));
});

it("runs deeply nested queries on a worker's stack, and refuses deeper ones", async () => {
  const page = await browser.openTab();
  const outcome = await page.evaluate(async () => {
    const store = await xylite.open({ storage: 'memory' });
    const run = (query: string) => store.serialize(query).catch((error) => error.code);
    return [
      await run(`${'abs('.repeat(245)}1${')'.repeat(245)}`),
      await run(`${'if (random:double() > 1) then 0 else '.repeat(450)}2`),
      await run(`count(${'<a>'.repeat(450)}${'</a>'.repeat(450)}//a)`),
      await run(`${'('.repeat(10_000)}1${')'.repeat(10_000)}`),
    ];
  });
  expect(outcome).toEqual(['1', '2', '449', 'XPDY0130']);
});

it('finds words in unspaced text, in the worker', async () => {
  const page = await browser.openTab();
  const words = await page.evaluate(async () => {
    const db = (await xylite.open({ storage: 'memory' })).db('notes');
    await db.put('a.xml', '<p>東京で<b>寿司</b>を食べた</p>');
    const [{ snippet, matches }] = await db.search('寿司');
    return matches.map(({ start, end }) => snippet.slice(start, end));
  });
  expect(words).toEqual(['寿司']);
});
