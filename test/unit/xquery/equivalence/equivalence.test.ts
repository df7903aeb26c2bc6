import { expect, test } from 'vitest';
import { seeds } from '../../../support/seeded.js';
import { comparePlans } from './compare-plans.js';

test('random queries give the same results with and without rewrites and indexes, also after updates', () => {
  const runs = seeds(40).map(comparePlans);
  expect(runs.flatMap(({ failures }) => failures)).toEqual([]);
  // Queries that fail or take too long prove nothing, so most must do neither.
  expect(runs.reduce((sum, { compared }) => sum + compared, 0)).toBeGreaterThan(30 * runs.length);
});
