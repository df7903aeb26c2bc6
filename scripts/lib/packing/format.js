/** The layout of a packed text, which `src/client/link/unpack.ts` describes and reads. */

export const CHARACTERS = 128;
export const SHORTEST_COPY = 2;
export const LONGEST_COPY = 255 - CHARACTERS;
export const HIGHEST_RANK = 2 ** 13 - 1;
export const SAME_DISTANCE = 0;
export const CONTEXTS = 2 * CHARACTERS;

const LONG_COPY = 8;
export const BIT_STREAM = 0;
export const FIRST_STEP_STREAM = LONG_COPY + 1;

export function contextAt(text, position) {
  const isInWord = text[position - 2] >= 'a'.charCodeAt(0);
  return (text[position - 1] ?? 0) + (isInWord ? CHARACTERS : 0);
}

export function rangeStream(length) {
  return Math.min(length, LONG_COPY);
}

/** How many low bits of a rank its range leaves open: all but the three highest. */
export function widthOf(rank) {
  return Math.max(32 - Math.clz32(rank) - 3, 0);
}

export function rangeOf(rank) {
  const width = widthOf(rank);
  return 4 * width + (rank >> width);
}
