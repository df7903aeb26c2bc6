import { tick } from '../../../interface/index.js';

/**
 * A test for being at most `limit` insertions, deletions, replacements or swaps of neighbours away
 * from `word`, in code points. It runs on every word of an index, so it gives up early.
 */
export function withinEdits(word: string, limit: number): (other: string) => boolean {
  const wanted = Array.from(word, (character) => character.codePointAt(0) ?? 0);
  const width = wanted.length + 1;
  const rows = [new Int32Array(width), new Int32Array(width), new Int32Array(width)];
  const alphabet = lettersOf(word);

  return (other) => {
    if (other.length < wanted.length - limit) return false;
    let length = 0;
    let foreign = 0;
    for (let index = 0; index < other.length; index++, length++) {
      const character = other.codePointAt(index) ?? 0;
      if (character > 0xffff) index++;
      // Each character that the word lacks costs an edit.
      if ((alphabet & (1 << character)) === 0 && ++foreign > limit) return false;
    }
    return Math.abs(length - wanted.length) <= limit && distance(wanted, other, rows) <= limit;
  };
}

/** A bit for each character of a word, by its lowest five bits. */
export function lettersOf(word: string): number {
  let letters = 0;
  for (const character of word) letters |= 1 << (character.codePointAt(0) ?? 0);
  return letters;
}

/** Each letter that only one of two words has costs an edit, and one edit mends one on each side. */
export function mayBeWithinEdits(first: number, second: number, limit: number): boolean {
  return hasAtMostBits(first & ~second, limit) && hasAtMostBits(second & ~first, limit);
}

function hasAtMostBits(bits: number, limit: number): boolean {
  let rest = bits;
  for (let count = 0; count < limit && rest !== 0; count++) rest &= rest - 1;
  return rest === 0;
}

function distance(wanted: readonly number[], other: string, rows: readonly Int32Array[]): number {
  let [beforePrevious, previous, current] = rows;
  for (let column = 0; column <= wanted.length; column++) previous[column] = column;
  let last = -1;
  for (const letter of other) {
    tick(wanted.length);
    const character = letter.codePointAt(0) ?? 0;
    current[0] = previous[0] + 1;
    for (let column = 1; column <= wanted.length; column++) {
      const replacing = previous[column - 1] + Number(wanted[column - 1] !== character);
      let best = Math.min(replacing, previous[column] + 1, current[column - 1] + 1);
      if (column > 1 && wanted[column - 1] === last && wanted[column - 2] === character) {
        best = Math.min(best, beforePrevious[column - 2] + 1);
      }
      current[column] = best;
    }
    [beforePrevious, previous, current] = [previous, current, beforePrevious];
    last = character;
  }
  return previous[wanted.length];
}
