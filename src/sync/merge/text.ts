import { matchByKey, mergeSequences, type Piece } from './sequences.js';
import { Conflict } from './subsequence.js';

const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\u3001\u3002]`;
/** Punctuation inside a word is part of it: half of one price and half of another is no price. */
const MARK = String.raw`${UNSPACED}|[.,:!?](?![^ \t\r\n])`;
const PIECE = new RegExp(String.raw`([ \t\r\n]+)|(${MARK})|(?:(?!${MARK})[^ \t\r\n])+`, 'gu');

export function wordsOf(text: string, keyOf = (source: string): string => source): Piece[] {
  return Array.from(text.matchAll(PIECE), ([source, space, mark]) => {
    const kind = space ? 'space' : mark ? 'mark' : 'word';
    return { kind, key: keyOf(source), source };
  });
}

function linesOf(text: string): Piece[] {
  return text.split('\n').map((source) => ({ kind: 'line', key: source, source }));
}

/** The value that has changed. If both have, in different ways, `resolve` decides. */
export function pick<Value>(base: Value, ours: Value, theirs: Value, resolve?: () => Value): Value {
  if (ours === base || ours === theirs) return theirs;
  if (theirs === base) return ours;
  if (!resolve) throw new Conflict();
  return resolve();
}

function mergePieces([base, ours, theirs]: Piece[][]): string[] {
  const [our, their] = [ours, theirs].map((items) => ({ items, pairs: matchByKey(base, items) }));
  const merged = mergeSequences(base, our, their);
  return merged.map((each) => (typeof each === 'number' ? base[each] : each).source);
}

export function mergeWords(base: string, ours: string, theirs: string): string {
  const split = (text: string): Piece[] => wordsOf(text);
  return pick(base, ours, theirs, () => mergePieces([base, ours, theirs].map(split)).join(''));
}

/** Lines that both sides add at one place are all kept. A line that both change is merged by words. */
export function mergeLines(base: string, ours: string, theirs: string): string {
  try {
    return mergePieces([base, ours, theirs].map(linesOf)).join('\n');
  } catch (thrown) {
    if (thrown instanceof Conflict) return mergeWords(base, ours, theirs);
    throw thrown;
  }
}
