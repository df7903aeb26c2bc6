import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Untyped, type Atomic } from '../../../../src/xdm/atomic/atomic.js';
import { CODEPOINT, resolveCollation } from '../../../../src/xdm/atomic/collation.js';
import { sameValue } from '../../../../src/xdm/atomic/compare.js';
import { DistinctValues } from '../../../../src/xdm/atomic/distinct.js';
import { valueOf, type TypeName } from './values.js';

const SEEDED = { seed: 3, numRuns: 300 };
const UCA = 'http://www.w3.org/2013/collation/UCA';
const words = fc.string({ unit: fc.constantFrom(...'aAäbsßeé -'), maxLength: 4 });

describe('collations', () => {
  test('strings compare by code point, where JavaScript compares UTF-16 units', () => {
    expect(CODEPOINT.compare('\uFFFD', '\u{10000}')).toBe(-1);
    const text = fc.string({ unit: fc.constantFrom('a', '\uD7FF', '\uE000', '😀', '😁') });
    const check = (left: string, right: string) => {
      expect(CODEPOINT.compare(left, right)).toBe(Buffer.from(left).compare(Buffer.from(right)));
    };
    fc.assert(fc.property(text, text, check), SEEDED);
  });

  test.each([
    [`${UCA}?lang=de`, 'Öl', 'Zebra', -1],
    [`${UCA}?lang=sv`, 'Öl', 'Zebra', 1],
    [`${UCA}?strength=primary`, 'Straße', 'STRASSE', 0],
    [`${UCA}?numeric=yes`, 'a9', 'a10', -1],
    [`${UCA}?alternate=shifted`, 'a-b', 'ab', 0],
    [`${UCA}?strength=secondary;backwards=yes`, 'pêche', 'péché', -1],
    ['?lang=en;strength=primary', 'a b', 'AB', 0],
    ['?lang=en', 'New York', 'Newark', 1],
  ])('%s orders %s and %s as %i', (uri, left, right, order) => {
    expect(resolveCollation(uri).compare(left, right)).toBe(order);
  });

  test.each(['urn:none', `${UCA}?fallback=no;strength=x`, '?lang=xx', '?colour=red'])(
    '%s is refused',
    (uri) => {
      expect(() => resolveCollation(uri)).toThrow(expect.objectContaining({ code: 'FOCH0002' }));
    },
  );

  test('a match may differ in length from what is sought', () => {
    const primary = resolveCollation(`${UCA}?strength=primary`);
    expect(primary.find('Die Straße 1', 'STRASSE')).toEqual({ start: 4, end: 10 });
    expect(primary.find('cafe\u0301s', 'café')).toEqual({ start: 0, end: 5 });
    expect(resolveCollation(`${UCA}?lang=cs`).contains('a chata', 'cha')).toBe(true);
  });

  test('keys compare as their strings do', () => {
    const collation = resolveCollation(`${UCA}?strength=secondary`);
    const check = (texts: string[]) => {
      const scope = {};
      const keys = texts.map((text) => collation.key(text, scope));
      const byKey = keys.map((left) => keys.map((right) => Buffer.compare(left, right)));
      expect(byKey).toEqual(
        texts.map((left) => texts.map((right) => collation.compare(left, right))),
      );
    };
    fc.assert(fc.property(fc.array(words, { maxLength: 30 }), check), SEEDED);
  });

  test('keys stay short and ordered when the strings come sorted', () => {
    const collation = resolveCollation(UCA);
    const scope = {};
    const last = collation.key('z', scope);
    const keys = Array.from({ length: 5000 }, (_, index) =>
      collation.key(`a${1e4 + index}`, scope),
    );
    expect([last, ...keys].sort((left, right) => Buffer.compare(left, right))).toEqual([
      ...keys,
      last,
    ]);
    expect(Math.max(...keys.map((key) => key.length))).toBeLessThan(20);
  });
});

describe('distinct values', () => {
  const samples: [TypeName, string[]][] = [
    ['integer', ['0', '1', '9007199254740992', '9007199254740993']],
    ['byte', ['1']],
    ['decimal', ['1.0', '0.1', '0.10000000000000000000001']],
    ['double', ['-0', '1', '0.1', 'NaN', '9007199254740992']],
    ['float', ['1', '0.1', 'NaN']],
    ['boolean', ['true']],
    ['anyURI', ['a', 'true']],
    ['dateTime', ['2000-01-01T01:00:00+01:00', '2000-01-01T00:00:00Z']],
    ['date', ['2000-01-01Z']],
    ['duration', ['P0D', 'P12M']],
    ['yearMonthDuration', ['P0M', 'P1Y']],
    ['hexBinary', ['00']],
    ['base64Binary', ['AA==']],
    ['QName', ['a']],
  ];
  const values = fc.oneof(
    words,
    words.map((word) => new Untyped(word)),
    fc.constantFrom(
      ...samples.flatMap(([type, texts]) => texts.map((text) => valueOf(type, text))),
    ),
  );

  test.each([CODEPOINT.uri, `${UCA}?strength=primary`])('ids follow equality under %s', (uri) => {
    const collation = resolveCollation(uri);
    const check = (sequence: Atomic[]) => {
      const distinct = new DistinctValues(collation);
      const firsts: Atomic[] = [];
      for (const value of sequence) {
        const id = distinct.idOf(value);
        if (id < firsts.length) {
          expect(sameValue(firsts[id], value, collation)).toBe(true);
        } else {
          expect(firsts.filter((first) => sameValue(first, value, collation))).toEqual([]);
          expect(firsts.push(value)).toBe(distinct.size);
        }
      }
    };
    fc.assert(fc.property(fc.array(values, { minLength: 40, maxLength: 80 }), check), SEEDED);
  });

  test('a collation without hashing needs few comparisons for each value', () => {
    const inner = resolveCollation(UCA);
    let comparisons = 0;
    const counting = {
      ...inner,
      compare: (left: string, right: string) => {
        comparisons++;
        return inner.compare(left, right);
      },
    };
    const distinct = new DistinctValues(counting);
    for (let index = 0; index < 10_000; index++) distinct.idOf(`word ${(index * 7919) % 10_000}`);
    expect(distinct.size).toBe(10_000);
    expect(comparisons).toBeLessThan(10_000 * 20);
  });
});
