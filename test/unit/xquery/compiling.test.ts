import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';
import { generatedParser, LARGE_QUERIES, repeat } from '../../support/large-queries.js';
import { WorkMeter, type Prepare } from '../../support/work-meter.js';

const MOST_GROWTH = 12;

describe('a query of ten times the size takes about ten times the work', () => {
  let meter: WorkMeter;
  beforeAll(async () => {
    meter = await WorkMeter.start();
  });
  afterAll(() => meter.stop());

  const run: Prepare<[string]> = (engine, text) => () => engine.evaluate(text).serialize();
  const parser = (size: number) => generatedParser(size / 10);

  it.each(Object.entries({ ...LARGE_QUERIES, parser }))(
    '%s',
    async (_, queryOf) => {
      await meter.measure(run, queryOf(40));
      const small = await meter.measure(run, queryOf(100));
      const large = await meter.measure(run, queryOf(1000));
      expect(large.work / small.work).toBeLessThan(MOST_GROWTH);
      expect(large.result).toBe(evaluate(queryOf(1000), { optimize: false }).serialize());
    },
    30_000,
  );
});

checkQueries('<r><a n="1"/><a n="2"/><a n="3"/></r>', [
  {
    title: 'a function is not copied to a thousand places',
    query: `declare function local:f($x) { $x * $x + $x * 2 + 1 };
      declare function local:g($x) { sum((${repeat(1000, () => 'local:f($x)', ',')})) }; local:g(1)`,
    result: '4000',
    skips: 'inline-function',
  },
  { title: 'a generated parser', query: generatedParser(20, 20), result: '20' },
  {
    title: 'a value that is used once, by a variable that is used twice, is computed once',
    query: 'let $a := <a/> let $b := $a return $b is $b',
    result: 'true',
    fires: 'inline-variable',
  },
  {
    title: 'a value that is used once, but in a later loop, is computed once',
    query: 'let $a := <a/> for $i in 1 to 2 let $b := $a/. group by $k := 1 return count($b | $b)',
    result: '1',
  },
  {
    title: 'conditions move into the loops of their variables',
    query: `for $a in //a, $b in //a where $a/@n != '1' where $b/@n = $a/@n where $b/@n != '3'
      return $a/@n || $b/@n`,
    result: '22',
    fires: 'where-to-predicate',
  },
  {
    title: 'names are found in the right scope among many',
    query: `let $v := 0 ${repeat(50, () => 'let $v := (let $v := $v + 2 return $v) - 1')}
      return ($v, for $Q{u}v in 7 return $v + $Q{u}v)`,
    result: '50\n57',
  },
  {
    title: 'a position is right after the parser has looked ahead over lines',
    query: 'count(updating\n  return (1))',
    error: 'XPST0003',
    at: { line: 2, column: 3 },
  },
]);
