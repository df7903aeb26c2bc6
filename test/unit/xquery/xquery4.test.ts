/** What the 4.0 suite leaves out: the three modes, the core without the extension, and BaseX 12. */
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { open as openCore } from '../../../src/core.js';
import { evaluate, XyliteError, type EvaluateOptions } from '../../../src/engine.js';
import { open, type Store } from '../../../src/index.js';

function answer(query: string, options?: EvaluateOptions): string {
  try {
    return evaluate(query, options).serialize({ 'item-separator': ' ' });
  } catch (error) {
    if (error instanceof XyliteError) return error.code;
    throw error;
  }
}

const ADDITIONS = [
  [`{ 'a': 1 }?a`, '1', 'XPST0003'],
  ['`a{ 1 + 1 }`', 'a2', 'XPST0003'],
  ['() otherwise 2', '2', 'XPST0003'],
  ['(1, 2) -> count(.)', '2', 'XPST0003'],
  ['(1, 2) =!> string()', '1 2', 'XPST0003'],
  ['if (1) { 2 }', '2', 'XPST0003'],
  ['for member $m in [1, 2] return $m', '1 2', 'XPST0003'],
  ['declare record local:p(x); local:p(x := 1)?x', '1', 'XPST0003'],
  [`'a' instance of enum('a')`, 'true', 'XPST0003'],
  ['1 instance of (xs:date | xs:integer)', 'true', 'XPST0003'],
  ['let $($a, $b) := (1, 2) return $b', '2', 'XPST0003'],
  ['fn($a as xs:integer) { $a }(1)', '1', 'XPST0003'],
  ['foot(1 to 3)', '3', 'XPST0017'],
  ['map:build(1)?1', '1', 'XPST0017'],
];

it.each(ADDITIONS)('%s needs no version, and is refused by 3.1', (query, expected, code) => {
  expect(answer(query)).toBe(expected);
  expect(answer(`xquery version "4.0"; ${query}`)).toBe(expected);
  expect(answer(`xquery version "3.1"; ${query}`)).toBe(code);
  expect(answer(query, { strict: true })).toBe(code);
});

it.each([
  ['1.1 = 1.1e0', 'true', 'false'],
  ['xs:hexBinary("00") eq xs:base64Binary("AA==")', 'XPTY0004', 'true'],
  ['deep-equal(<a>b<!--c-->d</a>, <a>bd</a>)', 'false', 'true'],
  ['bin:length(bin:octal("007"))', '2', '1'],
])('%s changes its meaning only under 4.0', (query, before, after) => {
  expect([answer(query), answer(query, { version: '4.0' })]).toEqual([before, after]);
});

it.each([
  ['<a><otherwise>1</otherwise></a>/otherwise/string()', '1'],
  ['<a><b->3</b-></a> ! (b->2)', 'true'],
  [`declare default function namespace 'urn:a'; declare function fn($a) { $a }; fn(1)`, '1'],
  ['declare function local:foot($a) { 0 }; local:foot(1)', '0'],
])('%s stays a query of 3.1', (query, expected) => {
  expect(answer(query)).toBe(expected);
});

it.each([
  ['if (0) { 1 } else if (0) { 2 } else { 3 }', '3'],
  ['[1, (), 3]?[exists(.)]?*', '1 3'],
  [`{ 'a': 1, 'b': 2 }?[?value > 1]?*`, '2'],
  [`{ 'a': 1, 'c': 2 } instance of record(a as xs:integer, b?, *)`, 'true'],
  [`{ 'a': 1, 'c': 2 } instance of record(a, b?)`, 'false'],
])('%s, of an earlier draft, is refused only under 4.0', (query, expected) => {
  expect([answer(query), answer(query, { version: '4.0' })]).toEqual([expected, 'XPST0003']);
});

it.each([
  ['jtree({})', 'paths over JSON'],
  [`{ 'a': 1 }/a`, 'paths over JSON'],
  [`invisible-xml('a')`, 'Invisible XML'],
  ['xsd-validator()', 'schema functions'],
])('says that %s is left out', (query, feature) => {
  expect(() => evaluate(query)).toThrow(feature);
});

it('names the import in the core', async () => {
  const core = await openCore({ storage: 'memory' });
  for (const query of [...ADDITIONS.map(([text]) => text), 'xquery version "4.0"; 1']) {
    await expect(core.query(query), query).rejects.toThrow('xylite/extensions/xquery4');
  }
  await core.close();
});

describe('in a store', () => {
  let store: Store;
  beforeAll(async () => {
    store = await open({ storage: 'memory' });
    await store.db('db').put('a.xml', '<a><b id="1">x</b><b id="2">y</b></a>');
  });
  afterAll(() => store.close());

  it('keeps the plans of the versions apart', async () => {
    expect(await store.serialize('1.1 = 1.1e0')).toBe('true');
    expect(await store.serialize('1.1 = 1.1e0', { version: '4.0' })).toBe('false');
  });

  it('uses an index under 4.0', async () => {
    const plan = await store.db('db').explain(`xquery version "4.0"; //b[@id = '2'] -> \`{ . }\``);
    expect(plan.rules.map(({ name }) => name)).toContain('keyed-filter');
  });

  it('updates in the new forms', async () => {
    await store
      .db('db')
      .query(`for member $id in ['1'] return if ($id) { delete node //b[@id = $id] }`);
    expect(await store.db('db').serialize('string(/)')).toBe('y');
  });

  it.each([
    [`db:option-map()?chop`, 'false'],
    [`db:property-map('db')?name`, 'db'],
    [`job:execute('$a + 1', { 'a': 1 })`, '2'],
    [`string:jaro-winkler('flower', 'flowers')`, '0.97'],
    [`string:jaro-winkler('night', 'nacht')`, '0.76'],
    [`json:parse('[1]', { 'format': 'w3' })?1`, '1'],
    [`map:of-pairs(map:pairs({ 'a': 1 }))?a`, '1'],
    [`serialize('/', { 'method': 'json', 'escape-solidus': false() })`, '"/"'],
    [`serialize(['a,b', 1], { 'method': 'csv' })`, '"a,b",1\n'],
  ])('answers %s', async (query, expected) => {
    expect(await store.serialize(query)).toBe(expected);
  });
});
