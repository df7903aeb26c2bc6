import { describe, expect, test } from 'vitest';
import { hasShared } from '../../support/shared.js';
import { failureOf } from './assertions.js';
import { xsltTestSets } from './catalog.js';
import { knownFailures } from './known-failures.js';

describe.skipIf(!hasShared)("the W3C's XSLT 3.0 suite", () => {
  for (const set of hasShared ? xsltTestSets() : []) {
    test(
      set.name,
      () => {
        const surprises = set.read().flatMap((each) => {
          const failure = failureOf(each);
          if (knownFailures.has(each.name))
            return failure === undefined ? `${each.name} passes now` : [];
          return failure === undefined ? [] : `${each.name}: ${failure.slice(0, 300)}`;
        });
        expect(surprises).toEqual([]);
      },
      120_000,
    );
  }

  test('every known failure is a case of the suite', () => {
    const names = new Set(xsltTestSets().flatMap((set) => set.read().map(({ name }) => name)));
    expect([...knownFailures.keys()].filter((name) => !names.has(name))).toEqual([]);
  });
});
