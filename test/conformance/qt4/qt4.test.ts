import { describe, expect, test } from 'vitest';
import { hasShared } from '../../support/shared.js';
import { surprisesIn } from '../qt3/run-case.js';
import { qt4Failures } from './known-failures.js';
import { QT4_SETTINGS, qt4TestSets } from './suite.js';

const MODES = [true, false].map((optimize) => ({ ...QT4_SETTINGS, optimize }));

describe.skipIf(!hasShared)('the suite of XQuery 4.0, with the optimizer on and off', () => {
  for (const set of hasShared ? qt4TestSets() : []) {
    test(set.name, () => expect(surprisesIn(set.read(), qt4Failures, MODES)).toEqual([]));
  }
});
