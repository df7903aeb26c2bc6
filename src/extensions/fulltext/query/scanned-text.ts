import {
  ELEMENT,
  lowerBound,
  TEXT,
  tick,
  type Pre,
  type TextUnit,
  type XNode,
} from '../../../interface/index.js';
import { isAscii } from '../indexing/normalizer.js';
import type { Term } from '../indexing/terms.js';
import { TextFlow } from '../indexing/text-flow.js';
import { forEachToken } from '../indexing/tokenizer.js';
import type { Haystack } from './haystack.js';

const SENTENCE_END = /[.!?。！？]/;
const LINE_BREAK = /\n/;
/** Text in XML is often wrapped, so there it takes a blank line to end a paragraph. */
const BLANK_LINE = /\n[ \t\r]*\n/;

export interface ScanOptions {
  /** Whether a row below the node is left out, with all that it holds. */
  readonly ignores?: (row: Pre) => boolean;
  /** Puts a line break between one field or paragraph and the next. */
  readonly separating?: TextFlow;
}

/** A text that is tokenized for one search. Each part of the work is done when first needed. */
export class ScannedText implements Haystack {
  readonly start = 0;
  /** The text nodes that it was read from, and the offset of each. */
  readonly pieces: { rows: Pre[]; offsets: number[] } = { rows: [], offsets: [] };
  #tokens: { starts: number[]; ends: number[] } | undefined;
  #lowerCase: string | undefined;
  #units: Record<'sentences' | 'paragraphs', number[]> | undefined;
  readonly #found = new Map<Term, number[]>();

  constructor(
    public text: string,
    private readonly node?: XNode,
  ) {}

  static ofNode(node: XNode, { ignores, separating }: ScanOptions = {}): ScannedText {
    const { table, pre } = node;
    const scanned = new ScannedText(table.kind[pre] > ELEMENT ? table.value(pre) : '', node);
    const { rows, offsets } = scanned.pieces;
    if (table.kind[pre] > ELEMENT) {
      rows.push(pre);
      offsets.push(0);
    }
    const end = table.end(pre);
    for (let row = pre + 1; row < end; row++) {
      tick();
      if (ignores?.(row)) {
        row = table.end(row) - 1;
      } else if (table.kind[row] === TEXT) {
        const previous = rows.at(-1);
        if (previous !== undefined && separating?.continues(previous, row) === false) {
          scanned.text += '\n';
        }
        rows.push(row);
        offsets.push(scanned.text.length);
        scanned.text += table.value(row);
      }
    }
    return scanned;
  }

  get end(): number {
    return this.tokens.starts.length;
  }

  /** The UTF-16 offsets of each token. */
  get tokens(): { readonly starts: readonly number[]; readonly ends: readonly number[] } {
    if (this.#tokens) return this.#tokens;
    const starts: number[] = [];
    const ends: number[] = [];
    forEachToken(this.text, (start, end) => {
      starts.push(start);
      ends.push(end);
    });
    return (this.#tokens = { starts, ends });
  }

  positionsOf(term: Term): number[] {
    let positions = this.#found.get(term);
    if (!positions) {
      positions = this.#mayContain(term.fragment) ? this.#scanFor(term) : [];
      this.#found.set(term, positions);
    }
    return positions;
  }

  unitAt(position: number, unit: TextUnit): number {
    if (unit === 'words') return position;
    this.#units ??= this.#numberUnits();
    return this.#units[unit][position];
  }

  /** Spares most texts their tokenizing. Beyond ASCII, a key need not be part of its token. */
  #mayContain(fragment: string): boolean {
    if (fragment === '') return true;
    this.#lowerCase ??= this.text.toLowerCase();
    return this.#lowerCase.includes(fragment) || !isAscii(this.text);
  }

  #scanFor(term: Term): number[] {
    const { starts, ends } = this.tokens;
    const positions = [];
    for (let position = 0; position < starts.length; position++) {
      tick();
      if (term.matches(this.text.slice(starts[position], ends[position]))) positions.push(position);
    }
    return positions;
  }

  #numberUnits(): Record<'sentences' | 'paragraphs', number[]> {
    const { starts, ends } = this.tokens;
    const breaks = this.#blockOffsets();
    const paragraphEnd = this.node ? BLANK_LINE : LINE_BREAK;
    const sentences = [0];
    const paragraphs = [0];
    for (let position = 1; position < starts.length; position++) {
      tick();
      const gap = this.text.slice(ends[position - 1], starts[position]);
      const startsBlock = breaks[lowerBound(breaks, ends[position - 1])] <= starts[position];
      const startsParagraph = startsBlock || paragraphEnd.test(gap);
      const startsSentence = startsBlock || BLANK_LINE.test(gap) || SENTENCE_END.test(gap);
      paragraphs.push(paragraphs[position - 1] + Number(startsParagraph));
      sentences.push(sentences[position - 1] + Number(startsSentence));
    }
    return { sentences, paragraphs };
  }

  /** The offsets at which the markup starts a new paragraph. */
  #blockOffsets(): number[] {
    if (!this.node) return [];
    const flow = new TextFlow(this.node.table);
    const { rows, offsets } = this.pieces;
    return offsets.filter((_, index) => index > 0 && !flow.continues(rows[index - 1], rows[index]));
  }
}
