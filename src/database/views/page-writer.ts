import type { Marks, NodeKey, TextPage, TokenType } from './protocol.js';

const PAGE_LENGTH = 60_000;
/** A page ends at a line break if one comes this soon after it is full. */
const OVERHANG = 2000;

type OpenNode = Marks & { readonly key: NodeKey; readonly from: number; to: number };

/** Collects one page of highlighted text, and drops what comes before and after it. */
export class PageWriter {
  text = '';
  full = false;
  /** How much of the current item has been skipped or written. */
  offset = 0;
  readonly starts: { item: number; at: number }[] = [];
  readonly nodes: OpenNode[] = [];
  readonly tokens: Record<TokenType, number[]> = {
    tag: [],
    attribute: [],
    string: [],
    comment: [],
    number: [],
    match: [],
  };
  #skip = 0;

  /** Whether text still goes to earlier pages. */
  get skipping(): boolean {
    return this.offset < this.#skip;
  }

  get hasRoom(): boolean {
    return !this.full && this.text.length < PAGE_LENGTH;
  }

  startItem(item: number, skip: number): void {
    if (this.starts.length > 0 || this.text !== '') this.text += '\n';
    if (skip === 0) this.starts.push({ item, at: this.text.length });
    this.offset = 0;
    this.#skip = skip;
  }

  write(text: string, type?: TokenType): void {
    if (this.full) return;
    const skipped = Math.min(text.length, Math.max(0, this.#skip - this.offset));
    const end = this.#endOf(text, skipped);
    const from = this.text.length;
    this.text += text.slice(skipped, end);
    this.offset += end;
    this.full = end < text.length;
    if (type && this.text.length > from) this.tokens[type].push(from, this.text.length);
    // The page break stands for the line break.
    if (this.full && text[end] === '\n') this.offset++;
  }

  /** Gives a function to call where the node ends. */
  startNode(key: NodeKey, marks: Marks): () => void {
    const node = { ...marks, key, from: this.text.length, to: Infinity };
    this.nodes.push(node);
    return () => {
      node.to = this.text.length;
      if (node.to === node.from && this.nodes.at(-1) === node) this.nodes.pop();
    };
  }

  finish(): Pick<TextPage, 'text' | 'starts' | 'tokens' | 'nodes'> {
    const { text, starts, tokens } = this;
    const nodes = this.nodes
      .map((node) => ({ ...node, to: Math.min(node.to, text.length) }))
      .filter((node) => node.to > node.from);
    return { text, starts, tokens, nodes };
  }

  #endOf(text: string, start: number): number {
    const soft = start + PAGE_LENGTH - this.text.length;
    if (soft >= text.length) return text.length;
    const hard = Math.max(start, soft + OVERHANG);
    const lineEnd = text.slice(0, hard).indexOf('\n', Math.max(start, soft));
    if (lineEnd >= 0) return lineEnd;
    if (hard >= text.length) return text.length;
    return /[\udc00-\udfff]/.test(text[hard]) ? hard + 1 : hard;
  }
}
