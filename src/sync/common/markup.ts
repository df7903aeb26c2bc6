/**
 * XML as spans of its source, read only as deep as someone looks. Merging needs each node's
 * spelling, which a parser drops, and must pass over unchanged subtrees without building them.
 * It checks nesting and little else: whatever is stored goes through the real parser.
 */

export class MalformedMarkup extends Error {}

export interface Attribute {
  /** In the one spelling that `normalizeText` gives. */
  readonly value: string;
  /** With the whitespace before it. */
  readonly source: string;
}

/** The end of an element of this many characters is remembered, so no level scans it again. */
const LARGE_ELEMENT = 2048;
const NAME = /[^ \t\r\n/>?]*/y;
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy;
const SPELLING = /<!\[CDATA\[([^]*?)\]\]>|&#x([\da-f]+);|&#(\d+);|&(quot|apos);|>/gi;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const UNESCAPES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

export function escapeText(text: string): string {
  return text.replace(/[&<>]/g, (character) => ESCAPES[character]);
}

/** One spelling for equal text: only `&`, `<` and `>` are escaped, and own entities stay. */
export function normalizeText(source: string): string {
  return source.replace(SPELLING, (match, data?: string, hex?: string, decimal?: string) => {
    if (data !== undefined) return escapeText(data);
    if (hex ?? decimal) {
      const code = hex ? parseInt(hex, 16) : Number(decimal);
      return code > 0x10ffff ? match : escapeText(String.fromCodePoint(code));
    }
    return { '&quot;': '"', '&apos;': "'", '>': '&gt;' }[match] ?? match;
  });
}

class Scanner {
  readonly #ends = new Map<number, number>();

  constructor(readonly text: string) {}

  nameAt(at: number): string {
    NAME.lastIndex = at;
    return NAME.exec(this.text)?.[0] ?? '';
  }

  /** The end of the tag, comment, instruction, CDATA section or DOCTYPE that starts here. */
  markupEnd(start: number): number {
    const { text } = this;
    const second = text[start + 1];
    if (second === '/') return this.#after('>', start);
    if (second === '?') return this.#after('?>', start);
    if (second === '!' && text[start + 2] === '-') return this.#after('-->', start + 4);
    if (second === '!' && text[start + 2] === '[') return this.#after(']]>', start);
    for (let at = start + 1; at < text.length; at++) {
      const character = text[at];
      if (character === '>') return at + 1;
      if (character === '"' || character === "'") at = this.#after(character, at + 1) - 1;
      else if (character === '<' && second === '!') at = this.markupEnd(at) - 1;
    }
    throw new MalformedMarkup('A tag is not closed.');
  }

  elementEnd(start: number): number {
    const known = this.#ends.get(start);
    if (known) return known;
    const { text } = this;
    const open: number[] = [];
    for (let at = start; at >= 0; at = text.indexOf('<', at)) {
      const second = text[at + 1];
      const end = this.markupEnd(at);
      if (second === '/') {
        const opened = open.pop() as number;
        if (end - opened > LARGE_ELEMENT) this.#ends.set(opened, end);
      } else if (second !== '!' && second !== '?' && text[end - 2] !== '/') {
        open.push(at);
      }
      if (open.length === 0) return end;
      at = end;
    }
    throw new MalformedMarkup('An element is not closed.');
  }

  /** Text goes on through CDATA sections. */
  textEnd(start: number, limit: number): number {
    for (let at = start; ; at = this.markupEnd(at)) {
      at = this.text.indexOf('<', at);
      if (at < 0 || at >= limit) return limit;
      if (!this.text.startsWith('<![', at)) return at;
    }
  }

  nodes(start: number, limit: number): Markup[] {
    const nodes: Markup[] = [];
    for (let at = start; at < limit; at += nodes[nodes.length - 1].source.length) {
      nodes.push(this.#nodeAt(at, limit));
    }
    return nodes;
  }

  #nodeAt(start: number, limit: number): Markup {
    const textEnd = this.textEnd(start, limit);
    if (textEnd > start) return new Markup(this, 'text', '#text', start, textEnd);
    const second = this.text[start + 1];
    if (second === '/') throw new MalformedMarkup('An end tag has no start tag.');
    if (second !== '!' && second !== '?') {
      return new Markup(this, 'element', this.nameAt(start + 1), start, this.elementEnd(start));
    }
    const name = this.text.startsWith('<!--', start) ? '#comment' : second + this.nameAt(start + 2);
    return new Markup(this, 'other', name, start, this.markupEnd(start));
  }

  #after(delimiter: string, from: number): number {
    const at = this.text.indexOf(delimiter, from);
    if (at < 0) throw new MalformedMarkup(`A ${delimiter} is missing.`);
    return at + delimiter.length;
  }
}

export class Markup {
  readonly source: string;
  readonly #scanner: Scanner;
  readonly #start: number;

  constructor(
    scanner: Scanner,
    readonly kind: 'element' | 'text' | 'other',
    readonly name: string,
    start: number,
    end: number,
  ) {
    this.#scanner = scanner;
    this.#start = start;
    this.source = scanner.text.slice(start, end);
  }

  get startTag(): string {
    return this.source.slice(0, this.#scanner.markupEnd(this.#start) - this.#start);
  }

  /** The source between an element's tags. */
  get content(): string {
    const { length } = this.startTag;
    if (length === this.source.length) return '';
    const endTag = this.source.lastIndexOf('<');
    if (this.#scanner.nameAt(this.#start + endTag + 2) !== this.name) {
      throw new MalformedMarkup(`The end tag of ${this.name} has another name.`);
    }
    return this.source.slice(length, endTag);
  }

  children(): Markup[] {
    const start = this.#start + this.startTag.length;
    return this.#scanner.nodes(start, start + this.content.length);
  }

  attributes(): Map<string, Attribute> {
    const attributes = new Map<string, Attribute>();
    const list = this.startTag.slice(this.name.length + 1);
    for (const [source, name, double, single] of list.matchAll(ATTRIBUTE)) {
      const value = normalizeText((double ?? single).replace(/[\t\n]/g, ' '));
      attributes.set(name, { value, source });
    }
    return attributes;
  }

  /** The child elements with a local name, whatever their prefix. */
  all(localName: string): Markup[] {
    return this.children().filter((child) => child.isNamed(localName));
  }

  /** The text of the first child element with a local name. */
  textOf(localName: string): string | undefined {
    const content = this.all(localName).at(0)?.content;
    return content && normalizeText(content).replace(/&(amp|lt|gt);/g, (each) => UNESCAPES[each]);
  }

  isNamed(localName: string): boolean {
    return this.kind === 'element' && this.name.slice(this.name.indexOf(':') + 1) === localName;
  }
}

export function readMarkup(text: string): Markup[] {
  return new Scanner(text).nodes(0, text.length);
}
