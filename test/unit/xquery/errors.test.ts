import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';

describe('an error has the position of the failing expression, and advice', () => {
  checkQueries('<r/>', [
    { query: '1 +\n  ("a" * 2)', error: 'XPTY0004', at: { line: 2, column: 8 } },
    { query: '"😀\r\n😀", xs:integer("x")', error: 'FORG0001', at: { line: 2, column: 5 } },
    {
      query: 'upper-case(1)',
      error: 'XPTY0004',
      at: { line: 1, column: 12 },
      message: /\$arg of fn:upper-case must be of type xs:string\?/,
    },
    {
      query: 'let $total := 1 return $totl',
      error: 'XPST0008',
      at: { line: 1, column: 24 },
      message: 'Did you mean $total?',
    },
    { query: 'strnig-length("a")', error: 'XPST0017', message: 'Did you mean string-length?' },
    {
      query: 'declare function local:f() { 1 }; f()',
      error: 'XPST0017',
      message: 'Did you mean local:f?',
    },
    { query: 'mpa:size(map {})', error: 'XPST0081', message: 'Did you mean map?' },
    {
      query: 'substring("a")',
      error: 'XPST0017',
      message: /does not take 1 argument[^]*fn:substring\(\$/,
    },
    { query: '1 cast as xs:intger', error: 'XQST0052', message: 'Did you mean xs:integer?' },
    { query: 'client:close(1)', error: 'XPST0017', message: 'xylite/extensions/client' },
  ]);
});

describe.each([true, false])('with optimize: %s', (optimize) => {
  it('lists the calls that led to an error, innermost first', () => {
    const query = `declare function local:inner($n) { 1 idiv $n };
declare function local:outer($n) { 1 + local:inner($n - 1) };
local:outer(1)`;
    expect(() => evaluate(query, { optimize })).toThrow(
      expect.objectContaining({
        code: 'FOAR0001',
        line: 1,
        calls: [
          { name: 'local:inner#1', line: 2, column: 40 },
          { name: 'local:outer#1', line: 3, column: 1 },
        ],
      }),
    );
  });
});

describe('limits end a query with an error of its own', () => {
  checkQueries(undefined, [
    {
      query: 'declare function local:f($n) { 1 + local:f($n + 1) }; local:f(1)',
      error: 'XPDY0130',
      message: 'too deep',
    },
    { query: 'declare function local:f() { <a>{local:f()}</a> }; local:f()', error: 'XPDY0130' },
    {
      title: 'a regular expression that is compiled when the JavaScript stack is nearly full',
      query: `declare function local:f($n) { matches("a", "(a|b)" || $n), $n[local:f(. + 1)] };
        local:f(1)`,
      error: 'XPDY0130',
    },
    {
      query: 'let $text := string-join(1 to 100000) return (1 to 1000000) ! ($text || .)',
      error: 'XPDY0130',
      message: '1 GiB',
    },
    {
      query: 'let $text := string-join(1 to 100000) return count((1 to 1000000) ! $text)',
      result: '1000000',
    },
    { query: 'array { 1 to 1000000000 }', error: 'XPDY0130', message: 'too large' },
    {
      query: 'fold-left(1 to 40, "a", function($text, $n) { $text || $text })',
      error: 'XPDY0130',
      message: 'too large',
    },
    {
      title: 'absurd nesting',
      query: `${'('.repeat(50_000)}1${')'.repeat(50_000)}`,
      error: 'XPDY0130',
    },
  ]);
});

describe('running out of stack or memory cannot be caught', () => {
  const endless = 'declare function local:f($n) { 1 + local:f($n + 1) };';
  checkQueries(undefined, [
    {
      query: 'declare function local:f() { try { 1 + local:f() } catch * { 0 } }; local:f()',
      error: 'XPDY0130',
    },
    { query: `${endless} try { local:f(1) } catch err:XPDY0130 { 0 }`, error: 'XPDY0130' },
    { query: `try { xquery:eval('${endless} local:f(1)') } catch * { 0 }`, error: 'XPDY0130' },
    {
      query: `${endless} declare %unit:test function local:t() { local:f(1) }; unit:test()`,
      error: 'XPDY0130',
    },
    { query: 'try { array { 1 to 1000000000 } } catch * { 0 }', error: 'XPDY0130' },
    {
      query: 'try { fold-left(1 to 40, "a", function($s, $n) { $s || $s }) } catch * { 0 }',
      error: 'XPDY0130',
    },
    { query: 'try { error(xs:QName("err:XPDY0130")) } catch * { 0 }', result: '0' },
  ]);
});

it('does not let try catch a timeout', () => {
  const query = 'try { some $n in 1 to 100000000000 satisfies $n < 0 } catch * { "caught" }';
  expect(() => evaluate(query, { timeout: 20 })).toThrow(
    expect.objectContaining({ code: 'xylite:timeout' }),
  );
});

it('ends an endless recursion in tail position', () => {
  const query = 'declare function local:f() { local:f() }; local:f()';
  expect(() => evaluate(query, { optimize: false })).toThrow('seems endless');
});
