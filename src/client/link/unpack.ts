/**
 * Restores the inlined worker, which `scripts/lib/packing` has packed: gzip alone looks back only
 * 32 kB, and leaves the script a fifth larger.
 *
 * The format is reduced-offset Lempel-Ziv. Each step writes a character, or copies earlier text.
 * A copy's source follows the same character as the copy does, so it is named by a _rank_: how many
 * occurrences of that character back it lies. Rank 0 copies from the same distance as last time.
 * A rank is written as one of four _ranges_ for each power of two, and the bits that remain.
 *
 * The bytes are sorted into streams of like statistics, each with its own Huffman code:
 *
 * - 0: the remaining bits of ranks, the lowest first.
 * - 2 to 8: the ranges, by the length of the copy. Stream 8 also has those of longer copies.
 * - From 9: the steps, each a character or 128 + a length, by their _context_. That is the previous
 *   character, + 128 if the one before it is `a` or higher, as in the middle of a word.
 */

export interface PackedText {
  /** The streams, one after the other, deflated and in Base64. */
  readonly streams: string;
  readonly streamSizes: readonly number[];
  /** The stream of each context. */
  readonly stepStreams: readonly number[];
  /** The length of the text, which is ASCII. */
  readonly size: number;
}

const CHARACTERS = 128;
const LETTER_A = 0x61;
const BIT_STREAM = 0;
const LONG_COPY = 8;
/** Ranks of one bit more would save 1.5 kB, but filling their memory would delay the start. */
const RANK_BITS = 13;
const RANK_MASK = (1 << RANK_BITS) - 1;

export async function unpack(packed: PackedText): Promise<Uint8Array<ArrayBuffer>> {
  const cursors = startsOf(packed.streamSizes);
  const streams = await inflate(decodeBase64(packed.streams), cursors.at(-1)!);
  return runSteps(streams, cursors, Int32Array.from(packed.stepStreams), packed.size);
}

/** Where parts of these sizes start when they are laid end to end, and last where they end. */
function startsOf(sizes: readonly number[]): Int32Array {
  const starts = new Int32Array(sizes.length + 1);
  sizes.forEach((size, index) => (starts[index + 1] = starts[index] + size));
  return starts;
}

function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const { fromBase64 } = Uint8Array as { fromBase64?: typeof decodeBase64 };
  if (fromBase64) return fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** Piping through a `Response` would be shorter, and take twice as long. */
async function inflate(deflated: Uint8Array<ArrayBuffer>, size: number): Promise<Uint8Array> {
  const { writable, readable } = new DecompressionStream('deflate-raw');
  const reader = readable.getReader();
  const bytes = new Uint8Array(size);
  // A failure also reaches the reader.
  writable
    .getWriter()
    .write(deflated)
    .catch(() => undefined);
  for (let filled = 0; filled < size;) {
    const part = (await reader.read()).value!;
    bytes.set(part, filled);
    filled += part.length;
  }
  return bytes;
}

/** One loop without calls, because it runs only once and has to be compiled on the way. */
function runSteps(
  streams: Uint8Array,
  cursors: Int32Array,
  stepStreams: Int32Array,
  size: number,
): Uint8Array<ArrayBuffer> {
  const text = new Uint8Array(size);
  // For each character, how often it has occurred, and a ring of the positions after it.
  const counts = new Int32Array(CHARACTERS);
  const followers = new Int32Array(CHARACTERS << RANK_BITS);
  let previous = 0;
  let distance = 0;
  let bits = 0;
  let bitCount = 0;

  for (let position = 0; position < size;) {
    const isInWord = position > 1 && text[position - 2] >= LETTER_A;
    const step = streams[cursors[stepStreams[isInWord ? previous + CHARACTERS : previous]]++];
    if (step < CHARACTERS) {
      previous = step;
      text[position++] = previous;
      followers[(previous << RANK_BITS) | (++counts[previous] & RANK_MASK)] = position;
      continue;
    }

    const length = step - CHARACTERS;
    const range = streams[cursors[Math.min(length, LONG_COPY)]++];
    const width = Math.max((range >> 2) - 1, 0);
    for (; bitCount < width; bitCount += 8) bits |= streams[cursors[BIT_STREAM]++] << bitCount;
    const rank = ((range - 4 * width) << width) + (bits & ((1 << width) - 1));
    bits >>= width;
    bitCount -= width;

    if (rank > 0) {
      const occurrence = (counts[previous] - rank) & RANK_MASK;
      distance = position - followers[(previous << RANK_BITS) | occurrence];
    }
    for (const end = position + length; position < end;) {
      previous = text[position - distance];
      text[position++] = previous;
      followers[(previous << RANK_BITS) | (++counts[previous] & RANK_MASK)] = position;
    }
  }
  return text;
}
