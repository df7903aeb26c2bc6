import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasShared, sharedPath } from '../../support/shared.js';
import { readTestSet, type TestCase } from '../qt3/catalog.js';
import { surprisesIn } from '../qt3/run-case.js';
import { knownFailures } from './known-failures.js';

const files = hasShared ? readdirSync(sharedPath('suites/update')) : [];

/**
 * These queries preserve boundary space, and the suite has put them on one line but not their
 * expected results. Doing the same to the results makes the two comparable again.
 */
function withCollapsedResult(testCase: TestCase): TestCase {
  const text = testCase.assertion.text.replace(/\s+/g, ' ').trim();
  return { ...testCase, assertion: { ...testCase.assertion, text } };
}

describe.skipIf(!hasShared)('the W3C Update suite, with the optimizer on and off', () => {
  for (const file of files.filter((name) => name.endsWith('.xml'))) {
    const written = readTestSet(sharedPath('suites/update', file));
    const cases = file === 'propagateNamespace.xml' ? written.map(withCollapsedResult) : written;
    if (cases.length === 0) continue;
    test(file, () => {
      expect(surprisesIn(cases, knownFailures)).toEqual([]);
    });
  }
});
