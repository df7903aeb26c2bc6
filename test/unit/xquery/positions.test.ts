import { describe, expect, it } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';

const children = Array.from({ length: 90 }, (_, n) =>
  n % 4 === 3 ? `<y n="${n}"/>` : `<x n="${n}"><x n="${n + 100}"/></x>`,
);
const context = parseXml(`<r a="1">${children.join('')}</r>`);

const BOUNDS = `(-1, 0, 1, 2, 7, 60, 500, 2.5, 3.0, 3.00000000000000000001, 4e0, xs:float(5),
  xs:byte(6), 1e0 div 0, -1e0 div 0, 0e0 div 0, 99999999999999999999)`;

const PREDICATES = [
  '$n',
  'last() - $n',
  '$n > 2',
  ...['=', '!=', '<', '<=', '>', '>=', 'eq', 'ne'].map((operator) => `position() ${operator} $n`),
  '$n < position()',
  'position() = ($n, 9, 3, $n)',
  'position() = $whole to $whole + 3',
  'position() != $whole to $whole + 1',
  'position() = xs:untypedAtomic($whole)',
  'position() > last() - $n',
  'position() >= $n and position() < $n + 3',
  'position() < 3 or position() = $n',
  'not(position() = ($n, 2))',
  'position() <= $n and @n mod 2 = 0',
  'position() > $n and @n mod 2 = 0 and position() < last()',
  '(position() < $n and @n > 3) or position() = 50',
  '$whole and position() < 4',
];

/** The same choice, made by a test of each item. */
function itemByItem(predicate: string): string {
  return `if (exists(.)) then (${predicate}) else error()`;
}

describe('choosing by position agrees with testing each item', () => {
  const inputs = [
    '$r/x[#]',
    '$r/x[@n mod 3 != $whole mod 3][#][@n != 1]',
    '$r/descendant::x[#]',
    '($r/*[40], $r/*[2], $r/@a)/following-sibling::x[#]',
    '$r/*[80]/preceding-sibling::*[#]',
    '$r/*[80]/preceding::x[#]',
    '$all[#]',
    '($r/x)[#]',
    '(for $x in $all return $x/x)[#]',
    'head(($all ! x)[#])',
    'head($all[#])',
  ];
  it.each(PREDICATES)('[%s]', (predicate) => {
    const run = (input: string, test: string) =>
      evaluate(
        `let $r := /r, $all := reverse($r/*)
         for $n at $whole in ${BOUNDS}
         return string-join((${input.replace('#', () => test)}) ! @n, " ")`,
        { context },
      ).toJS();
    for (const input of inputs)
      expect(run(input, predicate), input).toEqual(run(input, itemByItem(predicate)));
  });
});

describe('positions', () => {
  checkQueries(`<r>${children.join('')}</r>`, [
    { query: 'for $n in (0, 1) return /r/z[1 idiv $n]', result: '' },
    { query: 'for $n in (0, 1) return /r/z[position() < 1 idiv $n]', result: '' },
    { query: 'for $n in (0, 0) return /r/x[@z and position() < 1 idiv $n]', result: '' },
    { query: 'for $n in ("a", 1) return /r/x[position() = $n]', error: 'XPTY0004' },
    { query: 'for $n in (1, 2) return /r/x[position() eq ($n, 3)]', error: 'XPTY0004' },
    { query: 'for $n in (1, 2) return /r/x[$n, 3]', error: 'FORG0006' },
    {
      title: 'a list of children raises no error that a walk would not meet',
      query: 'sum(for $n in 30 to 60 return /r/x[1 idiv (@n - 89) <= 0][$n]/1)',
      result: '31',
    },
    {
      query: `deep-equal(/r/* ! count(preceding-sibling::*), 0 to 89),
        deep-equal(/r/* ! count(following-sibling::*), reverse(0 to 89))`,
      result: 'true\ntrue',
    },
    {
      title: 'a list of children does not outlast an update',
      query: `declare function local:nth($r, $n) { $r/*[$n]/@n };
        copy $r := /r
        modify delete node $r/*[sum((80 to 89) ! local:nth($r, .)) > 0][1]
        return string(local:nth($r, 80))`,
      result: '80',
    },
  ]);
});
