import { describe, expect, it } from 'vitest';
import { parseXmlDocument } from '../../../src/formats/xml/parse.js';
import { serialize } from '../../../src/formats/serialize/serialize.js';
import { engineExtensions } from '../../../src/engine-extensions.js';
import { DynamicContext } from '../../../src/xquery/context/dynamic-context.js';
import { compileQuery } from '../../../src/xquery/query.js';

const { library } = engineExtensions;

const parts = Array.from(
  { length: 400 },
  (_, n) => `<p id="p${n}" n="0${n}"><v>${n % 100}</v></p>`,
);
const context = parseXmlDocument(`<r>${parts.join('')}</r>`);

function run(text: string, optimize: boolean) {
  const variables = new Map([['x', 'p7']]);
  const query = compileQuery(text, { library, optimize, variables: variables.keys() });
  const result = serialize(query.run(new DynamicContext(), { context, variables }));
  return { result, indexes: query.explain().indexes.join('; ') };
}

describe('the plan shows the index or join that answered', () => {
  const ID = 'attribute index: element(p)/attribute(id)';
  it.each([
    ['//p[@id = $x]/v/string()', '7', ID],
    ['let $db := (/) return ($db//p[@id = $x]/v/string(), count($db/r))', '7\n1', ID],
    ['for $p in //p where $p/@id eq $x return string($p/v)', '7', ID],
    [
      'declare function local:find($db, $id) { for $p in $db//p where $p/@id = $id return $p/v }; string(local:find(/, $x))',
      '7',
      ID,
    ],
    ['//p[@n = 1]/@id/string()', 'p1', 'attribute index: element(p)/attribute(n)'],
    ['count(/r/p[v > 98])', '4', 'text index: element(p)/element(v)'],
    ['count(//p[v/text() >= "99"])', '4', 'text index: element(v)/text()'],
    [
      '//p[contains-token(@id, " " || $x)]/v/string()',
      '7',
      'token index: element(p)/attribute(id)',
    ],
    [
      'for $p in //p where contains-token($p/v, "99") return string($p/@id)',
      'p99\np199\np299\np399',
      'token index: element(p)/element(v)',
    ],
    ['//p[tokenize(@id) = ("p1", "p2", "p3 p4")]/v/string()', '1\n2', 'token index'],
    ['count(/r/*/v), count(/r/p[2]/v), count(/r/none)', '400\n1\n0', 'path index'],
    ['count(//v)', '400', 'name index: element(v)'],
    ['count(/r//*), count(//@*)', '800\n800', 'name index: element()'],
    ['count(/r/p[100]/v/following::v)', '300', 'name index: element(v)'],
    ['count(/r/p[100]/v/preceding::p)', '99', 'name index: element(p)'],
    ['string(/r/p[100]/@n/preceding::*[2]/@id)', 'p98', 'name index: element()'],
    [
      'let $e := <e>{//p}</e> return sum(for $n in 1 to 50 return count($e/p[v = $n]))',
      '200',
      'hash join',
    ],
    ['count(for $a in //p, $b in //p where $a/v + 1 = $b/v * 1 return 1)', '1584', 'hash join'],
    ['sum(for $n in 1 to 50 return count(//p[v * 2 < $n]))', '2600', 'sorted-range join'],
  ])('%s', (query, expected, index) => {
    expect(run(query, true)).toEqual({ result: expected, indexes: expect.stringContaining(index) });
    expect(run(query, false)).toEqual({ result: expected, indexes: '' });
  });
});

it('raises the error of a scan where a key is no number', () => {
  const query = 'for $n in 1 to 9 return count(//p[@id = $n])';
  for (const optimize of [true, false]) {
    expect(() => run(query, optimize)).toThrow(expect.objectContaining({ code: 'FORG0001' }));
  }
});

it('explains a plan as text, XML and DOT, before and after its rewrites', () => {
  const plan = compileQuery('//p[@id = "a<b"]', { library }).explain();
  expect(JSON.stringify(plan.before)).toContain('descendant-or-self');
  expect(plan.text).toContain('step descendant::element(p)');
  expect(plan.rules).toContainEqual({ name: 'keyed-filter', line: 1, column: 3 });
  expect(parseXmlDocument(plan.xml).children()[0].name.local).toBe('query');
  expect(plan.dot).toMatch(/^digraph plan \{[^]*n0 -> n1;[^]*\}$/);
});

it('finds a local name in every namespace, also in one that appears after the first query', () => {
  const count = (xml: string) => {
    const query = compileQuery('count(//*:rare)', { library });
    const context = parseXmlDocument(`<r>${xml.repeat(100)}</r>`);
    return [query.run(new DynamicContext(), { context }), ...query.explain().indexes];
  };
  expect(count('<rare xmlns="urn:one"/>')).toEqual([100, 'name index: element(*:rare)']);
  expect(count('<rare xmlns="urn:one"/><two:rare xmlns:two="urn:two"/>')).toEqual([200]);
});
