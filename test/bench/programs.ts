/** Whole programs and everyday idioms that need no document. Each gives one value. */
import { readFileSync } from 'node:fs';
import { generatedParser, LARGE_QUERIES } from '../support/large-queries.js';
import { sharedPath } from '../support/shared.js';

export interface Program {
  name: string;
  text: string;
  /** The same for ten times the input, if it has a size. */
  tenfold?: string;
}

type Sized = [name: string, size: number, text: (size: number) => string];

const SEQUENCES: Sized[] = [
  [
    'queue',
    20_000,
    (n) => `declare function local:run($queue, $n, $sum) {
      if ($n = 0) then $sum
      else local:run((tail($queue), $n, $n + 1), $n - 1, $sum + head($queue))
    }; local:run(1, ${n}, 0)`,
  ],
  [
    'reverse-by-recursion',
    20_000,
    (n) => `declare function local:turn($from, $to) {
      if (empty($from)) then $to else local:turn(tail($from), (head($from), $to))
    }; local:turn((1 to ${n}) ! (. * 2), ())[1]`,
  ],
  [
    'remove-from-middle',
    10_000,
    (n) => `declare function local:josephus($ring, $at) {
      if (count($ring) = 1) then $ring
      else let $out := ($at + 6) mod count($ring) return local:josephus(remove($ring, $out + 1), $out)
    }; local:josephus((1 to ${n}) ! (. * 2), 0)`,
  ],
  [
    'insertion-by-bisection',
    3000,
    (n) => `declare function local:place($sorted, $x, $low, $high) {
      if ($low > $high) then $low
      else let $middle := ($low + $high) idiv 2 return
        if ($sorted[$middle] < $x) then local:place($sorted, $x, $middle + 1, $high)
        else local:place($sorted, $x, $low, $middle - 1)
    };
    declare function local:sort($sorted, $i) {
      if ($i = 0) then $sorted
      else let $x := $i * 7919 mod 100003
      return local:sort(insert-before($sorted, local:place($sorted, $x, 1, count($sorted)), $x), $i - 1)
    }; local:sort((), ${n})[100]`,
  ],
  [
    'merge-sort',
    3000,
    (n) => `declare function local:merge($a, $b, $done) {
      if (empty($a) or empty($b)) then ($done, $a, $b)
      else if ($a[1] le $b[1]) then local:merge(tail($a), $b, ($done, $a[1]))
      else local:merge($a, tail($b), ($done, $b[1]))
    };
    declare function local:sort($s) {
      if (count($s) < 2) then $s
      else let $half := count($s) idiv 2
      return local:merge(local:sort($s[position() <= $half]), local:sort($s[position() > $half]), ())
    }; local:sort((1 to ${n}) ! (. * 7919 mod 100003))[100]`,
  ],
  [
    'quicksort',
    10_000,
    (n) => `declare function local:sort($s as xs:integer*) as xs:integer* {
      if (count($s) < 2) then $s
      else let $pivot := $s[(count($s) + 1) idiv 2]
      return (local:sort($s[. < $pivot]), $s[. = $pivot], local:sort($s[. > $pivot]))
    }; local:sort((1 to ${n}) ! (. * 7919 mod 100003))[100]`,
  ],
  [
    'typed-accumulator',
    20_000,
    (n) => `declare function local:collect($n as xs:integer, $all as xs:string*) as xs:string* {
      if ($n = 0) then $all else local:collect($n - 1, ($all, string($n)))
    }; count(local:collect(${n}, ()))`,
  ],
  [
    'set-difference',
    20_000,
    (n) => `let $seen := (1 to ${n}) ! ('k' || . * 3)
    return count((1 to ${n}) ! ('k' || . * 2)[not(. = $seen)])`,
  ],
  [
    'pages',
    50_000,
    (n) => `let $all := (1 to ${n}) ! (. mod 89)
    return max(for $page in 0 to ${n / 10} - 1
      return sum($all[position() > $page * 10 and position() <= $page * 10 + 10]))`,
  ],
];

const MAPS_AND_ARRAYS: Sized[] = [
  [
    'array-swaps',
    10_000,
    (n) => `declare function local:shuffle($a as array(xs:integer), $i) {
      if ($i < 2) then $a
      else let $j := $i * 7919 mod 10007 mod $i + 1
      return local:shuffle(array:put(array:put($a, $i, $a($j)), $j, $a($i)), $i - 1)
    }; sum(local:shuffle(array { 1 to ${n} }, ${n})?(1 to 100))`,
  ],
  [
    'array-queue',
    20_000,
    (n) => `declare function local:turn($a, $n) {
      if ($n = 0) then $a else local:turn(array:append(array:tail($a), array:head($a) + 1), $n - 1)
    }; sum(local:turn(array { 1 to ${n} }, ${n})?*)`,
  ],
  [
    'breadth-first-search',
    10_000,
    (n) => `declare function local:search($queue, $distances as map(xs:integer, xs:integer)) {
      if (empty($queue)) then $distances
      else
        let $node := head($queue)
        let $new := distinct-values((($node * 2) mod ${n}, ($node + 1) mod ${n}))[not(map:contains($distances, .))]
        let $first := if (exists($new)) then map:put($distances, $new[1], $distances($node) + 1) else $distances
        return local:search((tail($queue), $new),
          if ($new[2] ge 0) then map:put($first, $new[2], $distances($node) + 1) else $first)
    }; max(local:search(0, map { 0: 0 })?*)`,
  ],
  [
    'merge-into-map',
    10_000,
    (n) => `declare function local:add($map, $n) {
      if ($n = 0) then $map else local:add(map:merge(($map, map:entry('k' || $n, $n))), $n - 1)
    }; map:size(local:add(map {}, ${n}))`,
  ],
  [
    'empty-a-map',
    20_000,
    (n) => `map:size(fold-left(2 to ${n}, map:merge((1 to ${n}) ! map { .: . }), map:remove#2))`,
  ],
  [
    'leftist-heap',
    2000,
    (n) => `declare function local:rank($heap) { if (empty($heap)) then 0 else $heap?rank };
    declare function local:meld($a, $b) {
      if (empty($a) or empty($b)) then ($a, $b)
      else if ($a?top > $b?top) then local:meld($b, $a)
      else
        let $melded := local:meld($a?right, $b)
        let $swaps := local:rank($a?left) < local:rank($melded)
        let $right := if ($swaps) then $a?left else $melded
        return map { 'top': $a?top, 'rank': local:rank($right) + 1, 'right': $right,
          'left': if ($swaps) then $melded else $a?left }
    };
    declare function local:fill($heap, $n) {
      if ($n = 0) then $heap
      else local:fill(local:meld($heap, map { 'top': $n * 7919 mod 100003, 'rank': 1 }), $n - 1)
    };
    declare function local:drain($heap, $hash) {
      if (empty($heap)) then $hash
      else local:drain(local:meld($heap?left, $heap?right), ($hash * 31 + $heap?top) mod 1000003)
    }; local:drain(local:fill((), ${n}), 0)`,
  ],
  [
    'json-round-trip',
    5000,
    (n) => `let $text := serialize(array { (1 to ${n}) ! map { 'id': ., 'tags': ['a', 'b' || .] } },
      map { 'method': 'json' })
    return count(parse-json($text)?*[?id mod 3 = 0]?tags?*)`,
  ],
];

const STRINGS_AND_NUMBERS: Sized[] = [
  [
    'scan-by-substring',
    20_000,
    (n) => `declare function local:depth($text, $at, $end, $depth) {
      if ($at > $end) then $depth
      else local:depth($text, $at + 1, $end,
        switch (substring($text, $at, 1)) case '(' return $depth + 1 case ')' return $depth - 1 default return $depth)
    };
    let $text := string-join((1 to ${n / 4}) ! '((a)') return local:depth($text, 1, string-length($text), 0)`,
  ],
  [
    'consume-a-string',
    3000,
    (n) => `declare function local:words($text, $count) {
      if ($text = '') then $count else local:words(substring-after($text, ' '), $count + 1)
    }; local:words(string-join((1 to ${n}) ! string(), ' '), 0)`,
  ],
  [
    'edit-distance',
    1000,
    (n) => `declare variable $word := string-to-codepoints('the quick brown fox jumps over');
    declare function local:row($above, $char, $row) {
      let $j := count($row) return
      if ($j > count($word)) then $row
      else local:row($above, $char, ($row,
        min(($above[$j + 1] + 1, $row[$j] + 1, $above[$j] + (if ($word[$j] = $char) then 0 else 1)))))
    };
    declare function local:rows($above, $i) {
      if ($i > ${n}) then $above[last()] else local:rows(local:row($above, 97 + $i * 7 mod 26, $i), $i + 1)
    }; local:rows(0 to count($word), 1)`,
  ],
  [
    'mandelbrot',
    2000,
    (
      n,
    ) => `declare function local:escape($x as xs:double, $y as xs:double, $a as xs:double, $b as xs:double,
        $step as xs:integer) as xs:integer {
      if ($step = 100 or $x * $x + $y * $y > 4e0) then $step
      else local:escape($x * $x - $y * $y + $a, 2e0 * $x * $y + $b, $a, $b, $step + 1)
    };
    sum(for $i in 1 to ${n} return local:escape(0e0, 0e0, $i * 2.5e0 div ${n} - 2e0, ($i mod 50) * 0.02e0, 0))`,
  ],
  [
    'invoice-totals',
    50_000,
    (n) => `sum(for $i in 1 to ${n} return round(($i mod 500) * 0.35 * (1 + 0.19), 2))`,
  ],
];

const NODES: Sized[] = [
  [
    'sibling-recursion',
    5000,
    (n) => `declare function local:total($row, $sum) {
      if ($row) then local:total($row/following-sibling::row[1], $sum + xs:integer($row/@n)) else $sum
    }; local:total(<t>{ (1 to ${n}) ! <row n="{.}"/> }</t>/row[1], 0)`,
  ],
  [
    'rule-checker',
    1000,
    (n) => `let $doc := document { <orders>{
      (1 to ${n}) ! <order id="o{.}" after="o{. * 7 mod ${n + 50}}"><line price="{. mod 13}"/></order>
    }</orders> }
    return count(for $order in $doc//order return (
      if ($doc//order[@id = $order/@after]) then () else <failed test="reference" at="{$order/@id}"/>,
      if (count($doc//order[@id = $order/@id]) = 1) then () else <failed test="unique"/>,
      if (every $line in $order/line satisfies $line/@price > 0) then () else <failed test="price"/>))`,
  ],
  [
    'identity-transform',
    5000,
    (n) => `declare function local:copy($node as node()) as node()* {
      typeswitch ($node)
        case element(b) return <strong>{ $node/node() ! local:copy(.) }</strong>
        case element() return element { node-name($node) } { $node/@*, $node/node() ! local:copy(.) }
        default return $node
    }; count(local:copy(<doc>{ (1 to ${n}) ! <p n="{.}">a <b>b <i>c</i></b></p> }</doc>)//strong)`,
  ],
  [
    'tree-from-parents',
    1500,
    (n) => `declare variable $rows := <t>{ (1 to ${n}) ! <row id="{.}" parent="{. idiv 3}"/> }</t>;
    declare function local:children($id as xs:string) {
      for $row in $rows/row[@parent = $id] return <node>{ local:children($row/@id) }</node>
    }; count(local:children('0')//node)`,
  ],
];

const CONTROL: Sized[] = [
  [
    'deep-recursion-in-try',
    1000,
    (n) => `declare function local:depth($n) {
      try { if ($n = 0) then 0 else 1 + local:depth($n - 1) } catch err:FOAR0001 { -1 }
    }; sum((1 to 10) ! local:depth(${n} - .))`,
  ],
  [
    'errors-as-control',
    3000,
    (n) => `sum(for $i in 1 to ${n}
      return try { xs:integer(if ($i mod 2) then 'x' || $i else string($i)) } catch * { 0 })`,
  ],
  [
    'composed-functions',
    30_000,
    (n) => `let $compose := function($f, $g) { function($x) { $g($f($x)) } }
    let $steps := (1 to 5) ! (let $k := . return function($x) { ($x * $k + 1) mod 1009 })
    return sum(for-each(1 to ${n}, fold-left(tail($steps), head($steps), $compose)))`,
  ],
];

const LARGE: Sized[] = ['lets-used-once', 'many-functions', 'long-switch'].map((name) => [
  name,
  500,
  LARGE_QUERIES[name],
]);

/** A sample's sizes are its round thousands. */
function samples(): Program[] {
  const file = readFileSync(sharedPath('inputs/slow-queries.json'), 'utf8');
  return Object.entries<string>(JSON.parse(file)).map(([name, text]) => {
    const tenfold = text.replace(/\b\d+000\b/g, '$&0');
    return { name, text, tenfold: tenfold === text ? undefined : tenfold };
  });
}

export function programs(): Program[] {
  const own = [SEQUENCES, MAPS_AND_ARRAYS, STRINGS_AND_NUMBERS, NODES, CONTROL, LARGE].flat();
  return [
    ...samples(),
    ...own.map(([name, size, text]) => ({ name, text: text(size), tenfold: text(size * 10) })),
  ];
}

/** A megabyte each. An engine may put off work on a function that never runs, so one runs all. */
export function largeModules(): Program[] {
  return [
    { name: 'parser-short-input', text: generatedParser(500) },
    { name: 'parser-every-rule', text: generatedParser(500, 500) },
  ];
}
