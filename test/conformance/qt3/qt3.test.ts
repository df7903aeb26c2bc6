import { describe, expect, test } from 'vitest';
import { hasShared } from '../../support/shared.js';
import { qt3TestSets } from './catalog.js';
import { failuresWithoutStrict, knownFailures } from './known-failures.js';
import { surprisesIn } from './run-case.js';

/** A store compiles with the same library, with the optimizer, and with BaseX's extensions. */
const AS_IN_A_STORE = { strict: false };

describe.skipIf(!hasShared)('QT3, with the optimizer on and off, and without strict', () => {
  for (const set of hasShared ? qt3TestSets() : []) {
    test(set.name, () => {
      const cases = set.read();
      expect([
        ...surprisesIn(cases, knownFailures),
        ...surprisesIn(cases, failuresWithoutStrict, [AS_IN_A_STORE]),
      ]).toEqual([]);
    });
  }

  test('every known failure is a case of the suite', () => {
    const names = new Set(qt3TestSets().flatMap((set) => set.read().map(({ name }) => name)));
    expect([...failuresWithoutStrict.keys()].filter((name) => !names.has(name))).toEqual([]);
  });
});
