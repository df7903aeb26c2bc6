/** Queries whose work must grow with `$n` and no faster, each with its result for a given `$n`. */
export type ScalingCase = readonly [query: string, expected: (n: number) => number];

const all = (n: number) => n;
const allButOne = (n: number) => n - 1;
const allAndOne = (n: number) => n + 1;
const twice = (n: number) => 2 * n;

/** `step` makes the next `$s` from `$s` and `$i`. `$p` is a position that jumps about. */
const fold = (start: string, step: string, type = 'item()*') =>
  `fold-left(1 to $n, ${start}, function($s as ${type}, $i) as ${type} { let $p := $i * 7919 mod $n + 1 return ${step} })`;
const NUMBERS = '(1 to $n) ! (. * 2)';
const countOf = (start: string, step: string, type?: string) => `count(${fold(start, step, type)})`;
const sizeOf = (step: string, type?: string) =>
  `array:size(${fold('array { 1 to $n }', step, type)})`;
const eachIn = (long: string, test: string) =>
  `let $t := ${long} return sum(for $i in 1 to $n return if (${test}) then 1 else 0)`;
const eachPosition = (path: string) =>
  `let $r := /r return sum(for $i in 1 to $n return count(${path}))`;

/** The context is `<r>` with `$n` children `<x id="…" to="…"/>`. */
export const SCALING_CASES: Record<string, readonly ScalingCase[]> = {
  'paths and joins': [
    ['count(//x[following-sibling::x])', allButOne],
    ['count(//x/following-sibling::x)', allButOne],
    ['count(//x/preceding-sibling::x)', allButOne],
    ['count(//x/preceding::x[1])', allButOne],
    ['count(//x/following::x)', allButOne],
    ['count(distinct-values(//x ! path()))', all],
    ['count(distinct-values(//x/@to))', all],
    ['count(for $x in //x group by $to := $x/@to return $to)', all],
    ['count(for $a in //x, $b in //x where $a/@to = $b/@id return $b)', all],
    ['let $ids := //x/@id ! string() return count(//x[@to = $ids])', all],
    ['count(for $a in //x where some $b in //x satisfies $b/@id = $a/@to return $a)', all],
  ],
  positions: [
    [eachPosition('$r/x[$i]'), all],
    [eachPosition('$r/x[@to][$i]'), all],
    [eachPosition('$r/*[last() - $i + 1]'), all],
    [eachPosition('$r/descendant::x[$i]'), all],
    [eachPosition('$r/x[1]/following-sibling::x[$i]'), allButOne],
    [eachPosition('$r/x[$i]/following-sibling::x[last()]'), allButOne],
    [eachPosition('$r/x[$i]/preceding-sibling::x[$i - 1]'), allButOne],
    [eachPosition('$r/x[$i]/following::x[$i mod 1 + 1]'), allButOne],
    [eachPosition('$r/x[$i]/preceding::x[position() <= $i mod 1 + 1]'), allButOne],
    [eachPosition('($r/x[$i]/following-sibling::x)[$i mod 1 + 1]'), allButOne],
    [eachPosition('$r/x[position() >= $i and position() < $i + 1 and @id]'), all],
    ['let $r := <r>{ /r/x }</r> return count((1 to $n) ! (let $i := . return $r/x[$i]))', all],
    ...['($r/x)[$i]', '($r/node())[$i]', '$r/x[last()]', '$r[count($r/x) = $n]'].map(
      (path): ScalingCase => [
        `declare function local:nth($r, $i) { if ($i = 0) then local:nth($r, 1) else ${path} };
         let $r := <r>{ /r/x }</r> return count((1 to $n) ! local:nth($r, .))`,
        all,
      ],
    ),
    ['count(for $x in //x return ($x/preceding-sibling::x)[last()])', allButOne],
    ['max(//x ! count(preceding-sibling::x))', allButOne],
    [eachIn(NUMBERS, 'exists($t[position() = $i to $i + 3])'), all],
    [eachIn(NUMBERS, 'sum($t[position() = ($i, 1)])'), all],
    [eachIn(NUMBERS, 'count($t[position() != $i])'), all],
    [eachIn(NUMBERS, 'count($t[position() > last() - $i])'), all],
  ],
  sequences: [
    ['count(fold-left(//x, (), function($all, $x) { $all, $x }))', all],
    ['count(fold-left(//x, (), function($all, $x) { $x, $all }))', all],
    [countOf('()', '($i, $s, $i)'), twice],
    [countOf(NUMBERS, '($i, $i, tail($s))'), twice],
    [countOf(NUMBERS, '(tail($s), head($s))'), all],
    [countOf(NUMBERS, '($s[position() < last()], $i)'), all],
    [countOf(NUMBERS, '(subsequence($s, 1, $p - 1), $i, subsequence($s, $p + 1))'), all],
    [countOf(NUMBERS, '(subsequence($s, $p), $i, (), $i[0], subsequence($s, 1, $p - 1))'), twice],
    [countOf(NUMBERS, 'insert-before(remove($s, $p), $i, $i)'), all],
    [countOf(NUMBERS, '(reverse(tail(reverse($s))), $i)'), all],
    [countOf('()', 'reverse(($s, $i))'), all],
    [`count(${fold('()', '($i, $s)')}[. > 0])`, all],
  ],
  arrays: [
    [sizeOf('array:insert-before($s, $p, $i)'), twice],
    [sizeOf('array:insert-before($s, 1, $i)'), twice],
    [sizeOf('array:append(array:remove($s, $p), $i)'), all],
    [sizeOf('array:append(array:subarray($s, 1, $n - 1), $i)'), all],
    [sizeOf('array:join(([$i], $s))'), twice],
    [sizeOf('array:join((array:subarray($s, $p), array:subarray($s, 1, $p - 1)))'), all],
    [sizeOf('array { $s?*, $i }'), twice],
    [sizeOf('array:put($s, $p, $s($i))'), all],
  ],
  'declared types': [
    [countOf('()', '($s, $i)', 'xs:integer*'), all],
    [countOf('()', '($i, $s)', 'xs:decimal*'), all],
    [countOf('()', '($s, $i)', 'xs:double*'), all],
    [countOf('()', '($s, <a/>)', 'element(a)*'), all],
    [countOf(NUMBERS, 'insert-before($s, $p, $i)', 'xs:integer+'), twice],
    [countOf('//x', 'if ($i = 1) then $s else tail($s)', 'element(x)*'), () => 1],
    [sizeOf('array:append($s, $i)', 'array(xs:integer)'), twice],
    [sizeOf('array:put($s, $p, ($i, $i))', 'array(xs:integer+)'), all],
    [`map:size(${fold('map {}', 'map:put($s, $i, "x")', 'map(xs:integer, xs:string)')})`, all],
    [
      `map:size(${fold('map { 0: 0 }', 'map:merge(($s, map { $i: $i }))', 'map(xs:integer, item())')})`,
      allAndOne,
    ],
    [
      `count(${fold('map { 1: () }', 'map { 1: ($s?1, $i) }', 'map(xs:integer, xs:integer*)')}?1)`,
      all,
    ],
    [eachIn('//x/@id', 'function($ids as xs:string*, $at) { $ids[$at] }($t, $i)'), all],
  ],
  membership: [
    [eachIn(NUMBERS, '$i = $t'), (n) => n / 2],
    [eachIn(NUMBERS, '$t = ($i, -1)'), (n) => n / 2],
    [eachIn('(1 to $n) ! (. * 0.5)', '$i = $t'), (n) => n / 2],
    [eachIn('//x/@id', '$i = $t'), allButOne],
    [eachIn('(1 to $n) ! QName("", "a" || .)', 'QName("", "a" || $i) = $t'), all],
    [
      eachIn(
        '(1 to $n) ! (xs:date("2000-01-01") + xs:dayTimeDuration("P1D") * .)',
        'xs:date("2000-01-01") + xs:dayTimeDuration("P1D") * $i = $t',
      ),
      all,
    ],
    [eachIn(`(${NUMBERS}, 0)`, 'index-of($t, $i)'), (n) => n / 2],
    [eachIn(`tail(${NUMBERS} ! string())`, 'index-of($t, string($i))'), (n) => n / 2 - 1],
    [countOf('()', 'if ($p = $s) then $s else ($s, $p)'), all],
    [countOf('()', 'if ($p = $s) then $s else ($p, $s)'), all],
    [countOf(NUMBERS, 'if (-$p = $s) then $s else (tail($s), -$p)'), all],
    [eachIn(NUMBERS, '$i + 2 * $n - 1 <= $t'), () => 1],
    [eachIn('//x/@id', '$t < 2 - $i'), () => 1],
    [eachIn('(1 to $n) ! ("k" || .)', '"z" || $i < $t'), () => 0],
    [eachIn('(1 to $n) ! 7', '$t != $i mod 1 + 7'), () => 0],
  ],
  'maps and attributes': [
    [
      'map:size(fold-left(//x, map {}, function($map, $x) { map:put($map, string($x/@id), 1) }))',
      all,
    ],
    ['count(<e>{ (1 to $n) ! attribute { "a" || . } { . } }</e>/@*)', all],
    ['count(<e>{ (1 to $n) ! attribute { QName("urn:p", "p:a" || .) } { . } }</e>/@*)', all],
    ['count((<e/> update insert node (1 to $n) ! attribute { "a" || . } { . } into .)/@*)', all],
    [
      'count((<e/> update (for $i in 1 to $n return insert node attribute { "a" || $i } { 1 } into .))/@*)',
      all,
    ],
    ['count(parse-xml(serialize(<e>{ (1 to $n) ! attribute { "a" || . } { . } }</e>))/e/@*)', all],
    [
      'let $all := (1 to $n) ! attribute { "a" || . } { . } return $n[deep-equal(<e>{ $all }</e>, <e>{ reverse($all) }</e>)]',
      all,
    ],
  ],
};
