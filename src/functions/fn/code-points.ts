/** XQuery counts code points where JavaScript counts UTF-16 units. Most text has no difference. */
import { tick } from '../../errors/watchdog.js';
import { lowerBound } from '../../table/search.js';

const SURROGATE = /[\ud800-\udfff]/;
const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;
const NO_PAIRS: readonly number[] = [];

/** A loop over the characters of one string would otherwise scan it once for each. */
const lastScanned = { text: '', pairs: NO_PAIRS };
const WORTH_REMEMBERING = 256;

/** The positions, in code points, of the characters that take two units. */
function pairPositions(text: string): readonly number[] {
  if (text.length < WORTH_REMEMBERING) return findPairs(text);
  if (text !== lastScanned.text) lastScanned.pairs = findPairs(text);
  lastScanned.text = text;
  return lastScanned.pairs;
}

function findPairs(text: string): readonly number[] {
  if (!SURROGATE.test(text)) return NO_PAIRS;
  return Array.from(text.matchAll(SURROGATE_PAIRS), (match, earlier) => match.index - earlier);
}

export function countCodePoints(text: string): number {
  return text.length - pairPositions(text).length;
}

/** The characters from `start` up to `end`, counted from 0. Neither may be negative. */
export function sliceCodePoints(text: string, start: number, end: number): string {
  const pairs = pairPositions(text);
  if (pairs === NO_PAIRS) return text.slice(start, end);
  return text.slice(start + lowerBound(pairs, start), end + lowerBound(pairs, end));
}

export function codePointsOf(text: string): number[] {
  const codePoints: number[] = [];
  for (let index = 0; index < text.length; index++) {
    tick();
    const codePoint = text.codePointAt(index) as number;
    if (codePoint > 0xffff) index++;
    codePoints.push(codePoint);
  }
  return codePoints;
}

/** Few enough arguments for any stack. */
const BATCH = 2048;

export function textOfCodePoints(codePoints: readonly number[]): string {
  if (codePoints.length <= BATCH) return String.fromCodePoint(...codePoints);
  let text = '';
  for (let start = 0; start < codePoints.length; start += BATCH) {
    text += String.fromCodePoint(...codePoints.slice(start, start + BATCH));
  }
  return text;
}
