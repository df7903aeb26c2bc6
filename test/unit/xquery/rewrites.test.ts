import { describe } from 'vitest';
import { checkQueries } from '../../support/check-queries.js';

const XML = '<r><s n="1"><a>x</a><a>y</a></s><s n="2"><a>z</a><b>7</b></s></r>';

describe('a rewrite keeps the result, and stays away where it would not', () => {
  checkQueries(XML, [
    { query: '2 * 3 + 1', result: '7', fires: 'fold-constants' },
    { query: 'if (1 = 1) then "a" else 1 div 0', result: 'a', fires: 'fold-constants' },
    { query: '1 div 0', error: 'FOAR0001', skips: 'fold-constants' },

    { query: '//a/string()', result: 'x\ny\nz', fires: 'merge-descendant-step' },
    { query: '//a[1]/string()', result: 'x\nz', fires: 'merge-descendant-step' },
    { query: '//a[. != "x"][1]/string()', result: 'y\nz', fires: 'merge-descendant-step' },
    { query: '//@n/string()', result: '1\n2', fires: 'merge-descendant-step' },
    { query: '//*[last()]/name()', result: 'r\na\ns\nb', skips: 'merge-descendant-step' },

    { query: '//s/(b | a)/string()', result: 'x\ny\nz\n7', fires: 'flatten-path' },
    { query: 'count(<e><f/></e>/(f | f))', result: '1', skips: 'flatten-path' },
    { query: '(//s)[a and b]/@n/string()', result: '2', fires: 'merge-predicates' },
    { query: '(//a)[2]/string()', result: 'y', skips: 'merge-predicates' },
    { query: 'count(//s[1 and a])', result: '2', skips: 'merge-predicates' },

    {
      query: 'for $s in //s where $s/b return string($s/@n)',
      result: '2',
      fires: 'where-to-predicate',
    },
    {
      query: 'count(for $s in //s where count($s/a) return $s)',
      result: '2',
      fires: 'where-to-predicate',
    },
    { query: 'for $s at $i in //s where $s/b return $i', result: '2', skips: 'where-to-predicate' },
    {
      title: 'a condition that can fail does not move before the loop that guards it',
      query: 'for $e in //s/* for $b in $e/self::b where $e > 5 return string($b)',
      result: '7',
      skips: 'where-to-predicate',
    },

    { query: 'let $all := //a return count($all)', result: '3', fires: 'inline-variable' },
    { query: 'let $e := <e/> return count(($e, $e)/.)', result: '1', skips: 'inline-variable' },
    {
      query: 'let $e := <e/> return count(((1 to 2) ! $e)/.)',
      result: '1',
      skips: 'inline-variable',
    },
    {
      query: 'let $x := error() return try { $x } catch * { 0 }',
      error: 'FOER0000',
      skips: 'inline-variable',
    },
    { query: 'let $unused := //a return 1', result: '1', fires: 'drop-unused-variable' },
    {
      query: 'let $n as xs:integer := "a" return 1',
      error: 'XPTY0004',
      skips: 'drop-unused-variable',
    },
    {
      query: 'for $a in //a return for $n in 1 to 2 return $n',
      result: '1\n2\n1\n2\n1\n2',
      fires: 'flatten-flwor',
    },
    {
      query: 'for $a in 1 to 2 return for $n in 1 to 2 order by $n descending return $n',
      result: '2\n1\n2\n1',
      skips: 'flatten-flwor',
    },

    {
      query: 'declare function local:twice($n as xs:double) { $n * 2 }; local:twice(//b)',
      result: '14',
      fires: 'inline-function',
    },
    {
      query: 'declare function local:here() { . }; //a ! local:here()',
      error: 'XPDY0002',
      skips: 'inline-function',
    },

    {
      query: 'for $a in //a group by $n := $a/../@n return count($a)',
      result: '2\n1',
      fires: 'count-in-group',
    },
    {
      query: 'for $a in //a group by $n := $a/../@n return count($a) || $a[1]',
      result: '2x\n1z',
      skips: 'count-in-group',
    },
    { query: 'count(//a) > 0', result: 'true', fires: 'count-to-exists' },
    { query: 'count(//a) > 1', result: 'true', skips: 'count-to-exists' },
    { query: '(//a)[position() < 3]/string()', result: 'x\ny', fires: 'position-to-subsequence' },
    { query: '(1 to 9)[position() = 3 to 4]', result: '3\n4', fires: 'position-to-subsequence' },
    {
      query: 'count(for $a in //a order by $a return $a)',
      result: '3',
      fires: 'drop-needless-sort',
    },
    {
      query: 'subsequence(for $n in 1 to 200 order by $n mod 7 descending return $n, 2, 2)',
      result: '13\n20',
      fires: 'top-k',
    },
    {
      query: '(for $n in 1 to 200 order by $n descending return $n[. < 100])[1]',
      result: '99',
      skips: 'top-k',
    },

    { query: 'for $n in 1 to 2 return $n + count(//a)', result: '4\n5', fires: 'hoist-invariant' },
    {
      query: 'for $n in //none return $n + exactly-one(//a)',
      result: '',
      fires: 'hoist-invariant',
    },
    { query: 'count((for $n in 1 to 3 return <e/>)/.)', result: '3', skips: 'hoist-invariant' },
    {
      title: 'a cached value follows a copy through its modify clause',
      query: `declare function local:kids($e) { for $n in 1 to 2 return count($e/*) };
        copy $e := <e/> modify insert node <k n="{local:kids($e)}"/> into $e return local:kids($e)`,
      result: '1\n1',
      fires: 'hoist-invariant',
    },

    { query: '//s[@n = 2]/b/string()', result: '7', fires: 'keyed-filter' },
    { query: '//s[@n = position()]/@n/string()', result: '1\n2', skips: 'keyed-filter' },
    {
      query:
        'let $keys := (1 to 20) ! (. * 2) return count((1 to 9) ! (let $n := . return $n[some $k in $keys satisfies $k = $n]))',
      result: '4',
      fires: 'quantifier-to-filter',
    },
  ]);
});
