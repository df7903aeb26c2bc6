import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasShared, sharedPath } from '../../support/shared.js';
import { readTestSet } from '../qt3/catalog.js';
import { describeFailure, runCase } from '../qt3/run-case.js';
import { knownFailures } from './known-failures.js';

const files = hasShared ? readdirSync(sharedPath('suites/update')) : [];

describe.skipIf(!hasShared)('the W3C Update suite, with the optimizer on and off', () => {
  for (const file of files.filter((name) => name.endsWith('.xml'))) {
    const cases = readTestSet(sharedPath('suites/update', file));
    if (cases.length === 0) continue;
    test(file, () => {
      const surprises = [];
      for (const testCase of cases) {
        const isKnown = knownFailures.has(testCase.name);
        for (const optimize of [true, false]) {
          const failure = runCase(testCase, { optimize });
          const mode = `optimize: ${optimize}`;
          if (failure && !isKnown) surprises.push(`${mode}, ${describeFailure(failure)}`);
          if (!failure && isKnown) surprises.push(`${mode}, ${testCase.name} is listed but passes`);
        }
      }
      expect(surprises).toEqual([]);
    });
  }
});
