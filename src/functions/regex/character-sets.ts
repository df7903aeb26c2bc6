/** XML Schema's character classes, as text for the inside of a JavaScript class with the `u` flag. */
import { tick } from '../../errors/watchdog.js';
import { blockRanges } from './unicode-blocks.js';

/** The first and the last code point. */
export type Range = readonly [number, number];

const LAST_CODE_POINT = 0x10ffff;
const LAST_CASED_CODE_POINT = 0x1e943;

const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

// prettier-ignore
const SPACES: Range[] = [[0x9, 0xa], [0xd, 0xd], [0x20, 0x20]];
// prettier-ignore
const NAME_START: Range[] = [
  [0x3a, 0x3a], [0x41, 0x5a], [0x5f, 0x5f], [0x61, 0x7a], [0xc0, 0xd6], [0xd8, 0xf6],
  [0xf8, 0x2ff], [0x370, 0x37d], [0x37f, 0x1fff], [0x200c, 0x200d], [0x2070, 0x218f],
  [0x2c00, 0x2fef], [0x3001, 0xd7ff], [0xf900, 0xfdcf], [0xfdf0, 0xfffd], [0x10000, 0xeffff],
];
// prettier-ignore
const NAME_REST: Range[] = [
  [0x2d, 0x2e], [0x30, 0x39], [0xb7, 0xb7], [0x300, 0x36f], [0x203f, 0x2040],
];

export function escapeCodePoint(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

export function rangeText([first, last]: Range): string {
  return escapeCodePoint(first) + (first === last ? '' : `-${escapeCodePoint(last)}`);
}

function rangesText(ranges: readonly Range[], negated: boolean): string {
  if (!negated) return ranges.map(rangeText).join('');
  let text = '';
  let next = 0;
  for (const [first, last] of [...ranges].sort((left, right) => left[0] - right[0])) {
    if (first > next) text += rangeText([next, first - 1]);
    next = last + 1;
  }
  return next > LAST_CODE_POINT ? text : text + rangeText([next, LAST_CODE_POINT]);
}

/** The characters of `\s`, `\W` and their kin; `undefined` for any other letter. */
export function shorthandSet(letter: string): string | undefined {
  const negated = letter !== letter.toLowerCase();
  switch (letter.toLowerCase()) {
    case 's':
      return rangesText(SPACES, negated);
    case 'i':
      return rangesText(NAME_START, negated);
    case 'c':
      return rangesText([...NAME_START, ...NAME_REST], negated);
    case 'd':
      return negated ? '\\P{Nd}' : '\\p{Nd}';
    case 'w':
      return negated ? '\\p{P}\\p{Z}\\p{C}' : '\\p{L}\\p{M}\\p{N}\\p{S}';
    default:
      return undefined;
  }
}

/** The characters of `\p{name}`; `undefined` if it is neither a category nor a block. */
export function propertySet(name: string, negated: boolean): string | undefined {
  if (CATEGORY.test(name)) return `\\${negated ? 'P' : 'p'}{${name}}`;
  const ranges = name.startsWith('Is') ? blockRanges(name.slice(2)) : [];
  return ranges.length === 0 ? undefined : rangesText(ranges, negated);
}

/** The upper-case and lower-case forms of a range's characters that lie outside it. */
export function caseVariants([first, last]: Range): string {
  let text = '';
  for (let codePoint = first; codePoint <= Math.min(last, LAST_CASED_CODE_POINT); codePoint++) {
    tick();
    const character = String.fromCodePoint(codePoint);
    for (const variant of [character.toLowerCase(), character.toUpperCase()]) {
      const other = variant.codePointAt(0) as number;
      const isOutside = other < first || other > last;
      if (isOutside && variant.length === character.length) text += escapeCodePoint(other);
    }
  }
  return text;
}
