import { searchAhead, tick, type NodeTable, type Pre } from '../../../interface/index.js';
import { mergePositions } from './merge-positions.js';
import type { Term } from './terms.js';
import { forEachToken } from './tokenizer.js';
import { Vocabulary } from './vocabulary.js';

/** The text node of every 64th token is noted, so that finding that of any takes a few steps. */
const BLOCK_BITS = 6;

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
  readonly #blockTexts: Int32Array;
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
    this.#blockTexts = textsOfBlocks(this.firstPositions, tokenCount);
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
    const { rows } = this;
    const isAhead = this.#lastText > 0 && rows[this.#lastText - 1] < row;
    this.#lastText = searchAhead(rows, row, isAhead ? this.#lastText : 0, rows.length);
    return this.firstPositions[this.#lastText];
  }

  /** Visits the text nodes that hold some ascending positions, each once, with how many it holds. */
  forEachText(positions: ArrayLike<number>, visit: (row: Pre, count: number) => void): void {
    const { firstPositions } = this;
    let index = 0;
    while (index < positions.length) {
      tick();
      const position = positions[index];
      let text = this.#blockTexts[position >> BLOCK_BITS];
      while (firstPositions[text + 1] <= position) text++;
      const first = index;
      while (index < positions.length && positions[index] < firstPositions[text + 1]) index++;
      visit(this.rows[text], index - first);
    }
  }
}

function textsOfBlocks(firstPositions: Int32Array, tokenCount: number): Int32Array {
  const texts = new Int32Array((tokenCount >> BLOCK_BITS) + 1);
  let text = 0;
  for (let block = 0; block << BLOCK_BITS < tokenCount; block++) {
    while (firstPositions[text + 1] <= block << BLOCK_BITS) text++;
    texts[block] = text;
  }
  return texts;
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
