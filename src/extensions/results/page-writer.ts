import type { Marks, NodeKey, TextPage, TokenType } from '../../interface/index.js';

export const PAGE_LENGTH = 60_000;
/** A page ends at a line break if one comes this soon after it is full. */
const OVERHANG = 2000;

/** Takes the text of an item as it is printed. */
export interface Writer {
  /** How much of the current item has been written. */
  readonly offset: number;
  /** Whether the rest is not needed. */
  readonly full: boolean;
  write(text: string, type?: TokenType): void;
  /** Gives a function to call where the node ends. */
  startNode(key: NodeKey): (() => void) | undefined;
}

interface NodeRange {
  readonly key: NodeKey;
  readonly from: number;
  to: number;
}

/** Collects one page of highlighted text, and drops what comes before and after it. */
export class PageWriter implements Writer {
  full = false;
  offset = 0;
  #text = '';
  #skip = 0;
  readonly #starts: { item: number; at: number }[] = [];
  readonly #nodes: NodeRange[] = [];
  readonly #tokens: Record<TokenType, number[]> = {
    tag: [],
    attribute: [],
    string: [],
    comment: [],
    number: [],
    match: [],
  };

  get hasRoom(): boolean {
    return !this.full && this.#text.length < PAGE_LENGTH;
  }

  startItem(item: number, skip: number): void {
    if (this.#starts.length > 0 || this.#text !== '') this.#text += '\n';
    if (skip === 0) this.#starts.push({ item, at: this.#text.length });
    this.offset = 0;
    this.#skip = skip;
  }

  write(text: string, type?: TokenType): void {
    if (this.full) return;
    const skipped = Math.min(text.length, Math.max(0, this.#skip - this.offset));
    const end = this.#endOf(text, skipped);
    const from = this.#text.length;
    this.#text += text.slice(skipped, end);
    this.offset += end;
    this.full = end < text.length;
    if (type && this.#text.length > from) this.#tokens[type].push(from, this.#text.length);
    // The page break stands for the line break.
    if (this.full && text[end] === '\n') this.offset++;
  }

  startNode(key: NodeKey): () => void {
    const node = { key, from: this.#text.length, to: Infinity };
    this.#nodes.push(node);
    return () => {
      node.to = this.#text.length;
      if (node.to === node.from && this.#nodes.at(-1) === node) this.#nodes.pop();
    };
  }

  finish(marksOf: (key: NodeKey) => Marks): Pick<TextPage, 'text' | 'starts' | 'tokens' | 'nodes'> {
    const text = this.#text;
    const nodes = this.#nodes
      .map((node) => ({ ...node, ...marksOf(node.key), to: Math.min(node.to, text.length) }))
      .filter((node) => node.to > node.from);
    return { text, nodes, starts: this.#starts, tokens: this.#tokens };
  }

  #endOf(text: string, start: number): number {
    const soft = start + PAGE_LENGTH - this.#text.length;
    if (soft >= text.length) return text.length;
    const hard = Math.max(start, soft + OVERHANG);
    const lineEnd = text.slice(0, hard).indexOf('\n', Math.max(start, soft));
    if (lineEnd >= 0) return lineEnd;
    if (hard >= text.length) return text.length;
    return /[\udc00-\udfff]/.test(text[hard]) ? hard + 1 : hard;
  }
}

/** Measures an item without keeping its text: up to an offset, up to a node, or all of it. */
export class Ruler implements Writer {
  full = false;
  offset = 0;
  readonly #lineStarts = [0];

  constructor(private readonly until: { readonly offset?: number; readonly key?: NodeKey }) {}

  write(text: string): void {
    if (this.full) return;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      this.#lineStarts.push(this.offset + at + 1);
    }
    const { offset: limit = Infinity } = this.until;
    this.offset = Math.min(this.offset + text.length, limit);
    this.full = this.offset === limit;
  }

  startNode(key: NodeKey): undefined {
    if (key === this.until.key) this.full = true;
  }

  /** Where to start so as to show about `length` characters before the end of what was measured. */
  startFor(length: number): number {
    const least = Math.max(0, this.offset - length);
    return this.#lineStarts.find((start) => start >= least && start < this.offset) ?? least;
  }
}
