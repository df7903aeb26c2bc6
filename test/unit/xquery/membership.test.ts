import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';

/** Each makes a value of `.`, an integer. */
const VALUES = [
  '.',
  '. div 2',
  '. + 0.00000000000000000001',
  '. * 1e0',
  'xs:float(. div 10)',
  '. div 10',
  '9007199254740990 + .',
  'string()',
  'xs:untypedAtomic(" " || .)',
  '<a>{ . }</a>',
  'xs:anyURI(string())',
  '[., -.]',
  '(if (. = 30) then "thirty" else .)',
  '(if (. mod 2) then xs:untypedAtomic(.) else .)',
  '(if (. mod 2) then number("NaN") else .)',
  'xs:dateTime("2000-01-01T00:00:00Z") + xs:dayTimeDuration("PT1H") * .',
  'xs:dateTime("2000-01-01T05:00:00+05:00") + xs:dayTimeDuration("PT1H") * .',
  'xs:yearMonthDuration("P1M") * .',
];

describe('= with a long side agrees with comparing each pair, errors included', () => {
  it.each(VALUES)('%s', (member) => {
    const outcomes = (test: string) =>
      evaluate(
        `let $long := (1 to 40) ! (${member})
         for $probe in (${VALUES.map((value) => `(41 to 46, 2, 29, 31, 20) ! (${value})`).join(', ')})
         return try { ${test} } catch * { string($err:code) }`,
      ).toJS();
    const expected = outcomes(
      'fold-left($long, false(), function($found, $each) { $found or $probe = $each })',
    );
    expect(outcomes('$probe = $long')).toEqual(expected);
    expect(outcomes('$long = $probe')).toEqual(expected);
  });
});

describe('a long side', () => {
  checkQueries(undefined, [
    {
      title: 'does not see what a longer version of it holds',
      query: `let $short := fold-left(1 to 50, (), function($all, $n) { $all, $n })
        for $version in ([($short, 77)], [$short])
        let $all := $version(1)
        return count((60 to 80) ! (if (. = $all) then . else ()))`,
      result: '1\n0',
    },
    { query: 'for $n in (0, 5) return (1 to 1000000000000) = $n', result: 'false\ntrue' },
  ]);
});

describe('many attributes', () => {
  const many = '(1 to 99) ! attribute { "a" || . } { . }';
  checkQueries(undefined, [
    { query: `<e>{ ${many}, attribute a70 {} }</e>`, error: 'XQDY0025' },
    { query: `<e b="">{ ${many}, attribute b {} }</e>`, error: 'XQDY0025' },
    { query: `count(<e>{ ${many}, <f>{ ${many} }</f> }</e>//@*)`, result: '198' },
  ]);
});
