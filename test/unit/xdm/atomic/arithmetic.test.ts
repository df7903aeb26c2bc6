import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { calculate } from '../../../../src/xdm/atomic/arithmetic.js';
import { DateTime } from '../../../../src/xdm/atomic/date-time.js';
import { Decimal } from '../../../../src/xdm/atomic/decimal.js';
import { Duration } from '../../../../src/xdm/atomic/duration.js';
import { integerOf } from '../../../../src/xdm/atomic/numeric.js';
import { instants, integers, timezones, valueOf } from './values.js';

const SEEDED = { seed: 2, numRuns: 1000 };

/** The model: a decimal as a count of 10^-40, read from its text. */
const UNIT = 10n ** 40n;
function units(value: unknown): bigint {
  const [whole, fraction = ''] = String(value).split('.');
  return BigInt(whole + fraction.padEnd(40, '0'));
}
const abs = (value: bigint) => (value < 0n ? -value : value);

const decimals = fc
  .tuple(integers, fc.integer({ min: 0, max: 12 }))
  .map(([digits, scale]) => Decimal.of(integerOf(digits), scale));

describe('integers and decimals are exact', () => {
  test('a tenth and two tenths make three, and the last digit beyond 2^53 stays', () => {
    expect(String(calculate('+', Decimal.parse('0.1'), Decimal.parse('0.2')))).toBe('0.3');
    expect(calculate('+', 9007199254740991, 2)).toBe(9007199254740993n);
    expect(calculate('-', 9007199254740993n, 2)).toBe(9007199254740991);
  });

  test('integer arithmetic agrees with bigints and never gives -0', () => {
    const check = (left: bigint, right: bigint) => {
      const [first, second] = [integerOf(left), integerOf(right)];
      expect(calculate('+', first, second)).toBe(integerOf(left + right));
      expect(calculate('-', first, second)).toBe(integerOf(left - right));
      expect(calculate('*', first, second)).toBe(integerOf(left * right));
      if (right === 0n) return;
      expect(calculate('idiv', first, second)).toBe(integerOf(left / right));
      expect(calculate('mod', first, second)).toBe(integerOf(left % right));
    };
    fc.assert(fc.property(integers, integers, check), SEEDED);
  });

  test('decimal arithmetic agrees with fixed-point bigints', () => {
    const check = (left: Decimal, right: Decimal) => {
      const [first, second] = [units(left), units(right)];
      expect(units(calculate('+', left, right))).toBe(first + second);
      expect(units(calculate('-', left, right))).toBe(first - second);
      expect(units(calculate('*', left, right))).toBe((first * second) / UNIT);
      expect(left.compare(right)).toBe(Math.sign(Number(first - second)));
      if (second === 0n) return;
      expect(calculate('idiv', left, right)).toBe(integerOf(first / second));
      expect(units(calculate('mod', left, right))).toBe(first % second);
      const quotient = units(left.divide(right).round(40, 'truncate'));
      expect(abs(quotient - (first * UNIT) / second)).toBeLessThanOrEqual(UNIT / 10n ** 18n / 2n);
    };
    fc.assert(fc.property(decimals, decimals, check), SEEDED);
  });

  test.each([
    ['floor', 'floor'],
    ['ceiling', 'ceil'],
    ['truncate', 'trunc'],
    ['half-ceiling', 'halfCeil'],
    ['half-even', 'halfEven'],
  ] as const)('rounding by %s agrees with Intl', (rounding, roundingMode) => {
    const options = { roundingMode, maximumFractionDigits: 2, useGrouping: false };
    const format = new Intl.NumberFormat('en', options);
    const check = (hundredths: bigint, lastDigit: number) => {
      const value = Decimal.of(integerOf(hundredths * 10n + BigInt(lastDigit)), 3);
      const expected = format.format(String(value) as `${number}`);
      expect(value.round(2, rounding)).toEqual(Decimal.parse(expected));
    };
    fc.assert(fc.property(integers, fc.nat(9), check), { ...SEEDED, numRuns: 300 });
  });

  test('a tiny quotient does not become zero', () => {
    expect(String(calculate('div', 1, 4n * 10n ** 20n))).toBe('0.0000000000000000000025');
  });

  test('a number that keeps growing ends in an error, not in a hang', () => {
    const square = () => {
      for (let value = calculate('+', 1, 2); ;) value = calculate('*', value, value);
    };
    expect(square).toThrow(expect.objectContaining({ code: 'FOAR0002' }));
  });
});

describe('dates', () => {
  test("the calendar agrees with JavaScript's", () => {
    const check = (instant: number) => {
      const date = new Date(instant);
      expect(DateTime.fromEpoch(instant, 0)).toMatchObject({
        year: date.getUTCFullYear(),
        month: date.getUTCMonth() + 1,
        day: date.getUTCDate(),
        hour: date.getUTCHours(),
        minute: date.getUTCMinutes(),
      });
    };
    fc.assert(fc.property(instants, check), SEEDED);
  });

  test('differences, sums and texts agree across timezones', () => {
    const check = (start: number, end: number, startZone: number, endZone: number) => {
      const from = DateTime.fromEpoch(start, startZone);
      const to = DateTime.fromEpoch(end, endZone);
      const span = Duration.ofSeconds(Decimal.of(integerOf(BigInt(end) - BigInt(start)), 3));
      expect(calculate('-', to, from)).toEqual(span);
      expect(calculate('+', from, span)).toEqual(to.inTimezone(startZone));
      expect(calculate('-', to, span)).toEqual(from.inTimezone(endZone));
      expect(valueOf('dateTime', String(from))).toEqual(from);
      expect(valueOf('dayTimeDuration', String(span))).toEqual(span);
    };
    fc.assert(fc.property(instants, instants, timezones, timezones, check), SEEDED);
  });

  test('adding months stops at the end of a shorter month', () => {
    const later = calculate('+', valueOf('date', '2024-01-31'), Duration.ofMonths(1));
    expect(String(later)).toBe('2024-02-29');
  });
});
