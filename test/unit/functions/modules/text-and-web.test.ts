import { describe } from 'vitest';
import { checkQueries } from '../../../support/check-queries.js';

describe('random', () => {
  checkQueries(undefined, [
    {
      title: 'a seed gives the numbers that it gives in BaseX',
      query: `random:seeded-double(5, 1), random:seeded-integer(5, 1), random:seeded-integer(5, 2, 100),
        random:seeded-integer(-5, 1, 64), string-join(random:seeded-permutation(5, 1 to 9))`,
      result: '0.730519863614471\n-1157408321\n87\n92\n17\n274316859',
    },
    { query: 'count(distinct-values((1 to 100) ! random:uuid()))', result: '100' },
    { query: 'sort(distinct-values((1 to 1000) ! random:integer(3)))', result: '0\n1\n2' },
    { query: 'round(avg(random:gaussian(10000) ! (. * .)))', result: '1' },
    { query: 'random:integer(0)', error: 'random:bounds' },
    { query: 'random:seeded-double(1, -1)', error: 'random:negative' },
  ]);
});

describe('out:format', () => {
  checkQueries(undefined, [
    {
      query: `out:format('%5d|%-3d|%05d|%,d|%(d|%#06x|%X', 1, 2, -3, 1234567, -6, 255, xs:byte(-1))`,
      result: '    1|2  |-0003|1,234,567|(6)|0x00ff|FF',
    },
    {
      query: `out:format('%.2f|%,.0f|%10.3e|%.3g|%g', 1.005e0, 999.5, 12345e0, 1234567e0, 123.456e0)`,
      result: '1.01|1,000| 1.235e+04|1.23e+06|123.456',
    },
    {
      query: `string:format('%s|%.1s|%b|%1$s|%<S|%%', 1e7, '😀x', ())`,
      result: '1.0E7|😀|false|1.0E7|1.0E7|%',
    },
    { query: `out:format('%d', 'a')`, error: 'output:format' },
    { query: `out:format('%s %s', 1)`, error: 'output:format', message: 'has no value' },
    { query: `out:format('%05s', 1)`, error: 'output:format' },
  ]);
});

describe('strings', () => {
  checkQueries(undefined, [
    {
      query: `strings:levenshtein('Saturday', 'Sunday'), string:levenshtein('😀a', 'a😀')`,
      result: '0.625\n0.5',
    },
    {
      query: `('Ashcraft', 'Tymczak', 'Pfister', '') ! strings:soundex(.)`,
      result: 'A261\nT522\nP236\n0000',
    },
    {
      query: `('Müller-Lüdenscheidt', 'Breschnew', 'Heinz', 'Axel') ! strings:cologne-phonetic(.)`,
      result: '65752682\n17863\n068\n0485',
    },
  ]);
});

describe('web', () => {
  checkQueries(undefined, [
    {
      query: `web:create-url('a?b=1', map { 'c d': ('*', 'é') }, 'x y')`,
      result: 'a?b=1&c%20d=%2A&c%20d=%C3%A9#x%20y',
    },
    { query: `web:decode-url(web:encode-url('a+b %😀'))`, result: 'a+b %😀' },
    { query: `web:decode-url('100%')`, error: 'web:invalid' },
    { query: `web:redirect('a', map { 'b': 1 })//http:header/string(@value)`, result: 'a?b=1' },
    {
      query: `web:response-header(map { 'method': 'text' }, map { 'X': 'y' }, map { 'status': 404 })//@* ! string()`,
      result: '404\nX\ny\ntext',
    },
    {
      title: 'a line break cannot start another header',
      query: `web:redirect('a&#10;X: y')`,
      error: 'web:invalid',
    },
    { query: `try { web:error(404, 'gone') } catch rest:error { $err:value }`, result: '404' },
  ]);
});
