import { expect, it } from 'vitest';
import { checksum, joinChunks, splitBytes } from '../../../src/storage/chunks.js';

it.each([0, 1, 15, 16, 17, 100])(
  'notices any flipped bit in %i bytes, and a lost one',
  (length) => {
    const bytes = Uint8Array.from({ length }, (_, index) => index % 3);
    const sums = new Set([checksum(bytes.buffer), checksum(Uint8Array.of(...bytes, 0).buffer)]);
    for (let bit = 0; bit < length * 8; bit++) {
      sums.add(
        checksum(
          bytes.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit % 8)) : byte)).buffer,
        ),
      );
    }
    expect(sums.size).toBe(length * 8 + 2);
  },
);

it.each([0, 10, 2 ** 22, 2 ** 22 + 1])('splits a view of %i bytes into exact copies', (length) => {
  const view = Buffer.alloc(2 ** 23, 'abc').subarray(5, 5 + length);
  const chunks = splitBytes(view);
  expect(chunks).toHaveLength(length > 2 ** 22 ? 2 : 1);
  expect(view.equals(joinChunks(chunks))).toBe(true);
});
