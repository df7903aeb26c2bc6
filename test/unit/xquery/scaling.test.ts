import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';
import { watched } from '../../../src/errors/watchdog.js';
import { checkQueries } from '../../support/check-queries.js';
import { WorkMeter, type Prepare } from '../../support/work-meter.js';
import { SCALING_CASES } from './scaling-cases.js';

const SMALL = 1000;
const LARGE = 10 * SMALL;
/** Ten times, and a logarithm. */
const MOST_GROWTH = 15;

let meter: WorkMeter;
beforeAll(async () => {
  meter = await WorkMeter.start();
});
afterAll(() => meter.stop());

/** The job is run once before, so that what the engine sets up only once is not counted. */
async function scale(prepare: Prepare<[number, string]>, query = '') {
  await meter.measure(prepare, 10, query);
  const small = await meter.measure(prepare, SMALL, query);
  const large = await meter.measure(prepare, LARGE, query);
  return { result: large.result, growth: large.work / small.work };
}

const onSiblings: Prepare<[number, string]> = (engine, n, query) => {
  const children = Array.from({ length: n }, (_, id) => `<x id="${id}" to="${(id * 7) % n}"/>`);
  const context = engine.parseXml(`<r>${children.join('')}</r>`);
  const source = `declare variable $n external; ${query}`;
  engine.evaluate('count(//x)', { context });
  return () => engine.evaluate(source, { context, variables: { n } }).toJS();
};

describe.each(Object.entries(SCALING_CASES))(
  'ten times the input is ten times the work: %s',
  (_, cases) => {
    it.each(cases)('%s', async (query, expected) => {
      const { result, growth } = await scale(onSiblings, query);
      expect(result).toEqual([expected(LARGE)]);
      expect(growth).toBeLessThan(MOST_GROWTH);
    });
  },
);

describe('the measure fails quadratic work that never calls tick()', () => {
  const quadratic: Record<string, Prepare<[number, string]>> = {
    'a loop': (_, n) => () => {
      let sum = 0;
      for (let outer = 0; outer < n; outer += 10) {
        for (let inner = 0; inner < outer; inner++) sum ^= inner;
      }
      return sum;
    },
    'a native copy': (_, n) => () => {
      let list: number[] = [];
      while (list.length < n) list = list.concat(0);
    },
    'a spread': (_, n) => () => {
      let list: number[] = [];
      while (list.length < n / 10) list = [...list, 0];
    },
    'a shift of typed rows': (_, n) => () => {
      const rows = new Int32Array(n);
      for (let row = 0; row < n; row++) rows.copyWithin(1, 0, row);
    },
  };
  it.each(Object.entries(quadratic))('%s', async (_, prepare) => {
    expect((await scale(prepare)).growth).toBeGreaterThan(4 * MOST_GROWTH);
  });
});

describe('a search stops at its first hit', () => {
  it.each([
    '(//x)[1]/@id/string()',
    'string(head(//x[@id mod 2 = 0])/@id)',
    '"0"[some $each in 1 to $n * 1000000000 satisfies $each = 3]',
  ])('%s', async (query) => {
    const { result, growth } = await scale(onSiblings, query);
    expect(result).toEqual(['0']);
    expect(growth).toBeLessThan(1.1);
  });
});

it('compiles a function that is looked up in a loop only once', async () => {
  const work = async (callee: string) =>
    (await meter.measure(onSiblings, SMALL, `sum((1 to $n) ! ${callee}(.))`)).work;
  const lookedUp = await work('function-lookup(xs:QName("fn:abs"), 1)');
  expect(lookedUp).toBeLessThan(3 * (await work('(abs#1, .)[1]')));
});

describe('length does not become depth', () => {
  checkQueries(undefined, [
    {
      query:
        'declare function local:sum($n, $total) as xs:integer { if ($n = 0) then $total else local:sum($n - 1, $total + $n) }; local:sum(100000, 0)',
      result: '5000050000',
    },
    {
      query:
        'let $step := function($self, $n) { if ($n = 0) then "done" else $self($self, $n - 1) } return $step($step, 100000)',
      result: 'done',
    },
    {
      query:
        'declare function local:down($n) { if ($n = 0) then <b/> else local:down($n - 1) }; <a>{local:down(100000)}</a>',
      result: '<a><b/></a>',
    },
    { query: '(1 to 1000000000000)[999999999999]', result: '999999999999' },
    {
      query: 'count(1 to 1000000000000), (1 to 1000000000000)[last()]',
      result: '1000000000000\n1000000000000',
    },
    {
      title: 'a sum of 20,000 terms',
      query: `for $n in 1 return ${Array(20_000).fill('$n').join(' + ')}`,
      result: '20000',
    },
  ]);

  it('copies and compares 100,000 nested elements', () => {
    const context = parseXml(`${'<a xmlns:p="urn:p">'.repeat(100_000)}${'</a>'.repeat(100_000)}`);
    expect(
      evaluate('deep-equal(<r>{/}</r>/a, /a), count(//a/ancestor::a)', { context }).toJS(),
    ).toEqual([true, 99_999]);
  });
});

describe('a long sort, which is made in parts, is in order', () => {
  checkQueries(undefined, [
    {
      query:
        'deep-equal(for $n in 0 to 150000 order by $n * 7919 mod 150001 return $n * 7919 mod 150001, 0 to 150000)',
      result: 'true',
    },
    {
      query:
        'deep-equal(sort((0 to 150000) ! string(1000000 + . * 7919 mod 150001)), (1000000 to 1150000) ! string())',
      result: 'true',
    },
  ]);
});

it("counts the platform's work on long strings, so that a loop of it can be cancelled in time", () => {
  const query =
    'let $text := string-join(1 to 200000) return count((1 to 50) ! contains($text, "x" || .))';
  const checksOf = (source: string) => {
    let checks = 0;
    watched(
      () => checks++,
      () => evaluate(source).toJS(),
    );
    return checks;
  };
  expect(checksOf(query) - checksOf(query.replace('50', '1'))).toBeGreaterThan(40);
});
