import {
  BIT_STREAM,
  CHARACTERS,
  contextAt,
  CONTEXTS,
  FIRST_STEP_STREAM,
  rangeOf,
  rangeStream,
  widthOf,
} from './format.js';

/** About what Deflate spends on describing a Huffman code. */
const BITS_PER_CODE = 200;
const BITS_PER_CODED_BYTE = 3;

export const SEPARATE_STEP_STREAMS = Array.from(
  { length: CONTEXTS },
  (_, context) => FIRST_STEP_STREAM + context,
);

/** Sorts the bytes of the steps into streams. `stepStreams` has the stream of each context. */
export function toStreams(text, steps, stepStreams) {
  const streams = Array.from({ length: Math.max(...stepStreams) + 1 }, () => []);
  const writeBits = bitWriter(streams[BIT_STREAM]);
  for (const { position, length, rank } of steps) {
    const stepStream = streams[stepStreams[contextAt(text, position)]];
    stepStream.push(length === 1 ? text[position] : CHARACTERS + length);
    if (length === 1) continue;
    streams[rangeStream(length)].push(rangeOf(rank));
    writeBits(rank, widthOf(rank));
  }
  return streams;
}

/** Gives a function that appends the low bits of a number to the bytes. */
function bitWriter(bytes) {
  let written = 0;
  return (value, width) => {
    for (let bit = 0; bit < width; bit++, written++) {
      bytes[written >> 3] |= ((value >> bit) & 1) << (written & 7);
    }
  };
}

export function countBytes(bytes) {
  const counts = new Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  return counts;
}

/** The stream of each context, where contexts share one if that is cheaper than a code for each. */
export function shareStepStreams(text, steps) {
  const separate = toStreams(text, steps, SEPARATE_STEP_STREAMS).slice(FIRST_STEP_STREAM);
  const largestFirst = [...separate.keys()].sort((a, b) => separate[b].length - separate[a].length);
  const sharedCounts = [];
  const stepStreams = [];
  for (const context of largestFirst) {
    const own = countBytes(separate[context]);
    const candidates = [...sharedCounts, countBytes([])];
    const joined = candidates.map((counts) => counts.map((count, byte) => count + own[byte]));
    const growth = joined.map((counts, index) => bitsOf(counts) - bitsOf(candidates[index]));
    const best = growth.indexOf(Math.min(...growth));
    sharedCounts[best] = joined[best];
    stepStreams[context] = FIRST_STEP_STREAM + best;
  }
  return stepStreams;
}

/** Estimates the size of a stream from how often it has each byte. */
function bitsOf(counts) {
  const used = counts.filter((count) => count > 0);
  if (used.length === 0) return 0;
  const total = used.reduce((sum, count) => sum + count);
  const content = used.reduce((sum, count) => sum + count * Math.log2(total / count), 0);
  return BITS_PER_CODE + BITS_PER_CODED_BYTE * used.length + content;
}
