/**
 * Splits XQuery into tokens and nests them by their brackets. It takes any text, also one that is
 * half typed, and so is no parser: where it matters, the worker's parser confirms what it has found.
 */

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Token extends Span {
  /** A literal is anything whose inside is not XQuery: a number, a string, a pragma. */
  readonly kind: 'name' | 'variable' | 'literal' | 'symbol' | 'comment';
  readonly text: string;
}

export interface Group extends Span {
  readonly kind: 'group';
  /** The opening bracket. */
  readonly text: string;
  readonly parts: readonly Part[];
  readonly isClosed: boolean;
}

/** A direct element constructor. */
export interface Markup extends Span {
  readonly kind: 'markup';
  readonly text: '<';
  /** Between the tags. */
  readonly content: Span;
  /** The elements, comments and enclosed expressions in the content. */
  readonly parts: readonly Part[];
  /** The enclosed expressions in the attributes. */
  readonly inAttributes: readonly Group[];
  /** Whether the content has more than whitespace beside its parts. */
  readonly hasText: boolean;
}

export type Part = Token | Group | Markup;

const NCNAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.\u00b7-]*`;
const QNAME = String.raw`(?:Q\{[^{}]*\}(?:${NCNAME}|\*)|\*:${NCNAME}|${NCNAME}(?::(?:${NCNAME}|\*))?)`;
const sticky = (source: string): RegExp => new RegExp(source, 'uy');

const SPACE = /[ \t\r\n]+/y;
const NAME = sticky(QNAME);
const VARIABLE = sticky(String.raw`\$${QNAME}?`);
const NUMBER = /0[xb][\da-f_]+|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d+)?/iy;
const STRING = /"[^"]*(?:""[^"]*)*"?|'[^']*(?:''[^']*)*'?/y;
const PRAGMA = /\(#[^]*?#\)/y;
const COMMENT_OR_INSTRUCTION = /<!--[^]*?-->|<\?[^]*?\?>/y;
const SYMBOL = /=[!?]>|[:!<>]=|=>|->|::|\/\/|\.\.|<<|>>|\|\||\?\?|!!|\?:|[^]/uy;
const TAG_START = sticky(`<${NCNAME}`);
const TEXT = /\{\{|\}\}|<!\[CDATA\[[^]*?\]\]>|[^<{}]+|[^]/y;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** The words that an operand follows, unless they are the names of elements. */
const BEFORE_OPERAND = new Set(
  `return then else in satisfies where while when by with into before after node nodes modify case
  and or div idiv mod to eq ne lt le gt ge is union intersect except otherwise`.split(/\s+/),
);
/** Deeper brackets are read as plain symbols, so that no text overflows the stack. */
const MAX_DEPTH = 400;

export function parseParts(text: string): Part[] {
  return new Reader(text).parts(undefined, 0);
}

/** Whether the part at `index` ends an operand, so that a word after it is a keyword. */
export function endsOperand(parts: readonly Part[], index: number): boolean {
  let isOperand = true;
  for (let at = index; at >= 0; at--) {
    const { kind, text } = parts[at];
    if (kind === 'comment') continue;
    if (kind === 'symbol') return isOperand === ['.', '..', '*', '?'].includes(text);
    if (kind !== 'name' || !BEFORE_OPERAND.has(text)) return isOperand;
    if (text === 'by' || text.startsWith('node')) return isOperand === isStep(parts, at);
    // `return` is a keyword after an operand, and else an operand itself.
    isOperand = !isOperand;
  }
  return !isOperand;
}

/** Whether the name at `index` follows a slash, an axis or the like. */
export function isStep(parts: readonly Part[], index: number): boolean {
  return index > 0 && ['/', '//', '@', '::'].includes(parts[index - 1].text);
}

class Reader {
  #offset = 0;

  constructor(readonly text: string) {}

  /** Stops before `closer`. */
  parts(closer: string | undefined, depth: number): Part[] {
    const parts: Part[] = [];
    for (this.#accept(SPACE); this.#offset < this.text.length; this.#accept(SPACE)) {
      if (this.text[this.#offset] === closer) break;
      parts.push(this.#part(parts, depth));
    }
    return parts;
  }

  #part(before: readonly Part[], depth: number): Part {
    const from = this.#offset;
    const character = this.text[from];
    if (this.#sees('(:')) return this.#comment();
    if (character === '`' && depth < MAX_DEPTH) return this.#template(depth);
    if (this.#accept(PRAGMA) || this.#accept(STRING) || this.#accept(NUMBER)) {
      return this.#token('literal', from);
    }
    if (this.#accept(VARIABLE)) return this.#token('variable', from);
    if (this.#accept(NAME)) return this.#token('name', from);
    if (character in CLOSERS && depth < MAX_DEPTH) return this.#group(depth);
    if (character === '<' && !endsOperand(before, before.length - 1) && depth < MAX_DEPTH) {
      if (this.#accept(COMMENT_OR_INSTRUCTION)) return this.#token('literal', from);
      if (this.#accept(TAG_START)) return this.#element(from, depth);
    }
    this.#accept(SYMBOL);
    return this.#token('symbol', from);
  }

  #group(depth: number): Group {
    const from = this.#offset++;
    const text = this.text[from];
    const parts = this.parts(CLOSERS[text], depth + 1);
    const isClosed = this.#offset < this.text.length;
    if (isClosed) this.#offset++;
    return { kind: 'group', from, to: this.#offset, text, parts, isClosed };
  }

  #comment(): Token {
    const from = this.#offset;
    let open = 0;
    do {
      const change = Number(this.#sees('(:')) - Number(this.#sees(':)'));
      open += change;
      this.#offset += change === 0 ? 1 : 2;
    } while (open > 0 && this.#offset < this.text.length);
    return this.#token('comment', from);
  }

  /** A string constructor, or a string template of XQuery 4.0. */
  #template(depth: number): Token {
    const from = this.#offset;
    const isConstructor = this.#sees('``[');
    const [end, opening] = isConstructor ? [']``', '`{'] : ['`', '{'];
    this.#offset += end.length;
    while (this.#offset < this.text.length) {
      if (!isConstructor && (this.#sees('``') || this.#sees('{{'))) this.#offset += 2;
      else if (this.#sees(end)) break;
      else if (this.#sees(opening)) {
        this.#offset += opening.length - 1;
        this.#group(depth);
      } else this.#offset++;
    }
    this.#offset = Math.min(this.#offset + end.length, this.text.length);
    return this.#token('literal', from);
  }

  #element(from: number, depth: number): Markup {
    const inAttributes = this.#restOfStartTag(depth);
    const start = this.#offset;
    const isEmpty = this.text.startsWith('/>', start - 2);
    const parts: Part[] = [];
    let hasText = false;
    while (!isEmpty && this.#offset < this.text.length && !this.#sees('</')) {
      const at = this.#offset;
      const mayNest = depth < MAX_DEPTH;
      if (this.#accept(COMMENT_OR_INSTRUCTION)) parts.push(this.#token('literal', at));
      else if (mayNest && this.#accept(TAG_START)) parts.push(this.#element(at, depth + 1));
      else if (mayNest && this.#sees('{') && !this.#sees('{{')) parts.push(this.#group(depth));
      else if (!this.#accept(SPACE)) {
        this.#accept(TEXT);
        hasText = true;
      }
    }
    const content = { from: start, to: this.#offset };
    if (!isEmpty) this.#accept(/[^>]*>?/y);
    const to = this.#offset;
    return { kind: 'markup', text: '<', from, to, content, parts, inAttributes, hasText };
  }

  #restOfStartTag(depth: number): Group[] {
    const groups: Group[] = [];
    let quote: string | undefined;
    while (this.#offset < this.text.length) {
      const character = this.text[this.#offset];
      if (quote && this.#sees('{{')) this.#offset += 2;
      else if (quote && character === '{') groups.push(this.#group(depth));
      else {
        this.#offset++;
        if (character === quote) quote = undefined;
        else if (!quote && (character === '"' || character === "'")) quote = character;
        else if (!quote && character === '>') break;
      }
    }
    return groups;
  }

  #token(kind: Token['kind'], from: number): Token {
    return { kind, from, to: this.#offset, text: this.text.slice(from, this.#offset) };
  }

  #sees(text: string): boolean {
    return this.text.startsWith(text, this.#offset);
  }

  #accept(pattern: RegExp): boolean {
    pattern.lastIndex = this.#offset;
    const matches = pattern.test(this.text);
    if (matches) this.#offset = pattern.lastIndex;
    return matches;
  }
}
