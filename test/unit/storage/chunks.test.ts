import { expect, it } from 'vitest';
import { checksum, joinChunks } from '../../../src/storage/chunks.js';
import {
  chunkCount,
  MAX_CHUNK_BYTES,
  passingChunks,
  sourceOf,
  toChunks,
} from '../../../src/table/byte-chunks.js';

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

it.each([
  [0, 1],
  [10, 1],
  [MAX_CHUNK_BYTES, 1],
  [MAX_CHUNK_BYTES + 1, 2],
  [2 * MAX_CHUNK_BYTES + 7, 3],
])('splits %i bytes in several views into %i exact copies', (length, count) => {
  const view = Buffer.alloc(3 * MAX_CHUNK_BYTES, 'abc').subarray(5, 5 + length);
  const source = sourceOf([view.subarray(0, 3), view.subarray(3, 3), view.subarray(3)]);
  const passing = Array.from(passingChunks(source), (chunk) => chunk.slice(0));
  expect(chunkCount(source)).toBe(count);
  for (const chunks of [toChunks(source), passing]) {
    expect(chunks).toHaveLength(count);
    expect(view.equals(joinChunks(chunks))).toBe(true);
  }
});

it.each([
  [0, 1673047909],
  [21, 3793328786],
  [4096, 1202287789],
  [4117, 3697372279],
  [100_003, 2576008368],
])('gives %i bytes the sum that released stores have for them', (length, sum) => {
  const bytes = Uint8Array.from({ length }, (_, index) => (index * index) % 251);
  expect(checksum(bytes.buffer)).toBe(sum);
});
