import { expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { openTestTab } from './page-helpers.js';

const browser = useEveryBrowser();

test('a function that is not tail-recursive goes 100,000 calls deep', async () => {
  const page = await openTestTab(browser);
  const result = await page.evaluate(async () => {
    const store = await xylite.open({ storage: 'memory' });
    return store.query(`
      declare function local:sum($n) { if ($n = 0) then 0 else $n + local:sum($n - 1) };
      local:sum(100000)`);
  });
  expect(result).toEqual([5_000_050_000]);
});

test('a recursion goes 10,000 calls deep through any construct', async () => {
  const page = await openTestTab(browser);
  const results = await page.evaluate(async () => {
    const store = await xylite.open({ storage: 'memory' });
    const bodies = [
      'try { 1 + local:f($n - 1) } catch * { -1 }',
      '<a><b>{$n}</b></a>/b[local:f($n - 1) = . - 1][1]/xs:integer(.)',
      '(for $m in (0, $n - 1) order by local:f($m) descending return $m + 1)[1]',
      'copy $c := <a/> modify insert node local:f($n - 1) + 1 into $c return xs:integer($c)',
      'fold-left((0, $n - 1), 1, function($sum, $m) { $sum + local:f($m) })',
      'sort((0, $n - 1), (), local:f(?))[2] + 1',
      `${'if ($n < 0) then 0 else '.repeat(5000)} $n`,
    ];
    const queries = bodies.map(
      (body) => `declare function local:f($n) { if ($n = 0) then 0 else ${body} }; local:f(10000)`,
    );
    return Promise.all(queries.map((query) => store.query(query)));
  });
  expect(results).toEqual(Array(7).fill([10_000]));
});

test.for([
  '1 to 10000000000',
  'for $n in 1 to 10000000000 return $n',
  'for $a in 1 to 100000, $b in 1 to 100000 return map { "a": $a, "b": $b }',
  '(1 to 10000000000) ! <a n="{.}"><b/></a>',
  'let $text := string-join(1 to 10000) return (1 to 10000000) ! upper-case($text || .)',
])('a result too large for memory is refused, and the worker lives on: %s', async (query) => {
  const page = await openTestTab(browser);
  const outcome = await page.evaluate(async (query) => {
    const db = (await xylite.open({ storage: 'memory' })).db('notes');
    await db.put('a.xml', '<a/>');
    return { failure: await failureOf(db.query(query)), xml: await db.get('a.xml') };
  }, query);
  expect(outcome).toMatchObject({ failure: { code: 'XPDY0130' }, xml: '<a/>' });
  await page.close();
});
