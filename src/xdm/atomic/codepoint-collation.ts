/** The collations that work on code points alone. */
import type { Collation, TextRange } from './collation.js';

export const CODEPOINT_URI = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';

const FIRST_SURROGATE = 0xd800;
const AFTER_SURROGATES = 0xe000;

/** JavaScript's `<` compares UTF-16 units, and so puts U+10000 before U+FFFD. */
export function compareCodepoints(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const leftUnit = left.charCodeAt(index);
    const rightUnit = right.charCodeAt(index);
    if (leftUnit !== rightUnit) return rank(leftUnit) < rank(rightUnit) ? -1 : 1;
  }
  return Math.sign(left.length - right.length);
}

function rank(unit: number): number {
  return unit >= FIRST_SURROGATE && unit < AFTER_SURROGATES ? unit + 0x10000 : unit;
}

function rangeOf(text: string, part: string): TextRange | undefined {
  const start = text.indexOf(part);
  return start < 0 ? undefined : { start, end: start + part.length };
}

export const CODEPOINT: Collation = {
  uri: CODEPOINT_URI,
  compare: compareCodepoints,
  contains: (text, part) => text.includes(part),
  startsWith: (text, part) => text.startsWith(part),
  endsWith: (text, part) => text.endsWith(part),
  find: rangeOf,
  // UTF-8 bytes sort as their code points do.
  key: (text) => new TextEncoder().encode(text),
  fold: (text) => text,
};

/** `fold` must keep every offset as it is. */
function caseBlind(name: string, fold: (text: string) => string): Collation {
  return {
    uri: CODEPOINT_URI.replace('codepoint', `${name}-case-insensitive`),
    compare: (left, right) => compareCodepoints(fold(left), fold(right)),
    contains: (text, part) => fold(text).includes(fold(part)),
    startsWith: (text, part) => fold(text).startsWith(fold(part)),
    endsWith: (text, part) => fold(text).endsWith(fold(part)),
    find: (text, part) => rangeOf(fold(text), fold(part)),
    key: (text) => new TextEncoder().encode(fold(text)),
    fold,
  };
}

export const CASE_BLIND_COLLATIONS: readonly Collation[] = [
  caseBlind('html-ascii', (text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())),
  caseBlind('unicode', (text) =>
    text.replace(/\p{Changes_When_Lowercased}/gu, (letter) =>
      letter.toLowerCase().slice(0, letter.length),
    ),
  ),
];
