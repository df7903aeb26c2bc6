import { describe, expect, it } from 'vitest';
import { hasShared, sharedPath } from '../../support/shared.js';
import { readCases, runCase } from './cases.js';
import { KNOWN_DIFFERENCES } from './known-differences.js';

describe.skipIf(!hasShared)("BaseX's answers", () => {
  const cases = hasShared ? readCases(sharedPath('basex/cases.jsonl')) : [];

  it.each([...new Set(cases.map(({ area }) => area))])('are given in the area %s', async (area) => {
    const surprises = [];
    for (const testCase of cases.filter((each) => each.area === area)) {
      const failure = await runCase(testCase);
      const isListed = testCase.id in KNOWN_DIFFERENCES;
      if (failure && !isListed) surprises.push(`${testCase.id}: ${failure}`);
      if (!failure && isListed) surprises.push(`${testCase.id} passes, but is a known difference`);
    }
    expect(surprises).toEqual([]);
  });

  it('differ only in cases that exist', () => {
    const ids = cases.map(({ id }) => id);
    expect(Object.keys(KNOWN_DIFFERENCES).filter((id) => !ids.includes(id))).toEqual([]);
  });
});

describe.skipIf(!hasShared)('what real programs do', () => {
  const cases = hasShared ? readCases(sharedPath('inputs/queries.jsonl')) : [];

  it.each(cases)('$id', async (testCase) => {
    expect(await runCase(testCase)).toBeUndefined();
  });
});

// Model-written cases about corners of the store. BaseX 9.7.2 filled in their answers.
it("gives BaseX's answers in the project's own cases", async () => {
  const failures = [];
  for (const testCase of readCases(new URL('more-cases.jsonl', import.meta.url))) {
    const failure = await runCase(testCase);
    if (failure) failures.push(`${testCase.id}: ${failure}`);
  }
  expect(failures).toEqual([]);
});
