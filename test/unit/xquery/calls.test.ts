import { describe } from 'vitest';
import { checkQueries } from '../../support/check-queries.js';

describe('the short cuts for integers give what the operators give', () => {
  const same =
    'declare function local:same($n, $k) { if ($k = 0) then $n else local:same($n, 0) };';
  checkQueries(undefined, [
    {
      query: `${same} for $n in (9007199254740991, 1.5, <a>2</a>) return local:same($n + 2, 1)`,
      result: '9007199254740993\n3.5\n4',
    },
    {
      query: `for $n in (1, 2, 3, 1.5) return string-join((
        if ($n < 2) then 'lt' else '', if ($n le 2) then 'le' else '', if ($n = 2) then 'eq' else '',
        if ($n >= 2) then 'ge' else '', if ($n gt 2) then 'gt' else ''))`,
      result: 'ltle\nleeqge\ngegt\nltle',
    },
    { query: 'max((0, for $n in 1 to 5 return $n mod 4, -1))', result: '3' },
    { query: 'min((for $n in 1 to 5 return $n mod 4, 7))', result: '0' },
    {
      query: 'max(for $n in (3, 1e0, 2) return $n) ! (., . instance of xs:double)',
      result: '3\ntrue',
    },
    { query: 'min(for $n in 1 to 3 where $n > 3 return $n)', result: '' },
    { query: 'max(for $n in (1, "a") return $n)', error: 'FORG0006' },
  ]);
});

describe('a function item converts its arguments, however many they are', () => {
  checkQueries(undefined, [
    {
      query: `let $k := count(<a/>) for $f in (function($a, $b, $c as xs:double) { $a + $b + $c + $k }, 1)[1]
        return $f(1, 2, <c>3</c>)`,
      result: '7',
    },
    { query: 'fold-left(<a>1</a>, 1, function($a, $b as xs:integer) { $a + $b })', result: '2' },
    { query: 'fold-left("a", 1, function($a, $b as xs:integer) { $a })', error: 'XPTY0004' },
    { query: 'filter(1, function($a) { $a })', error: 'XPTY0004' },
  ]);
});
