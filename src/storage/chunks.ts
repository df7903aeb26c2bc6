import type { Chunks } from './storage.js';

export function joinChunks(chunks: Chunks): Uint8Array {
  if (chunks.length === 1) return new Uint8Array(chunks[0]);
  const bytes = new Uint8Array(byteLengthOf(chunks));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(new Uint8Array(chunk), offset);
    offset += chunk.byteLength;
  }
  return bytes;
}

export function byteLengthOf(chunks: Chunks): number {
  return chunks.reduce((sum, chunk) => sum + chunk.byteLength, 0);
}

const FIRST_PRIME = 0x9e3779b1 | 0;
const SECOND_PRIME = 0x85ebca77 | 0;
/** Many short calls are optimized sooner than one long loop, and most sums are a worker's first. */
const WORDS_AT_ONCE = 1024;

/**
 * A 32-bit sum that any change within one word alters, as each step can be undone. It works on four
 * words at a time, which makes it several times as fast as CRC-32. It is part of the stored format.
 */
export function checksum(buffer: ArrayBuffer): number {
  const words = new Int32Array(buffer, 0, (buffer.byteLength >> 4) << 2);
  const lanes = Int32Array.of(1, 2, 3, 4);
  for (let start = 0; start < words.length; start += WORDS_AT_ONCE) {
    mixWords(lanes, words, start, Math.min(start + WORDS_AT_ONCE, words.length));
  }
  let sum = buffer.byteLength;
  for (const word of [...lanes, ...new Uint8Array(buffer, words.byteLength)]) sum = mix(sum, word);
  return sum >>> 0;
}

function mixWords(lanes: Int32Array, words: Int32Array, start: number, end: number): void {
  let first = lanes[0];
  let second = lanes[1];
  let third = lanes[2];
  let fourth = lanes[3];
  for (let index = start; index < end; index += 4) {
    first = mix(first, words[index]);
    second = mix(second, words[index + 1]);
    third = mix(third, words[index + 2]);
    fourth = mix(fourth, words[index + 3]);
  }
  lanes[0] = first;
  lanes[1] = second;
  lanes[2] = third;
  lanes[3] = fourth;
}

/** The round of xxHash. */
function mix(sum: number, word: number): number {
  const mixed = (sum + Math.imul(word, SECOND_PRIME)) | 0;
  return Math.imul((mixed << 13) | (mixed >>> 19), FIRST_PRIME);
}
