import { describe, expect, it } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';
import { watched } from '../../../src/errors/watchdog.js';
import { checkQueries } from '../../support/check-queries.js';

const siblings = (count: number) =>
  parseXml(
    `<r>${Array.from({ length: count }, (_, n) => `<x id="${n}" to="${(n * 7) % count}"/>`).join('')}</r>`,
  );
const small = siblings(20_000);
const large = siblings(200_000);

/** Work as the engine counts it for cancelling, which unlike time is the same on every run. */
function measure(query: string, context: typeof small) {
  let checks = 0;
  const result = watched(
    () => checks++,
    () => evaluate(query, { context }).toJS(),
  );
  return { checks, result };
}

describe('ten times the input takes about ten times the work', () => {
  it.each([
    ['count(//x[following-sibling::x])', 199_999],
    ['count(//x/following-sibling::x)', 199_999],
    ['count(//x/preceding-sibling::x)', 199_999],
    ['count(//x/preceding::x[1])', 199_999],
    ['count(//x/following::x)', 199_999],
    ['count(distinct-values(//x/@to))', 200_000],
    ['count(for $x in //x group by $to := $x/@to return $to)', 200_000],
    ['count(for $a in //x, $b in //x where $a/@to = $b/@id return $b)', 200_000],
    ['let $ids := //x/@id ! string() return count(//x[@to = $ids])', 200_000],
    ['count(for $a in //x where some $b in //x satisfies $b/@id = $a/@to return $a)', 200_000],
    [
      'map:size(fold-left(//x, map {}, function($map, $x) { map:put($map, string($x/@id), 1) }))',
      200_000,
    ],
    ['count(fold-left(//x, (), function($all, $x) { $all, $x }))', 200_000],
    ['count(fold-left(//x, (), function($all, $x) { $x, $all }))', 200_000],
  ])('%s', (query, expected) => {
    const { checks, result } = measure(query, large);
    expect(result).toEqual([expected]);
    expect(checks).toBeLessThan(15 * (measure(query, small).checks + 2));
  });
});

describe('a search stops at its first hit', () => {
  it.each([
    '(//x)[1]/@id/string()',
    'string(head(//x[@id mod 2 = 0])/@id)',
    '"0"[some $n in 1 to 1000000000000 satisfies $n = 3]',
  ])('%s', (query) => {
    evaluate('count(//x)', { context: large });
    const { checks, result } = measure(query, large);
    expect(result).toEqual(['0']);
    expect(checks).toBeLessThanOrEqual(1);
  });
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
  expect(
    measure(query, small).checks - measure(query.replace('50', '1'), small).checks,
  ).toBeGreaterThan(40);
});
