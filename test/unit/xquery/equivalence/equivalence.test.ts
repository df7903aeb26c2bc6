import { describe, expect, test } from 'vitest';
import { seeds } from '../../../support/seeded.js';
import { comparePlans } from './compare-plans.js';

describe('random queries agree with and without rewrites and indexes, also after updates', () => {
  test.each(seeds(40))('seed %i', (seed) => {
    const { compared, failures } = comparePlans(seed);
    expect(failures).toEqual([]);
    // Queries that fail or take too long prove nothing, so most of the 40 must do neither.
    expect(compared).toBeGreaterThan(20);
  });
});
