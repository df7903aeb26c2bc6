import { describe } from 'vitest';
import { checkQueries } from '../../../support/check-queries.js';

const NOON = `xs:dateTime('2024-07-01T12:05:09.25Z')`;

describe('numbers', () => {
  checkQueries(undefined, [
    {
      title: 'decimals are exact',
      query: '0.1 + 0.2 eq 0.3, 0.0000001',
      result: 'true\n0.0000001',
    },
    {
      title: 'a long integer keeps its last digit through arithmetic and formatting',
      query: `format-number(9007199254740993 * 1, '#,##0'), format-integer(9007199254740993, '1')`,
      result: '9,007,199,254,740,993\n9007199254740993',
    },
    { title: 'a double rounds by its true value', query: 'round(35.425e0, 2)', result: '35.42' },
    {
      query: 'round(-0.001e0, 2), round(-2.5), round-half-to-even(250, -2)',
      result: '-0\n-2\n200',
    },
    { query: 'round(1.5, 99999999999999999999), round(15, -99999999999)', result: '1.5\n0' },
  ]);
});

describe('aggregates', () => {
  checkQueries('<r><n>1.5</n><n> 4 </n><n>-2e0</n><!--1--><!--2--><s>x</s></r>', [
    { query: 'sum(//n), min(//n), max(//n), avg(//n[. > 0])', result: '3.5\n-2\n4\n2.75' },
    { query: 'sum(/r/*)', error: 'FORG0001', message: '"x"' },
    {
      title: 'comments hold strings, which do not add up',
      query: 'sum(//comment())',
      error: 'FORG0006',
    },
    {
      title: 'a range is summed without visiting it',
      query: 'sum(1 to 1000000000000), max(1 to 1000000000000)',
      result: '500000000000500000000000\n1000000000000',
    },
    { query: 'avg(([1, 2], [], 6)), max((1, xs:double("NaN"), 2))', result: '3\nNaN' },
  ]);
});

describe('formatting', () => {
  checkQueries(undefined, [
    { query: `format-integer(1121, 'Ww;o')`, result: 'One Thousand One Hundred Twenty-First' },
    { query: `format-integer(101001, 'w', 'de')`, result: 'einhunderteintausendeins' },
    {
      query: `(3, 20, 107) ! format-integer(., 'w;o(-er)', 'de')`,
      result: 'dritter\nzwanzigster\neinhundertsiebter',
    },
    {
      query: `(71, 80, 200000) ! format-integer(., 'w', 'fr')`,
      result: 'soixante et onze\nquatre-vingts\ndeux cent mille',
    },
    {
      query: `(1, 3, 5, 9) ! format-integer(., 'w;o', 'fr')`,
      result: 'premier\ntroisième\ncinquième\nneuvième',
    },
    { query: `format-integer(2025, '一'), format-integer(21, '①')`, result: '二千二十五\n㉑' },
    { query: `format-number(1, '0.#0')`, error: 'FODF1310', message: 'follows an optional one' },
    {
      title: 'months and days have names in any language of the platform',
      query: `('de', 'es') ! format-dateTime(${NOON}, '[FNn] [D] [MNn]', ., (), ())`,
      result: 'Montag 1 Juli\nLunes 1 Julio',
    },
    {
      title: 'a place moves the clock and names the timezone',
      query: `format-dateTime(${NOON}, '[H]:[m]:[s].[f001] [ZN]', (), (), 'Europe/Berlin')`,
      result: '14:05:09.250 CEST',
    },
    { query: `format-dateTime(${NOON}, '[H][Z]', (), (), 'No/Where')`, result: '12+00:00' },
    { query: `format-date(xs:date('2021-01-03'), '[W] [w] [F1] [d]')`, result: '53 5 7 3' },
    { query: `format-dateTime(${NOON}, '[Y,999999999999]')`, error: 'FOFD1340' },
  ]);
});
