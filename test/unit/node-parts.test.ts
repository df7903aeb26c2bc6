import { expect, onTestFinished, test } from 'vitest';
import { fingerprint } from '../../src/client/fingerprint.js';
import { evaluate, parseXml } from '../../src/engine.js';
import { open, type XmlNode } from '../../src/index.js';

const XML = `<!DOCTYPE r [<!ENTITY e "a &#38;#38; b">]><?first a > "b?><r xmlns="urn:r" xmlns:p="urn:p"
  p:a="&quot;>'&#10;&#9; x=&lt;" __proto__="1" xmlnsfoo="" größe="😀">"quoted" &e; &amp;lt; &#13;&#x85;&#x2028;
  <!-- <b> " &amp; --><![CDATA[<c d="e">]]]]><![CDATA[>]]><?bare?><p:in k="--&gt;"/><x y="?>">z</x></r>`;

const EVERY_NODE = `
  for $node in (/, //node(), //@*, namespace p { 'urn:"&amp;' }, text { '' })
  return [$node, string($node), map:merge($node/@* ! map { name(): string() })]`;

test("a node's text and attributes are XQuery's, in a store and in the engine", async () => {
  const store = await open();
  onTestFinished(() => store.close());
  await store.db('d').put('a.xml', XML);
  const stored = await store.db('d').query<any>(EVERY_NODE);
  const evaluated = evaluate(EVERY_NODE, { context: parseXml(XML) }).toJS() as any[];
  expect(stored.length).toBeGreaterThan(15);
  for (const [node, text, attributes] of [...stored, ...evaluated]) {
    expect([node.text, Object.entries(node.attributes)]).toEqual([
      text,
      Object.entries(attributes),
    ]);
  }
});

test('they are in no JSON or clone, and a program may still set its own', async () => {
  const store = await open();
  onTestFinished(() => store.close());
  const [node] = await store.query<XmlNode>('<a b="1">c</a>');
  expect([node.text, node.attributes]).toEqual(['c', { b: '1' }]);
  const fields = { kind: 'element', name: 'a', xml: '<a b="1">c</a>' };
  for (const copy of [JSON.parse(JSON.stringify(node)), structuredClone(node), { ...node }]) {
    expect(copy).toEqual(fields);
  }
  expect({ ...Object.assign(node, { text: 'own' }) }).toEqual({ ...fields, text: 'own' });
});

test('a fingerprint is equal for equal values, and for no others', () => {
  const values = () => [
    ...[1, '1', 1n, 0, -0, NaN, null, true, 'true', new Date(1), new Date(2), new Uint8Array([1])],
    ...[[], {}, [1], [[1]], { 0: 1 }, { a: 1, b: 2 }, { b: 2, a: 1 }, ['number', '1']],
    ...[parseXml('<a/>'), parseXml('<b/>'), new URL('urn:a'), new URL('urn:b')],
    ...[new Map([['a', 1]]), new Map([['a', 2]]), new Set([2]), new Uint8Array([2]).buffer],
  ];
  const prints = values().map((value) => fingerprint(value));
  expect(values().map((value) => fingerprint(value))).toEqual(prints);
  expect(new Set(prints).size).toBe(prints.length);
});
