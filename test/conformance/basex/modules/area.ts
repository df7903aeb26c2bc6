import { describe, expect, it } from 'vitest';
import type { Extension } from '../../../../src/index.js';
import { hasShared, sharedPath } from '../../../support/shared.js';
import { readCases, runCase } from '../cases.js';

/**
 * Declares the tests of one area of `basex/modules.jsonl`. `knownDifferences` has, by id, the reason
 * for each case in which Xylite does not give BaseX's answer.
 */
export function checkArea(
  area: string,
  extensions: Extension[],
  knownDifferences: Readonly<Record<string, string>> = {},
): void {
  describe.skipIf(!hasShared)(`BaseX's answers in the area ${area}`, () => {
    const all = hasShared ? readCases(sharedPath('basex/modules.jsonl')) : [];
    const cases = all.filter((each) => each.area === area);

    it('are given, but for the known differences', async () => {
      const surprises = [];
      for (const testCase of cases) {
        const failure = await runCase(testCase, extensions);
        const isListed = testCase.id in knownDifferences;
        if (failure && !isListed) surprises.push(`${testCase.id}: ${failure}`);
        if (!failure && isListed)
          surprises.push(`${testCase.id} passes, but is a known difference`);
      }
      expect(cases).not.toEqual([]);
      expect(surprises).toEqual([]);
    });

    it('differ only in cases that exist', () => {
      const ids = cases.map(({ id }) => id);
      expect(Object.keys(knownDifferences).filter((id) => !ids.includes(id))).toEqual([]);
    });
  });
}
