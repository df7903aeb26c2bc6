import { lowerBound, tick, type TextUnit } from '../../../interface/index.js';
import type { TokenRange } from '../indexing/full-text-index.js';
import type { Term } from '../indexing/terms.js';
import type { Phrase } from './selection.js';

/** The tokens of the text being searched, at the positions from `start` up to `end`. */
export interface Haystack {
  readonly start: number;
  readonly end: number;
  /** Ascending. Some may lie outside the haystack. */
  positionsOf(term: Term): ArrayLike<number>;
  /** The number of the word, sentence or paragraph that a position is in. */
  unitAt(position: number, unit: TextUnit): number;
}

/** A node's part of an index. It knows no unit but words. */
export class IndexedText implements Haystack {
  readonly start: number;
  readonly end: number;
  readonly #postings: TokenRange['postings'];

  constructor({ postings, start, end }: TokenRange) {
    this.#postings = postings;
    this.start = start;
    this.end = end;
  }

  positionsOf(term: Term): Int32Array {
    return this.#postings.positionsOf(term);
  }

  unitAt(position: number): number {
    return position;
  }
}

/** How often a phrase occurs, counting no further than `limit`. */
export function countPhrase(phrase: Phrase, haystack: Haystack, limit = Infinity): number {
  const term = phrase.terms[0];
  if (!term || phrase.terms.length > 1) return phraseStarts(phrase, haystack, limit).length;
  const positions = haystack.positionsOf(term);
  // Asking for its end would make a scanned text tokenize itself.
  if (positions.length === 0) return 0;
  const first = lowerBound(positions, haystack.start);
  const stop = Math.min(positions.length, first + Math.min(limit, haystack.end - haystack.start));
  return lowerBound(positions, haystack.end, first, stop) - first;
}

/** The positions at which a phrase starts, ascending; at most `limit` of them. */
export function phraseStarts({ terms }: Phrase, haystack: Haystack, limit = Infinity): number[] {
  const lists = terms.map((term) => term && haystack.positionsOf(term));
  let rarest = -1;
  for (let offset = 0; offset < lists.length; offset++) {
    const length = lists[offset]?.length;
    if (length === 0) return [];
    if (length !== undefined && length < (lists[rarest]?.length ?? Infinity)) rarest = offset;
  }
  const lastStart = haystack.end - terms.length;
  const anchors = lists[rarest];
  if (!anchors) {
    const length = Math.min(limit, lastStart - haystack.start + 1);
    return Array.from({ length }, (_, offset) => haystack.start + offset);
  }
  const starts = [];
  let index = lowerBound(anchors, haystack.start + rarest);
  for (; index < anchors.length && starts.length < limit; index++) {
    tick();
    const start = anchors[index] - rarest;
    if (start > lastStart) break;
    if (isPhraseAt(lists, start, rarest)) starts.push(start);
  }
  return starts;
}

/** The word at offset `known` is there already. */
function isPhraseAt(
  lists: readonly (ArrayLike<number> | undefined)[],
  start: number,
  known: number,
): boolean {
  for (let offset = 0; offset < lists.length; offset++) {
    const list = lists[offset];
    if (offset === known || !list) continue;
    const index = lowerBound(list, start + offset);
    if (index === list.length || list[index] !== start + offset) return false;
  }
  return true;
}
