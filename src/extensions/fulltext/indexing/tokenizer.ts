/**
 * A token is a run of letters, digits and combining marks. In scripts that are written without
 * spaces, `Intl.Segmenter` finds the words within such a run.
 */
import { tick } from '../../../interface/index.js';

const UNKNOWN = 0;
const SEPARATOR = 1;
const SPACED = 2;
const UNSPACED = 3;
/** Continues a token of either kind, and starts none. */
const MARK = 4;

const UNSPACED_SCRIPT =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ーｰ]/u;
/** Some engines copy the whole input for each segment, which is quadratic. */
const LONGEST_SEGMENTED_RUN = 1024;
const LAST_BMP_CHARACTER = 0xffff;

/** Filled in as characters are met. */
const bmpClasses = new Uint8Array(LAST_BMP_CHARACTER + 1);
let segmenter: Intl.Segmenter | undefined;

export type TokenVisitor = (start: number, end: number) => void;

/** Calls `visit` with the UTF-16 offsets of each token. */
export function forEachToken(text: string, visit: TokenVisitor): void {
  const { length } = text;
  let index = 0;
  while (index < length) {
    const start = index;
    const kind = classAt(text, index++);
    if (kind === SEPARATOR || kind === MARK) continue;
    for (; index < length; index++) {
      const next = classAt(text, index);
      if (next !== kind && next !== MARK) break;
    }
    tick();
    if (kind === SPACED) visit(start, index);
    else segment(text, start, index, visit);
  }
}

export function tokenize(text: string): string[] {
  const tokens: string[] = [];
  forEachToken(text, (start, end) => tokens.push(text.slice(start, end)));
  return tokens;
}

/** Whether the UTF-16 unit at `index` may belong to a token. */
export function isTokenCharacter(text: string, index: number): boolean {
  return classAt(text, index) !== SEPARATOR;
}

/** Both halves of a surrogate pair have the class of their character. */
function classAt(text: string, index: number): number {
  const unit = text.charCodeAt(index);
  const known = bmpClasses[unit];
  if (known !== UNKNOWN) return known;
  if (unit < 0xd800 || unit > 0xdfff) return (bmpClasses[unit] = classify(text[index]));
  const start = unit < 0xdc00 ? index : index - 1;
  return classify(text.slice(start, start + 2));
}

function classify(character: string): number {
  if (/\p{M}/u.test(character)) return MARK;
  if (!/[\p{L}\p{N}]/u.test(character)) return SEPARATOR;
  return UNSPACED_SCRIPT.test(character) ? UNSPACED : SPACED;
}

function segment(text: string, start: number, end: number, visit: TokenVisitor): void {
  let offset = start;
  while (offset < end) {
    const stop = Math.min(end, offset + LONGEST_SEGMENTED_RUN);
    const words = wordsOf(text.slice(offset, stop));
    // The last word may have been cut, so it starts the next piece.
    if (stop < end && words.length > 1) words.pop();
    for (const word of words) {
      visit(offset, offset + word.length);
      offset += word.length;
    }
    tick(words.length);
  }
}

function wordsOf(run: string): string[] {
  // Without a segmenter each character is a token, and a word is found as a phrase.
  if (typeof Intl.Segmenter !== 'function') return Array.from(run);
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  return Array.from(segmenter.segment(run), (part) => part.segment);
}
