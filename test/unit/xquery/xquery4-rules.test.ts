/** Rules of the 4.0 drafts for which their suite has no case. */
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { evaluate, XyliteError, type EvaluateOptions } from '../../../src/engine.js';
import { crypto } from '../../../src/extensions/crypto.js';
import { open, type Store } from '../../../src/index.js';

function answer(query: string, options?: EvaluateOptions): string {
  try {
    return evaluate(query, options).serialize({ 'item-separator': ' ' });
  } catch (error) {
    if (error instanceof XyliteError) return error.code;
    throw error;
  }
}

const ANY = `declare default element namespace '##any';`;
const FIXED = `declare fixed default element namespace 'urn:f';`;
const PICK = 'declare function local:pick($all, $at) { $all[$at] };';
const typeIn = (texts: string): string =>
  `element-to-map-plan((${texts}) ! <a>{ . }</a>)?a?type otherwise 'text'`;

it.each([
  [`${ANY} <a><b xmlns='urn:b'/><b/></a> ! (count(b), count(element(b)), count(Q{}b))`, '2 2 1'],
  [`${ANY} namespace-uri(<a/>) = '', '1' cast as integer instance of decimal`, 'true true'],
  [`${ANY} let $a := <a><b/></a> return string(<c xmlns='urn:c'>{ count($a/b) }</c>)`, '0'],
  [`${FIXED} let $a := <a><b/></a> return string(<c xmlns='urn:c'>{ count($a/b) }</c>)`, '1'],
  [`${FIXED} <c xmlns='urn:c'><d/>{ element e {} }</c>/* ! namespace-uri()`, 'urn:c urn:f'],
  [`${FIXED} ${ANY} 1`, 'XQST0066'],
  [`declare fixed default function namespace 'urn:f'; declare function f() { 1 }; f()`, '1'],
  [`${PICK} local:pick(5 to 9, (4, 2, 2.0, 1.5, 9)), local:pick(5 to 9, 2)`, '6 8 6'],
  [
    `${PICK} local:pick(5 to 6, (<a/>, 1)), local:pick(5 to 6, ''), local:pick((), (1, 'a'))`,
    '5 6',
  ],
  [`${PICK} local:pick(5 to 6, (1, 'a'))`, 'FORG0006'],
  [`({ 'at': (1, 3) }, { 'at': (1, 3) }, { 'at': 3 })[?at] => count()`, '2'],
  [`fn($at) { <a><b/><c/><d/></a>/*[$at] ! name() }((1, 3))`, 'b d'],
  [`<a><b/><c/><b/></a>/child::(b | c)[2 to 3] ! name()`, 'c b'],
  [`replace('ab', '(?<first>a)', '$<first>0\\$<first>'), replace('ab', 'a')`, 'a0$<first>b b'],
  [`replace('ab', '(?<first>a)', '$<second>')`, 'FORX0004'],
  [`string-length(1234), normalize-space(true())`, '4 true'],
  [`parse-xml(bin:encode-string('<a>é</a>', 'UTF-16'))/a/string()`, 'é'],
  [`parse-xml(xs:hexBinary('3C613EFF3C2F613E'))`, 'FODC0006'],
  [`xml-to-json(json-to-xml('"\\\\/"'), { 'escape-solidus': false() })`, '"\\\\/"'],
  [`<a><b/></a>/b/path(options := { 'lexical': true() })`, 'fn:root()/b[1]'],
  [`try { error() } catch * { map:contains($err:map, 'value') }`, 'false'],
  [
    `substring-after('İÄb', 'ä', 'http://www.w3.org/2005/xpath-functions/collation/unicode-case-insensitive')`,
    'b',
  ],
  [
    `let $content := 'module namespace a = "urn:a"; declare function a:f($x, $y := 2) { $x + $y };'
     let $f := load-xquery-module('urn:a', { 'content': $content })?functions?*
     return ($f?1(1), $f?2(1, 1))`,
    '3 2',
  ],
  [`[5, 6]?2.0, { 1.5: 7 }?1.5`, '6 7'],
  [`round(1.5, 0, 'half-floor')`, 'XPTY0004'],
  [`prefix-from-QName(#Q{urn:a}p:b), name(element Q{urn:a}p:b {})`, 'p p:b'],
  [`parse-QName('Q{}p:b')`, 'FOCA0002'],
  [`parse-uri('FILE:///c:/a')?filepath`, 'c:/a'],
  [
    `build-uri({ 'scheme': 'file', 'host': 'h', 'path': '/a' }, { 'unc-path': true() })`,
    'file:////h/a',
  ],
  [[`'+5'`, `'05'`, `'05', '1.5'`, `'01e1'`].map(typeIn).join(), 'integer text decimal double'],
  [`map:keys(element-to-map-plan(document { <a/>, <b/> }))`, 'a b'],
  [`element-to-map-plan(<a/>)?a instance of fn:element-conversion-plan-record`, 'true'],
  [`map-to-element({ 'a': '<b/><!--c-->' }, { 'plan': { 'a': { 'layout': 'xml' } } })`, 'FOJS0009'],
  [`map-to-element({ 'a': [#fn:null] })`, 'FOJS0009'],
  [`map-to-element({ 'a': [(), 'b'] })`, '<a>b</a>'],
  [`map-to-element({ 'a': { '@Q{http://www.w3.org/2000/xmlns/}p': 'u' } })`, 'FOJS0009'],
])('%s', (query, expected) => {
  expect(answer(query, { version: '4.0' })).toBe(expected);
});

it.each([
  ['count(distinct-values((1.1, 1.1e0, 1, 1e0, 0, -0e0)))', '3', '4'],
  ['index-of((1.1, 1.1e0), 1.1)', '1 2', '1'],
  [`index-of(number('x'), number('x'))`, '', ''],
  ['sort((1.1e0, 1.1)) ! (. instance of xs:double)', 'true false', 'false true'],
  ['array:sort([#b, #a])?*', 'XPTY0004', 'a b'],
  [`max((#b, #a)), min(xs:gYear('2001'))`, 'FORG0006', 'b 2001'],
  ['max((2, 1e0)) instance of xs:integer', 'false', 'true'],
  [`min((1, 'a'))`, 'FORG0006', 'FORG0006'],
  [
    'for $n in (1.1e0, 1.1) order by $n return $n instance of xs:double',
    'true false',
    'false true',
  ],
  ['(for $n in 1 to 30 order by QName("", `n{ 99 - $n }`) return $n)[1]', 'XPTY0004', '30'],
  [
    'for $n in (1.1e0, 1.1, 1.1e0) group by $k := $n return ($k, count($n))',
    '1.1 3',
    '1.1 2 1.1 1',
  ],
  ['switch (1.1) case 1.1e0 return 1 default return 2', '1', '2'],
  [
    `let $all := (1 to 200) ! [. div 10e0]
     return count(for $n in (1 to 200) ! (. div 10), $each in $all where $each?1 = $n return $n)`,
    '200',
    '40',
  ],
])('%s compares by its version', (query, before, after) => {
  expect([answer(query), answer(query, { version: '4.0' })]).toEqual([before, after]);
});

it.each([
  [`declare default function namespace 'urn:f'; declare function gnode() { 1 }; gnode()`, '1'],
  [`declare default function namespace 'urn:f'; declare function jnode($a) { $a }; jnode(2)`, '2'],
  ['<r><a>1</a><b>2</b></r>/map{Q{}a:b}?*/string()', '2'],
])('%s means what it does in 3.1', (query, expected) => {
  expect(answer(query)).toBe(expected);
});

describe('in a store', () => {
  let store: Store;
  beforeAll(async () => void (store = await open({ storage: 'memory', extensions: [crypto] })));
  afterAll(() => store.close());

  const roundTrip = (format: string, more = ''): string =>
    `let $options := { 'format': '${format}', 'separator': 'semicolon' ${more} }
     return csv:serialize(csv:parse('a;b&#10;1;"2;3"', $options), $options)`;

  it.each([
    [
      `serialize(<a c='1' b='2'/>, { 'canonical': true(), 'indent': true() })`,
      '<a b="2" c="1"></a>',
    ],
    [
      `serialize({ 'b': [1e21, 1.0], 'a': '/', '10': (), '9': () }, { 'method': 'json', 'canonical': true() })`,
      '{"10":null,"9":null,"a":"/","b":[1e+21,1]}',
    ],
    [`try { serialize((<a/>, <b/>), { 'canonical': true() }) } catch err:SERE0024 { 0 }`, '0'],
    [`csv:parse('a,b&#10;1,2', { 'format': 'w3', 'header': 'yes' })?get(1, 'b')`, '2'],
    [roundTrip('w3', `, 'header': true()`), 'a;b\n1;"2;3"\n'],
    [roundTrip('w3-xml', `, 'header': true()`), 'a;b\n1;"2;3"\n'],
    [roundTrip('w3-arrays'), 'a;b\n1;"2;3"\n'],
  ])('answers %s', async (query, expected) => {
    expect(await store.query(`string(${query})`)).toEqual([expected]);
  });
});
