import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';

/** A case whose `body` calls `local:f($n - 1)`, down to `last`. */
function recursion(body: string, last: string, call: string, result: string) {
  const query = `declare function local:f($n) { if ($n = 0) then ${last} else ${body} }; ${call}`;
  return { title: body, query, result };
}

describe('a recursion goes deeper than the stack', () => {
  checkQueries(undefined, [
    recursion('$n + local:f($n - 1)', '0', 'local:f(30000)', '450015000'),
    recursion(
      '($n, local:f($n - 1))',
      '()',
      'let $all := local:f(30000) return (count($all), $all[29000])',
      '30000\n1001',
    ),
    recursion(
      'max((0, for $m at $i in $n - 1 where $i = 1 return local:f($m))) + 1',
      '0',
      'local:f(30000)',
      '30000',
    ),
    recursion(
      'let $rest := local:f($n - 1) return $rest + $rest - $rest + 1',
      '0',
      'local:f(30000)',
      '30000',
    ),
    recursion('($n - 1) ! (local:f(.) + position() + . - .)', '0', 'local:f(30000)', '30000'),
    recursion('$n < 0 or local:f($n - 1) and $n > 0', 'true()', 'local:f(30000)', 'true'),
    recursion(
      'switch ($n mod 2) case 0 return local:f($n - 1) default return 1 + local:f($n - 1)',
      '0',
      'local:f(30000)',
      '15000',
    ),
    recursion(
      '<a n="{$n}">{local:f($n - 1)}</a>',
      '"end"',
      'local:f(1500) ! (count(.//a), string(.//a[@n = 1]))',
      '1499\nend',
    ),
    recursion(
      'try { 1 + local:f($n - 1) } catch err:FOER0000 { 0 }',
      'error()',
      'local:f(200)',
      '199',
    ),
    {
      query:
        'let $f := function($self, $n) { if ($n = 0) then 0 else 1 + $self($self, $n - 1) } return $f($f, 30000)',
      result: '30000',
    },
  ]);
});

it('reports an error from far down with its position and the innermost calls', () => {
  const query = 'declare function local:f($n) { 1 idiv $n + local:f($n - 1) }; local:f(30000)';
  const call = { name: 'local:f#1', line: 1, column: 44 };
  expect(() => evaluate(query)).toThrow(
    expect.objectContaining({ code: 'FOAR0001', column: 34, calls: Array(32).fill(call) }),
  );
});
