import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Binary } from '../../../../src/xdm/atomic/binary.js';
import { cast, castable } from '../../../../src/xdm/atomic/cast.js';
import { collapseWhitespace } from '../../../../src/xdm/atomic/lexical.js';
import { parseDouble, XsDouble, XsFloat } from '../../../../src/xdm/atomic/numeric.js';
import { xs } from '../../../../src/xdm/atomic/types.js';
import { integers, valueOf, type TypeName } from './values.js';

const SEEDED = { seed: 1, numRuns: 500 };

describe('casts follow XML Schema, not JavaScript', () => {
  test.each<[TypeName, string]>([
    ['double', ''],
    ['double', '.'],
    ['double', '-'],
    ['double', '1.2.3'],
    ['double', 'Infinity'],
    ['double', '0x10'],
    ['double', '\u00a01'],
    ['integer', '0x10'],
    ['integer', '1e3'],
    ['integer', '1.0'],
    ['decimal', '1e3'],
    ['byte', '128'],
    ['unsignedLong', '18446744073709551616'],
    ['boolean', 'TRUE'],
    ['date', '2021-02-30'],
    ['date', '1900-02-29'],
    ['date', '02021-01-01'],
    ['time', '24:00:01'],
    ['time', '10:00:00+14:01'],
    ['dateTimeStamp', '2021-01-01T00:00:00'],
    ['duration', 'P1DT'],
    ['dayTimeDuration', 'P0M'],
    ['base64Binary', 'QR=='],
    ['hexBinary', 'ABC'],
    ['NCName', 'a:b'],
  ])('xs:%s refuses "%s"', (type, text) => {
    expect(() => valueOf(type, text)).toThrow(expect.objectContaining({ code: 'FORG0001' }));
    expect(castable(text, xs[type])).toBe(false);
  });

  test.each<[TypeName, string, string]>([
    ['integer', ' -0 ', '0'],
    ['integer', '+9007199254740993', '9007199254740993'],
    ['decimal', '0.00000010', '0.0000001'],
    ['decimal', '-.0', '0'],
    ['double', '1000000', '1.0E6'],
    ['double', '-0', '-0'],
    ['double', '+INF', 'INF'],
    ['float', '0.1', '0.1'],
    ['float', '16777217.0000000000001', '1.6777218E7'],
    ['float', '16777217', '1.6777216E7'],
    ['dateTime', '1999-12-31T24:00:00-00:00', '2000-01-01T00:00:00Z'],
    ['date', '-0004-02-29', '-0004-02-29'],
    ['time', '01:02:03.4500', '01:02:03.45'],
    ['gMonthDay', '--02-29', '--02-29'],
    ['duration', '-P14MT3661.5S', '-P1Y2MT1H1M1.5S'],
    ['base64Binary', ' QU JD\nRA== ', 'QUJDRA=='],
  ])('xs:%s reads "%s" as %s', (type, text, canonical) => {
    expect(String(valueOf(type, text))).toBe(canonical);
  });

  test('a no-break space is no whitespace', () => {
    expect(collapseWhitespace(' \u00a0a \t b\u00a0\n')).toBe('\u00a0a b\u00a0');
  });
});

describe('round trips', () => {
  test('every double and float reads back from its text', () => {
    const check = (double: number, float: number) => {
      expect(valueOf('double', String(new XsDouble(double)))).toEqual(new XsDouble(double));
      expect(valueOf('float', String(new XsFloat(float)))).toEqual(new XsFloat(float));
    };
    fc.assert(fc.property(fc.double(), fc.float(), check), SEEDED);
  });

  test('every finite double survives the trip through xs:decimal', () => {
    const check = (double: number) => {
      const decimal = cast(new XsDouble(double), xs.decimal);
      expect(cast(decimal, xs.double)).toEqual(new XsDouble(double + 0));
    };
    fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), check), SEEDED);
  });

  test('an integer keeps its digits, and is a number exactly while that is safe', () => {
    const check = (integer: bigint) => {
      const expected = Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
      expect(cast(valueOf('decimal', `${integer}.9`), xs.integer)).toBe(expected);
    };
    fc.assert(fc.property(integers, check), SEEDED);
  });

  test('the quick path for short numbers agrees with the platform', () => {
    const check = (text: string) => {
      expect(parseDouble(text)).toBe(Number(text));
    };
    fc.assert(fc.property(fc.stringMatching(/^-?\d{1,9}(\.\d{0,9})?$/), check), SEEDED);
  });

  test('binaries print as Node prints them, and read back', () => {
    const check = (bytes: Uint8Array) => {
      const base64 = Buffer.from(bytes).toString('base64');
      const hex = Buffer.from(bytes).toString('hex');
      expect(String(cast(valueOf('hexBinary', hex), xs.base64Binary))).toBe(base64);
      expect(String(cast(valueOf('base64Binary', base64), xs.hexBinary))).toBe(hex.toUpperCase());
      expect(valueOf('base64Binary', base64)).toEqual(new Binary(xs.base64Binary, bytes));
    };
    fc.assert(fc.property(fc.uint8Array(), check), SEEDED);
  });
});
