import { describe, expect, test } from 'vitest';
import { hasShared } from '../../support/shared.js';
import { qt3TestSets } from './catalog.js';
import { knownFailures } from './known-failures.js';
import { surprisesIn } from './run-case.js';

describe.skipIf(!hasShared)('QT3, with the optimizer on and off', () => {
  for (const set of hasShared ? qt3TestSets() : []) {
    test(set.name, () => {
      expect(surprisesIn(set.read(), knownFailures)).toEqual([]);
    });
  }

  test('every known failure is a case of the suite', () => {
    const names = new Set(qt3TestSets().flatMap((set) => set.read().map(({ name }) => name)));
    expect([...knownFailures.keys()].filter((name) => !names.has(name))).toEqual([]);
  });
});
