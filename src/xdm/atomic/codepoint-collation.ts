/** The two collations that work on code points alone. */
import type { Collation, TextRange } from './collation.js';

export const CODEPOINT_URI = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';
const HTML_CASE_BLIND_URI =
  'http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive';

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

function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export const HTML_CASE_BLIND: Collation = {
  uri: HTML_CASE_BLIND_URI,
  compare: (left, right) => compareCodepoints(lowerAscii(left), lowerAscii(right)),
  contains: (text, part) => lowerAscii(text).includes(lowerAscii(part)),
  startsWith: (text, part) => lowerAscii(text).startsWith(lowerAscii(part)),
  endsWith: (text, part) => lowerAscii(text).endsWith(lowerAscii(part)),
  find: (text, part) => rangeOf(lowerAscii(text), lowerAscii(part)),
  key: (text) => new TextEncoder().encode(lowerAscii(text)),
  fold: lowerAscii,
};
