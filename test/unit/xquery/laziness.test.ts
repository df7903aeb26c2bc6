import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';

const FAIL = 'declare function local:fail() { error(xs:QName("local:missing")) };';
/** Too long to compute: the limit on a sequence's length would refuse it. */
const LONG = '(1 to 10000000000)';

describe('an error that stands in for a missing value is raised only if it is missing', () => {
  checkQueries('<r><p>1</p><p>2</p></r>', [
    { query: '(//p/string(), error())[1]', result: '1' },
    { query: '(//q/string(), error())[1]', error: 'FOER0000' },
    { query: `${FAIL} head((//p/string(), local:fail()))`, result: '1' },
    { query: 'for $i in 1 to 2 return subsequence((//p/string(), error()), 1, 1)', result: '1\n1' },
    {
      query:
        'for $n in 1 to 2 return subsequence((1 to 3) ! (if (. = 3) then error() else .), 1, $n)',
      result: '1\n1\n2',
    },
    { query: 'exists((//p, error()))', result: 'true' },
    { query: 'for $get in (map { 1: 2 }, abs#1) return ($get(1), error())[1]', result: '2\n1' },
    { query: 'head(//p ! (if (. = 1) then "one" else error()))', result: 'one' },
  ]);
});

describe('a let before its guard raises nothing', () => {
  const loop = 'for $s in ("4", "x")';
  const guard = '$s castable as xs:integer';
  checkQueries(undefined, [
    { query: `${loop} let $n := xs:integer($s) where ${guard} return $n * $n`, result: '16' },
    {
      query: `${loop} let $n := xs:integer($s), $ok := ${guard}, $m := $n * $n
        where $ok and $m > 1 order by $n return ($m, $ok)`,
      result: '16\ntrue',
    },
    {
      query: `${loop} let $n := if (${guard}) then 4 else error() where ${guard} return $n * $n`,
      result: '16',
    },
    {
      query: `${loop} let $check := $s[. = 'x'] ! error() where ${guard} return 1`,
      error: 'FOER0000',
    },
    { query: `${loop} let $n := xs:integer($s) where $n > 1 return $n`, error: 'FORG0001' },
  ]);
});

describe('the first hit does not compute the rest', () => {
  checkQueries(undefined, [
    { query: `head((${LONG} ! (. * 3))[. mod 7 = 0])`, result: '21' },
    { query: `head(for-each(${LONG}, function($n) { $n * 3 }))`, result: '3' },
    { query: `filter(${LONG}, function($n) { $n mod 7 = 0 })[2]`, result: '14' },
    {
      query: `declare function local:all($k) as xs:double+ { for $n in ${LONG} return $n * $k };
        local:all(3)[2] ! (., . instance of xs:double)`,
      result: '6\ntrue',
    },
    {
      query:
        'declare function local:none($k) as xs:double+ { for $n in $k return $n }; head(local:none(()))',
      error: 'XPTY0004',
    },
    {
      query: 'declare function local:from($n) { $n, local:from($n + 1) }; local:from(1)[5]',
      result: '5',
    },
    {
      query: `sum(for $i in 1 to 200 return head((${LONG} ! (. * 3))[. mod 97 = $i mod 97]))`,
      result: String(sumOfFirstHits()),
    },
    {
      query: `for $i in 1 to 9 return
        some $n in (1 to 20) ! (100 idiv (11 - .)) satisfies $n >= 100 idiv (11 - $i)`,
      result: Array(9).fill('true').join('\n'),
    },
  ]);
});

function sumOfFirstHits() {
  let sum = 0;
  for (let i = 1; i <= 200; i++) {
    let n = 3;
    while (n % 97 !== i % 97) n += 3;
    sum += n;
  }
  return sum;
}

it('skips no effect by stopping early', () => {
  const messages: string[] = [];
  const query = `declare function local:f() { trace(1), error(), (2, 3) ! trace(.) };
    head((local:f(), trace(4), error()))`;
  const result = evaluate(query, { trace: (message) => messages.push(message) });
  expect([result.serialize(), ...messages]).toEqual(['1', '1', '2', '3', '4']);
});

it("does not blame a function for its caller's error", () => {
  const query = `declare function local:f($k) { for $n in 1 to $k return $n - 1 };
    some $n in local:f(3) satisfies 1 idiv $n`;
  expect(() => evaluate(query)).toThrow(expect.objectContaining({ code: 'FOAR0001', calls: [] }));
});
