/** Patterns such as `#,##0`, which all the formatting functions share. */
import { memoized } from '../../../xdm/atomic/memoized.js';

/** Separators by the number of digits between them and the decimal point. */
export type Grouping = (position: number) => string | undefined;

export interface DigitPattern {
  /** The code point of the zero of the pattern's digits. */
  readonly zero: number;
  readonly mandatory: number;
  /** Mandatory and optional digits. */
  readonly width: number;
  readonly separators: ReadonlyMap<number, string>;
}

export const ASCII_ZERO = 0x30;

const DIGIT = /\p{Nd}/u;
const VALID_PATTERN = /^(?:#[^\p{N}\p{L}#]?)*(?:\p{Nd}[^\p{N}\p{L}#]?)*\p{Nd}$/u;

export function hasDigit(text: string): boolean {
  return DIGIT.test(text);
}

/** Families of digits may adjoin, but each run of them starts with a zero. */
function zeroOf(digit: string): number {
  const codePoint = digit.codePointAt(0) ?? ASCII_ZERO;
  let start = codePoint;
  while (hasDigit(String.fromCodePoint(start - 1))) start--;
  return codePoint - ((codePoint - start) % 10);
}

/** `undefined` if the token is no valid pattern. */
export const parseDigitPattern = memoized(readPattern);

function readPattern(token: string): DigitPattern | undefined {
  if (!VALID_PATTERN.test(token)) return undefined;
  const zeros = new Set<number>();
  const separators = new Map<number, string>();
  let mandatory = 0;
  let width = 0;
  for (const character of Array.from(token).reverse()) {
    if (hasDigit(character)) {
      zeros.add(zeroOf(character));
      mandatory++;
      width++;
    } else if (character === '#') {
      width++;
    } else {
      separators.set(width, character);
    }
  }
  return zeros.size === 1 ? { zero: [...zeros][0], mandatory, width, separators } : undefined;
}

/** Like separators at even distances over the whole `width` repeat to the left without end. */
export function groupingOf(separators: ReadonlyMap<number, string>, width: number): Grouping {
  const size = [...separators.keys()].reduce((least, each) => Math.min(least, each), Infinity);
  const separator = separators.get(size);
  let regular = [...separators].every(([at, each]) => at % size === 0 && each === separator);
  for (let position = size; position < width; position += size) {
    regular &&= separators.has(position);
  }
  if (!regular) return (position) => separators.get(position);
  return (position) => (position % size === 0 ? separator : undefined);
}

/** Turns ASCII digits into those of the family of `zero`. */
export function inFamily(digits: string, zero: number): string {
  if (zero === ASCII_ZERO) return digits;
  return digits.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));
}

export function writeIntegerDigits(digits: string, zero: number, grouping: Grouping): string {
  let text = '';
  for (let index = 0; index < digits.length; index++) {
    if (index > 0) text += grouping(digits.length - index) ?? '';
    text += inFamily(digits[index], zero);
  }
  return text;
}

export function writeFractionDigits(
  digits: string,
  zero: number,
  separators: ReadonlyMap<number, string>,
): string {
  let text = '';
  for (let index = 0; index < digits.length; index++) {
    text += (separators.get(index) ?? '') + inFamily(digits[index], zero);
  }
  return text;
}

export function formatDigits(digits: string, pattern: DigitPattern, minimumWidth = 0): string {
  const padded = digits.padStart(Math.max(pattern.mandatory, minimumWidth), '0');
  if (pattern.separators.size === 0) return inFamily(padded, pattern.zero);
  return writeIntegerDigits(padded, pattern.zero, groupingOf(pattern.separators, pattern.width));
}
