import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';

describe('a sum over a loop, which adds up as it goes', () => {
  checkQueries(`<r>${'<n>0.1</n>'.repeat(1000)}</r>`, [
    { query: 'sum(for $n in 1 to 1000 return $n)', result: '500500' },
    { query: 'sum((1, 2) ! (-0e0)), sum((1, 2) ! (. - .))', result: '-0\n0' },
    { query: 'sum((1 to 3) ! 9007199254740991)', result: '27021597764222973' },
    { query: 'sum((1 to 1000) ! 0.1)', result: '100' },
    // In another order, the rounding errors would differ.
    { query: 'sum(for $n in //n return $n)', result: '99.9999999999986' },
    { query: 'sum((1 to 1000) ! xs:dayTimeDuration("PT1M"))', result: 'PT16H40M' },
    { query: 'sum(for $n in 1 to 1000 where $n < 0 return $n)', result: '0' },
    { query: 'sum((1 to 1000) ! ([], xs:yearMonthDuration("P1M")[. ne .]))', result: '0' },
    {
      query: '1 + sum(for $n in 1 to 1000 return if ($n = 700) then "x" else $n)',
      error: 'FORG0006',
      at: { line: 1, column: 5 },
    },
  ]);

  it('takes more items than a sequence can hold', () => {
    expect(evaluate('sum((1 to 31000000) ! 1)').serialize()).toBe('31000000');
  });
});

describe('work that a loop repeats', () => {
  const list = '(1 to 40) ! string(. mod 20)';
  checkQueries(undefined, [
    {
      query: `let $list := ${list} return string-join((1 to 8, 99) ! sum(index-of($list, string(.))), " ")`,
      result: '22 24 26 28 30 32 34 36 0',
    },
    {
      query: `let $list := (${list}, xs:untypedAtomic("8")) return string-join((1 to 8) ! count(index-of($list, string(.))))`,
      result: '22222223',
    },
    {
      query: 'for $word at $place in ("a b", "", "c") ! tokenize(.) return $place || $word',
      result: '1a\n2b\n3c',
    },
    { query: 'for $n in (1 to 3) ! (. * last()) return $n', result: '3\n6\n9' },
    { query: '(1, 2) ! (for $n in (10, 20) ! (. + 1) return $n + .)', result: '12\n22\n13\n23' },
    { query: '(0 to 2) ! ((1 to .) ! (. * 5), 9 to 12)[1]', result: '9\n5\n5' },
    { query: '(7, -7, 2147483655) ! (. mod 4, . mod -4)', result: '3\n3\n-3\n-3\n3\n3' },
  ]);

  it('leaves the limit on stack traces as it was, also when an error escapes', () => {
    const limit = Error.stackTraceLimit;
    const query = 'for $n in (1, 2, 0) return try { 1 idiv $n, error() } catch *:FOER0000 { }';
    expect(() => evaluate(query)).toThrow(expect.objectContaining({ code: 'FOAR0001' }));
    expect(Error.stackTraceLimit).toBe(limit);
  });
});
