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

describe('a recursion reaches 10,000 levels through', () => {
  const next = 'local:f($n - 1)';
  const counting = [
    `try { 1 + ${next} } catch * { -1 }`,
    `try { error((), '', ${next}) } catch * { $err:value + 1 }`,
    `try { error() } catch * { 1 + ${next} }`,
    '$n[local:f(. - 1) + 1 = .]',
    `$n[. = ${next} + 1]`,
    `<a><b>{$n}</b></a>/b[${next} = . - 1][1]/xs:integer(.)`,
    `<a/>/(${next} + 1)`,
    `if (${next} = $n - 1) then $n else -1`,
    `switch ($n - 1) case ${next} return $n default return -1`,
    `typeswitch (${next}) case $m as xs:integer return $m + 1 default return -1`,
    `$n[some $m in (. - 1, 0) satisfies local:f($m) = $m]`,
    `(for $m in (0, $n - 1) order by local:f($m) descending return $m + 1)[1]`,
    `for $m in $n - 1 group by $key := local:f($m) count $at return $key + $at`,
    `for tumbling window $w in $n start when ${next} < $n return $w`,
    `copy $c := <a/> modify insert node ${next} + 1 into $c return xs:integer($c)`,
    `copy $c := <a>{${next}}</a> modify () return xs:integer($c) + 1`,
    `xs:integer(<a/> update { insert node ${next} + 1 into . })`,
    `map { $n - 1: $n }?(${next})`,
    `xs:integer(<a b="{${next}}"/>/@b) + 1`,
    'fold-left((0, $n - 1), 1, function($sum, $m) { $sum + local:f($m) })',
    'fold-right((0, $n - 1), 1, function($m, $sum) { $sum + local:f($m) })',
    'for-each($n - 1, local:f#1) + 1',
    'head(for-each(($n - 1, 0), local:f(?))) + 1',
    'filter($n, function($m) { local:f($m - 1) < $m })',
    'sort((0, $n - 1), (), local:f#1)[2] + 1',
    'apply(function-lookup(xs:QName("local:f"), 1), [$n - 1]) + 1',
    'array:for-each([$n - 1], local:f#1)(1) + 1',
    'map:for-each(map { $n: 1 }, function($m, $one) { local:f($m - 1) + $one })',
    'hof:until(function($m) { $m > 0 }, function($m) { local:f($n - 1) + 1 }, 0)',
    `util:if($n > 0, ${next} + 1)`,
  ];
  checkQueries(
    undefined,
    counting.map((body) => recursion(body, '0', 'local:f(10000)', '10000')),
  );
});

describe('a deep call is resumed without doing anything twice', () => {
  const depth = 'declare function local:d($n) { if ($n = 0) then 0 else 1 + local:d($n - 1) };';
  checkQueries(undefined, [
    recursion(
      'let $node := <a/> return (local:f($n - 1), $node)[last()] ! (if (. is $node) then . else error())',
      '()',
      'local:f(2000)',
      '<a/>',
    ),
    {
      title: 'a tree is written on from where it stood',
      query: `declare function local:f($n) {
          if ($n = 0) then 0
          else ($n, <a n="{$n}">x{for $m in (0, $n - 1, 0) return local:f($m)}{1}</a>, $n) };
        document { local:f(3000) }`,
      result: Array.from({ length: 3000 }, (_, index) => index + 1).reduce(
        (inner, n) => `${n}<a n="${n}">x0 ${inner} 01</a>${n}`,
        '0',
      ),
    },
    {
      title: 'a node keeps its identity',
      query: `declare function local:f($n, $node) {
        let $own := <a/> return
        if ($n = 0 or local:f($n - 1, $own) is $own) then $node else error() };
        local:f(2000, <b/>)`,
      result: '<b/>',
    },
    {
      title: 'updates are kept, and those of a failed try are taken back',
      query: `declare %updating function local:f($n, $c) {
          insert node <kept/> into $c,
          try {
            insert node <tried/> into $c,
            if ($n = 0) then () else local:f($n - 1, $c),
            if ($n = 300) then error() else ()
          } catch * { insert node <caught/> into $c } };
        copy $c := <a/> modify local:f(1000, $c)
        return (count($c/kept), count($c/tried), count($c/caught))`,
      result: '701\n700\n1',
    },
    {
      title: 'a loop whose every turn goes deep, with more turns than are recorded',
      query: `${depth} declare function local:f($n) {
        if ($n = 0) then sum((1 to 4200) ! local:d(if (. mod 50 = 0) then 200 else 1))
        else 0 + local:f($n - 1) }; local:f(500)`,
      result: String(84 * 200 + 4116),
    },
    {
      title: 'a global variable and a cached value that are first computed far down',
      query: `${depth} declare variable $far := local:d(1000);
        declare function local:f($n) {
          if ($n = 0) then $far + sum(for $i in 1 to 3 return $i * local:d(500))
          else 0 + local:f($n - 1) }; local:f(500)`,
      result: '4000',
    },
    {
      title: 'a function with a lower permission keeps it',
      query: `${depth} declare function local:f($n, $g) { if ($n = 0) then $g() else (local:f($n - 1, $g), ()) };
        local:f(500, xquery:eval(
          'declare function local:g($n) { if ($n = 0) then doc("a.xml") else (local:g($n - 1), 1) };
           function() { local:g(1000) }', map {}, map { 'permission': 'none' }))`,
      error: 'xquery:permission',
    },
  ]);

  it('traces each value once, in order', () => {
    const messages: string[] = [];
    const query = `declare function local:f($n) {
      if ($n = 0) then 0 else trace($n) + trace(local:f($n - 1) * 0) }; local:f(1000)`;
    evaluate(query, { trace: (message) => messages.push(message) });
    const descending = Array.from({ length: 1000 }, (_, index) => String(1000 - index));
    expect(messages).toEqual([...descending, ...Array(1000).fill('0')]);
  });
});

describe('a call is a tail call, and so may go past the limit on depth, in', () => {
  checkQueries(undefined, [
    {
      query: `declare function local:f($n as xs:integer) as xs:integer {
        try { 1 idiv ($n idiv 251000) } catch * { local:f($n + 1) } }; local:f(1)`,
      result: '1',
    },
    {
      query: `declare function local:f($n, $a) as xs:integer {
        if ($n = 251000) then $n else copy $c := $a modify () return local:f($n + 1, $c) };
        local:f(1, text { 'a' })`,
      result: '251000',
    },
  ]);
});

describe('a long chain of else-ifs', () => {
  const chain = Array.from({ length: 5000 }, (_, n) => `if ($x = ${n}) then ${n * 2} else`).join(
    ' ',
  );
  checkQueries(undefined, [
    {
      title: 'chooses its branch',
      query: `declare function local:f($x) as xs:integer { ${chain} -1 }; (0, 4999, 5000) ! local:f(.)`,
      result: '0\n9998\n-1',
    },
    {
      title: 'takes effective boolean values, and may lack the last else',
      query: `for $x in ('', 'a') return ${'if (()) then 1 else '.repeat(20)} if ($x) then 2`,
      result: '2',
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
