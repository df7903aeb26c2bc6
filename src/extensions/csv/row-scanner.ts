import { tick } from '../../interface/index.js';
import type { Dialect } from './csv-options.js';
import { mendField, swallowsRows } from './stray-quotes.js';

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const BACKSLASH = 0x5c;
const BACKSLASH_ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);

export interface QuoteCounts {
  /** Fields that stand in quotes as they should. */
  enclosing: number;
  /** Fields that open with a quote and had to be mended. */
  mended: number;
  /** Quotes inside fields that do not open with one. */
  bare: number;
}

/** Splits text whose line ends are normalized into rows of fields. */
export class RowScanner {
  /** Where the last row started, and where the next one does. */
  rowStart = 0;
  index = 0;
  /** Whether the last row is a comment, whose one field is the whole line. */
  isComment = false;
  /** What was wrong with the last row's quotes, or may have been. */
  fault: 'mended' | 'swallowing' | undefined;
  /** Where a quoted field starts that the text ends in, or -1. */
  unclosedQuote = -1;
  readonly quotes: QuoteCounts = { enclosing: 0, mended: 0, bare: 0 };
  readonly #text: string;
  readonly #last: boolean;
  readonly #dialect: Dialect;
  readonly #separator: string;
  readonly #quote: string;
  /** No character has the code -1. */
  readonly #separatorCode: number;
  readonly #quoteCode: number;
  readonly #escapeCode: number;
  readonly #skipsSpaces: boolean;
  readonly #comment: string;
  /** Remembered, as one long line may have many broken fields. */
  readonly #searchedLine = { from: 0, end: -1 };
  #at = 0;
  #spansLines = false;
  #staysInLine = false;

  /** Unless the text is the `last`, a row without a line end is left for later. */
  constructor(text: string, dialect: Dialect, last: boolean) {
    this.#text = text;
    this.#last = last;
    this.#dialect = dialect;
    this.#separator = dialect.separator ?? ',';
    this.#separatorCode = this.#separator === '' ? -1 : this.#separator.charCodeAt(0);
    this.#quote = dialect.quoteCharacter ?? '"';
    this.#quoteCode = dialect.quotes === false ? -1 : this.#quote.charCodeAt(0);
    this.#escapeCode = dialect.backslashes ? BACKSLASH : -1;
    this.#skipsSpaces = dialect.skipSpaces ?? false;
    this.#comment = dialect.comment ?? '';
  }

  /** The last row as it was written. */
  get rowText(): string {
    return this.#text.slice(this.rowStart, this.index - 1);
  }

  /** An empty line has no fields. */
  next(mayBeComment = true): string[] | undefined {
    const text = this.#text;
    const start = this.index;
    if (start >= text.length) return undefined;
    this.fault = undefined;
    this.isComment = mayBeComment && this.#comment !== '' && text.startsWith(this.#comment, start);
    let fields: string[];
    if (this.isComment) {
      this.#at = this.#lineEnd(start);
      fields = [text.slice(start, this.#at)];
    } else {
      fields = this.#fields();
      if (this.#spansLines && this.#dialect.mendsQuotes) fields = this.#unswallowed(fields);
    }
    if (this.#at >= text.length && !this.#last) return undefined;
    tick(fields.length + 1);
    this.rowStart = start;
    this.index = this.#at + 1;
    return fields;
  }

  #fields(): string[] {
    const text = this.#text;
    this.#at = this.index;
    this.#spansLines = false;
    if (text.charCodeAt(this.#at) === LINE_FEED) return [];
    const fields = [this.#field()];
    while (this.#at < text.length && text.charCodeAt(this.#at) !== LINE_FEED) {
      this.#at += this.#separator.length;
      while (this.#skipsSpaces && text.charCodeAt(this.#at) === SPACE) this.#at++;
      fields.push(this.#field());
    }
    return fields;
  }

  #unswallowed(fields: string[]): string[] {
    if (this.#at >= this.#text.length && !this.#last) return fields;
    const row = this.#text.slice(this.index, this.#at);
    const verdict = swallowsRows(row, fields.length, this.#separator);
    if (verdict === 'possible') this.fault = 'swallowing';
    if (verdict !== 'likely') return fields;
    this.quotes.enclosing--;
    this.#staysInLine = true;
    const firstLine = this.#fields();
    this.#staysInLine = false;
    return firstLine;
  }

  /** Stops at a separator, a line end or the end of the text. */
  #field(): string {
    const first = this.#at;
    const isQuoted = first < this.#text.length && this.#text.charCodeAt(first) === this.#quoteCode;
    return isQuoted ? this.#quotedField(first) : this.#plainField(first);
  }

  #plainField(first: number): string {
    const text = this.#text;
    const separatorCode = this.#separatorCode;
    const quoteCode = this.#quoteCode;
    const escapeCode = this.#escapeCode;
    let start = first;
    let at = first;
    let value = '';
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === escapeCode) {
        value += text.slice(start, at) + this.#escaped(at);
        start = ++at + 1;
      } else if (code === LINE_FEED || (code === separatorCode && this.#endsField(at))) {
        break;
      } else if (code === quoteCode) {
        this.quotes.bare++;
      }
    }
    this.#at = at;
    return value + text.slice(start, at);
  }

  #quotedField(first: number): string {
    const text = this.#text;
    const quoteCode = this.#quoteCode;
    const escapeCode = this.#escapeCode;
    let start = first + 1;
    let at = start;
    let value = '';
    let spansLines = false;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quoteCode) {
        if (text.charCodeAt(at + 1) !== quoteCode) break;
        // The second of two quotes starts the next run, and so stays.
        value += text.slice(start, at);
        start = ++at;
      } else if (code === escapeCode) {
        value += text.slice(start, at) + this.#escaped(at);
        start = ++at + 1;
      } else if (code === LINE_FEED) {
        spansLines = true;
      }
    }
    if (spansLines && this.#staysInLine) return this.#withPlainQuote(first);
    value += text.slice(start, at);
    const isClosed = at < text.length;
    if (this.#dialect.mendsQuotes) {
      let end = at + 1;
      while (!this.#endsField(end) && text.charCodeAt(end) === SPACE) end++;
      if (!isClosed || !this.#endsField(end)) return this.#brokenField(first, at);
      this.#at = end;
    } else {
      if (!isClosed && this.#last) this.unclosedQuote = first;
      value += this.#plainField(at + 1);
    }
    this.quotes.enclosing++;
    this.#spansLines ||= spansLines;
    return value;
  }

  /** The field's quotes went wrong at `fault`, which is the text's end if they never closed. */
  #brokenField(first: number, fault: number): string {
    const text = this.#text;
    const end = this.#lineEnd(fault);
    if (end === text.length && !this.#last) {
      this.#at = end;
      return '';
    }
    const mended = mendField({
      text: text.slice(first, fault < text.length ? end : this.#lineEnd(first)),
      quote: this.#quote,
      separator: this.#separator,
      mayEscape: this.#dialect.backslashes === undefined,
    });
    if (!mended) {
      const mayBeCutOff = this.#separator !== '\t' && !this.#endsField(first + 1);
      if (fault >= text.length && mayBeCutOff) this.unclosedQuote = first;
      return this.#withPlainQuote(first);
    }
    this.#noteMending();
    this.#at = first + mended.length;
    return mended.value;
  }

  #withPlainQuote(first: number): string {
    this.#noteMending();
    return this.#plainField(first);
  }

  #noteMending(): void {
    this.quotes.mended++;
    this.fault = 'mended';
  }

  #escaped(backslash: number): string {
    const character = this.#text.charAt(backslash + 1);
    if (this.#dialect.keepsLetters && /\w/.test(character)) return `\\${character}`;
    return BACKSLASH_ESCAPES.get(character) ?? character;
  }

  #endsField(index: number): boolean {
    const text = this.#text;
    if (index >= text.length) return true;
    const code = text.charCodeAt(index);
    if (code !== this.#separatorCode) return code === LINE_FEED;
    return this.#separator.length === 1 || text.startsWith(this.#separator, index);
  }

  #lineEnd(from: number): number {
    const line = this.#searchedLine;
    if (from < line.from || from > line.end) {
      const end = this.#text.indexOf('\n', from);
      line.from = from;
      line.end = end < 0 ? this.#text.length : end;
    }
    return line.end;
  }
}
