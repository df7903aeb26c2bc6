import { describe, expect, it } from 'vitest';
import { hasShared, sharedPath } from '../../support/shared.js';
import { readFileCases, runFileCase } from './cases.js';
import { KNOWN_FAILURES } from './known-failures.js';

describe.skipIf(!hasShared)('Files as people saved them', () => {
  const cases = hasShared ? readFileCases(sharedPath('inputs/files.jsonl')) : [];

  it.each(cases)('$id', async (testCase) => {
    const failure = await runFileCase(testCase);
    if (KNOWN_FAILURES.includes(testCase.id)) {
      expect(failure, 'It passes, but is a known failure').toBeDefined();
    } else {
      expect(failure).toBeUndefined();
    }
  });

  it('fail only in cases that exist', () => {
    const ids = cases.map(({ id }) => id);
    expect(KNOWN_FAILURES.filter((id) => !ids.includes(id))).toEqual([]);
  });
});
