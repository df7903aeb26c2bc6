import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../../src/engine.js';
import { open } from '../../../../src/index.js';

const SAMPLE = `
(:~
 : Has <b>some</b> samples
 : & more.
 : @author Team
 : @custom thing
 :)
module namespace s = 'urn:s';
import module namespace o = 'urn:other' at 'other.xqm';
(:~ A <i>string</i>. :)
declare %s:mark(1) variable $s:text as xs:string := 'x';
(:~
 : Gives it back.
 : @param $number any number
 : @return the same
 :)
declare %private function s:same($number as xs:integer) as xs:integer* { $number, o:one() };`;

const SUITE = `module namespace t = 'urn:t';
declare %unit:test function t:passes() { unit:assert(1) };
declare %unit:test function t:differs() { unit:assert-equals((1, 2), (1, '3')) };
declare %unit:test function t:raises() { 1 idiv 0 };
declare %unit:test('expected', 'err:FOAR0001') function t:expects() { 1 idiv 0 };
declare %unit:test('expected', 'FOAR0001') function t:misses() { 1 };
declare %unit:test %unit:ignore('later') function t:ignored() { error() };
declare %unit:before('t:unprepared') function t:prepare() { error() };
declare %unit:test function t:unprepared() { () };`;

const FILES = new Map([
  ['sample.xqm', SAMPLE],
  ['other.xqm', `module namespace o = 'urn:other'; declare function o:one() { 1 };`],
  ['suite.xqm', SUITE],
  ['main.xq', 'declare variable $n external; $n + 1, static-base-uri()'],
]);

function run(query: string): string {
  const sourceAt = (uri: string) => FILES.get(uri.replace('app:/', ''));
  const resolver = {
    resource: (uri) => (sourceAt(uri) === undefined ? undefined : { content: sourceAt(uri) }),
    module: (_, locations) => locations.map((uri) => ({ source: sourceAt(uri), uri })),
  };
  return evaluate(query, { resolver, baseUri: 'app:/' }).serialize();
}

describe('inspecting a module', () => {
  it('describes its declarations with their comments', () => {
    expect(run(`inspect:module('sample.xqm')`)).toBe(
      '<module prefix="s" uri="urn:s">' +
        '<description>Has &lt;b&gt;some&lt;/b&gt; samples\n&amp; more.</description>' +
        '<author>Team</author><custom_tag>thing</custom_tag>' +
        '<variable name="s:text" uri="urn:s" type="xs:string" external="false">' +
        '<description>A <i>string</i>.</description>' +
        '<annotation name="s:mark" uri="urn:s"><literal type="xs:integer">1</literal></annotation>' +
        '</variable><function name="s:same" uri="urn:s" external="false">' +
        '<argument name="number" type="xs:integer">any number</argument>' +
        '<annotation name="private" uri="http://www.w3.org/2012/xquery"/>' +
        '<description>Gives it back.</description>' +
        '<return type="xs:integer" occurrence="*">the same</return></function></module>',
    );
  });

  it('writes xqDoc', () => {
    const parts = '*:module/*:name, *:imports/*/*:uri, .//*:param, .//*:signature';
    expect(run(`inspect:xqdoc('sample.xqm') ! (${parts}) ! string()`).split('\n')).toEqual([
      'sample.xqm',
      'urn:other',
      '$number any number',
      'declare %private function s:same($number as xs:integer) as xs:integer*',
    ]);
  });

  it('gives its functions, ready to call', () => {
    expect(run(`inspect:functions('sample.xqm')[function-arity(.) = 1](7)`)).toBe('7\n1');
  });
});

it('evaluates a query by its address', () => {
  expect(run(`xquery:eval(xs:anyURI('main.xq'), map { 'n': 1 })`)).toBe('2\napp:/main.xq');
  expect(run(`xquery:invoke('main.xq', map { 'n': 2 })[1]`)).toBe('3');
});

it('reads stored resources whose paths are no URIs', async () => {
  const store = await open({ storage: 'memory' });
  await store.db('shop').put('#1 100%.txt', 'one\r\ntwo\r\n', { format: 'binary' });
  expect(await store.query(`unparsed-text-lines('shop/#1 100%.txt')`)).toEqual(['one', 'two']);
  await store.close();
});

it('sends what trace and prof:dump show to the listener', () => {
  const messages: string[] = [];
  const query = `trace((1, 'a'), 'x: '), prof:dump(()), prof:type(1 to 3), prof:variables()`;
  evaluate(`let $n := 5 return (${query})`, { trace: (message) => messages.push(message) });
  expect(messages).toEqual(['x: 1', 'x: "a"', '()', 'xs:integer+, size: 3', '$n := 5']);
});

describe('unit tests', () => {
  it('are reported by outcome', () => {
    const outcomes = `testcase/string-join((@name, @skipped, */name(), */@type, */expected), ' ')`;
    const query = `unit:test-uris('suite.xqm')/* ! (string-join((@tests, @failures, @errors, @skipped)), ${outcomes})`;
    expect(run(query).split('\n')).toEqual([
      '7221',
      'passes',
      'differs failure 3',
      'raises error FOAR0001',
      'expects',
      'misses failure FOAR0001',
      'ignored later',
      'unprepared error FOER0000',
    ]);
  });

  it.each([
    ['%unit:test function local:a($x) { 1 }', 'unit:no-args'],
    ['%unit:test %private function local:a() { 1 }', 'unit:private'],
    ['%unit:test(1) function local:a() { 1 }', 'basex:annotation'],
    ['%unit:ignore %unit:ignore function local:a() { 1 }', 'basex:annotation'],
  ])('cannot be declared as %s', (declaration, code) => {
    expect(run(`declare ${declaration}; string(unit:test()/error/@type)`)).toBe(code);
  });

  it('see what the functions before them stored, under the command TEST', async () => {
    const store = await open({ storage: 'memory' });
    const source = `module namespace t = 'urn:t';
      declare %updating %unit:before-module function t:start() { db:create('made', <a/>, 'a.xml') };
      declare %updating %unit:test function t:adds() { insert node <b/> into db:open('made')/a };
      declare %unit:test function t:sees() { unit:assert(db:open('made')/a/b) };
      declare %updating %unit:after-module function t:end() { db:drop('made') };`;
    await store.db('code').put('t.xqm', source, { format: 'binary' });
    expect(await store.execute('TEST code/t.xqm')).toContain('tests="2" failures="0" errors="0"');
    expect(await store.query('db:list()')).toEqual(['code']);
    await store.close();
  });
});

describe('a query that xquery:eval confines', () => {
  const MIXED = `declare option db:mixupdates 'true';`;
  it.each([
    [`xquery:eval("db:open('shop')", (), map { 'permission': 'none' })`],
    [`xquery:eval-update("delete node db:open('shop')/a/b", (), map { 'permission': 'read' })`],
    [`xquery:eval-update("db:drop('shop')", (), map { 'permission': 'write' })`],
    [
      `${MIXED} xquery:eval("%updating function() { delete node db:open('shop')//b }", (), map { 'permission': 'read' })()`,
    ],
  ])('is refused in %s', async (query) => {
    const store = await open({ storage: 'memory' });
    await store.db('shop').put('a.xml', '<a><b/></a>');
    await expect(store.query(query)).rejects.toMatchObject({ code: 'xquery:permission' });
    expect(await store.db('shop').get('a.xml')).toBe('<a><b/></a>');
    await store.close();
  });
});
