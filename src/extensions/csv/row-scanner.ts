import { tick } from '../../interface/index.js';
import type { CsvOptions } from './csv-options.js';

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const BACKSLASH_ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);

/** Splits text whose line ends are normalized into rows of fields. */
export class RowScanner {
  /** Where the next row starts. */
  index = 0;
  /** Where a quoted field starts that the text ends in, or -1. */
  unclosedQuote = -1;
  /** How many quotes stood elsewhere than around a field. */
  strayQuotes = 0;
  readonly #text: string;
  readonly #last: boolean;
  readonly #separator: string;
  readonly #quotes: boolean;
  readonly #backslashes: boolean;
  readonly #skipsSpaces: boolean;
  #at = 0;

  /** Unless the text is the `last`, a row without a line end is left for later. */
  constructor(text: string, options: CsvOptions, last: boolean) {
    this.#text = text;
    this.#last = last;
    this.#separator = options.separator ?? ',';
    this.#quotes = options.quotes ?? true;
    this.#skipsSpaces = options.skipSpaces ?? false;
    this.#backslashes = options.backslashes ?? false;
  }

  /** An empty line has no fields. */
  next(): string[] | undefined {
    const text = this.#text;
    if (this.index >= text.length) return undefined;
    const fields: string[] = [];
    this.#at = this.index;
    if (text.charCodeAt(this.#at) !== LINE_FEED) {
      fields.push(this.#field());
      while (this.#at < text.length && text.charCodeAt(this.#at) !== LINE_FEED) {
        this.#at += this.#separator.length;
        while (this.#skipsSpaces && text.charCodeAt(this.#at) === SPACE) this.#at++;
        fields.push(this.#field());
      }
    }
    if (this.#at >= text.length && !this.#last) return undefined;
    tick(fields.length + 1);
    this.index = this.#at + 1;
    return fields;
  }

  /** Stops at a separator, a line end or the end of the text. */
  #field(): string {
    const text = this.#text;
    const separator = this.#separator;
    const separatorCode = separator.charCodeAt(0);
    const first = this.#at;
    let quoted = this.#quotes && first < text.length && text.charCodeAt(first) === QUOTE;
    let start = quoted ? first + 1 : first;
    let at = start;
    let value = '';
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === BACKSLASH && this.#backslashes) {
        const escaped = text.charAt(at + 1);
        value += text.slice(start, at) + (BACKSLASH_ESCAPES.get(escaped) ?? escaped);
        start = ++at + 1;
      } else if (quoted) {
        if (code !== QUOTE) continue;
        value += text.slice(start, at);
        start = at + 1;
        // The second of two quotes starts the next run, and so stays.
        if (text.charCodeAt(at + 1) === QUOTE) at++;
        else quoted = false;
      } else if (code === LINE_FEED || (code === separatorCode && text.startsWith(separator, at))) {
        break;
      } else if (code === QUOTE) {
        this.strayQuotes++;
      }
    }
    if (quoted && this.#last) this.unclosedQuote = first;
    this.#at = at;
    return value + text.slice(start, at);
  }
}
