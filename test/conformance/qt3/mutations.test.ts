import { expect, test } from 'vitest';
import { hasShared } from '../../support/shared.js';
import { findCrashes } from './mutations.js';

test.skipIf(!hasShared)('a damaged query gives a result or an XyliteError', () => {
  expect(findCrashes(20_260_101, 6000)).toEqual([]);
});
