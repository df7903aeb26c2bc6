import { tick } from '../../errors/watchdog.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import { lowerBound } from '../../table/search.js';
import type { Term } from './terms.js';
import { forEachToken } from './tokenizer.js';
import { Vocabulary } from './vocabulary.js';

/**
 * Where each word occurs in some text nodes. Tokens are numbered straight through all of them, so
 * an element's tokens are a range of positions and a phrase may run across its children:
 *
 *     <p>red <b>fox</b> red</p>      rows 2, 4, 5      firstPositions 0, 1, 2, 3
 *                                    red: 0, 2         fox: 1
 *
 * Its content never changes, and takes four bytes a token and eight a text node.
 */
export class Postings {
  readonly vocabulary = new Vocabulary();
  /** The text nodes that have tokens, ascending. */
  readonly rows: Int32Array;
  /** The position of the first token of each of `rows`, and after them the number of tokens. */
  readonly firstPositions: Int32Array;
  /** Where each word's part of `#positions` starts. */
  readonly #wordStarts: Int32Array;
  readonly #positions: Int32Array;
  readonly #found = new WeakMap<Term, Int32Array>();
  #lastText = 0;

  constructor(table: NodeTable, textRows: Int32Array) {
    const rows = new Int32Array(textRows.length);
    const firstPositions = new Int32Array(textRows.length + 1);
    let wordIds = new Int32Array(textRows.length * 4 + 16);
    let tokenCount = 0;
    let rowCount = 0;
    let text = '';
    const addToken = (start: number, end: number): void => {
      if (tokenCount === wordIds.length) {
        const larger = new Int32Array(tokenCount * 2);
        larger.set(wordIds);
        wordIds = larger;
      }
      wordIds[tokenCount++] = this.vocabulary.add(text, start, end);
    };
    for (const row of textRows) {
      tick();
      text = table.value(row);
      forEachToken(text, addToken);
      if (tokenCount === firstPositions[rowCount]) continue;
      rows[rowCount++] = row;
      firstPositions[rowCount] = tokenCount;
    }
    this.vocabulary.seal();
    this.rows = rows.slice(0, rowCount);
    this.firstPositions = firstPositions.slice(0, rowCount + 1);
    this.#wordStarts = startsOfWords(wordIds.subarray(0, tokenCount), this.vocabulary.words.length);
    this.#positions = positionsByWord(wordIds.subarray(0, tokenCount), this.#wordStarts);
  }

  get tokenCount(): number {
    return this.#positions.length;
  }

  positionsOfWord(id: number): Int32Array {
    return this.#positions.subarray(this.#wordStarts[id], this.#wordStarts[id + 1]);
  }

  /** The ascending positions of the tokens that a term matches. */
  positionsOf(term: Term): Int32Array {
    let positions = this.#found.get(term);
    if (!positions) {
      positions = mergePositions(
        term.findIn(this.vocabulary).map((id) => this.positionsOfWord(id)),
      );
      this.#found.set(term, positions);
    }
    return positions;
  }

  /** The position of the first token in a text node at or after `row`. */
  positionOfRow(row: Pre): number {
    this.#lastText = lowerBoundNear(this.rows, row, this.#lastText);
    return this.firstPositions[this.#lastText];
  }

  /** Visits the text nodes that hold some ascending positions, each once, with how many it holds. */
  forEachText(positions: ArrayLike<number>, visit: (row: Pre, count: number) => void): void {
    const { firstPositions } = this;
    let text = 0;
    let index = 0;
    while (index < positions.length) {
      tick();
      text = lowerBoundNear(firstPositions, positions[index] + 1, text) - 1;
      const first = index;
      while (index < positions.length && positions[index] < firstPositions[text + 1]) index++;
      visit(this.rows[text], index - first);
    }
  }
}

/** Like `lowerBound`, and quick where the answer lies a little after `hint`, as in a forward pass. */
function lowerBoundNear(sorted: Int32Array, value: number, hint: number): number {
  if (hint > 0 && sorted[hint - 1] >= value) return lowerBound(sorted, value, 0, hint);
  let from = hint;
  let step = 1;
  for (; from + step < sorted.length && sorted[from + step] < value; step *= 2) from += step;
  return lowerBound(sorted, value, from, Math.min(from + step, sorted.length));
}

function startsOfWords(wordIds: Int32Array, wordCount: number): Int32Array {
  const starts = new Int32Array(wordCount + 1);
  for (let position = 0; position < wordIds.length; position++) starts[wordIds[position] + 1]++;
  for (let id = 0; id < wordCount; id++) starts[id + 1] += starts[id];
  return starts;
}

function positionsByWord(wordIds: Int32Array, starts: Int32Array): Int32Array {
  const positions = new Int32Array(wordIds.length);
  const next = starts.slice();
  for (let position = 0; position < wordIds.length; position++) {
    positions[next[wordIds[position]]++] = position;
  }
  return positions;
}

/** Ascending lists as one. Merging by halves is several times as fast as sorting. */
export function mergePositions(lists: readonly Int32Array[]): Int32Array {
  if (lists.length <= 1) return lists.at(0) ?? new Int32Array(0);
  const left = mergePositions(lists.slice(0, lists.length >> 1));
  const right = mergePositions(lists.slice(lists.length >> 1));
  const merged = new Int32Array(left.length + right.length);
  tick(merged.length >> 4);
  let first = 0;
  let second = 0;
  while (first < left.length && second < right.length) {
    if (left[first] <= right[second]) merged[first + second] = left[first++];
    else merged[first + second] = right[second++];
  }
  merged.set(first < left.length ? left.subarray(first) : right.subarray(second), first + second);
  return merged;
}
