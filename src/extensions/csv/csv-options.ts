import type { OptionReader } from '../../interface/index.js';

export const SEPARATORS: ReadonlyMap<string, string> = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['colon', ':'],
  ['tab', '\t'],
  ['space', ' '],
  ['none', ''],
]);

/** BaseX's options for parsing and serializing CSV, and Xylite's own. */
export interface CsvOptions {
  readonly format?: 'direct' | 'attributes' | 'xquery';
  /** The character itself, or '' for a single column; a comma by default. */
  readonly separator?: string;
  readonly header?: boolean;
  readonly quotes?: boolean;
  readonly quoteCharacter?: string;
  readonly backslashes?: boolean;
  readonly lax?: boolean;
  readonly encoding?: string;
  /** How many rows, empty ones included, stand above the table. */
  readonly skipRows?: number;
  /** How many filled rows below the header, and at the end, are no records. */
  readonly skipAfterHeader?: number;
  readonly skipFooter?: number;
  /** Whether rows whose fields are all empty are dropped. */
  readonly skipEmpty?: boolean;
  /** What a line starts with that is no row; '' if there are no comments. */
  readonly comment?: string;
  /** Whether spaces after a separator are dropped. */
  readonly skipSpaces?: boolean;
  /** Whether a separator at the end of a row starts no field. */
  readonly trailingSeparator?: boolean;
  /** When writing, puts an apostrophe before a cell that a spreadsheet would run as a formula. */
  readonly spreadsheet?: boolean;
  /** When writing, a regular expression that every field must match as a whole. */
  readonly allow?: string;
}

/** The options, with what only a guess can set. */
export interface Dialect extends CsvOptions {
  /** Whether a quote that neither closes its field nor is escaped is text. */
  readonly mendsQuotes?: boolean;
  /** Whether a backslash before a letter or digit is text, although others escape. */
  readonly keepsLetters?: boolean;
  /** Whether the header starts like a comment. */
  readonly commentedHeader?: boolean;
}

export function readCsvOptions(reader: OptionReader): CsvOptions {
  const options = {
    format: reader.choice('format', ['direct', 'attributes', 'xquery']),
    separator: readSeparator(reader),
    header: reader.flag('header'),
    quotes: reader.flag('quotes'),
    quoteCharacter: readQuoteCharacter(reader),
    backslashes: reader.flag('backslashes'),
    lax: reader.flag('lax'),
    encoding: reader.text('encoding'),
    skipRows: reader.count('skip-rows'),
    skipAfterHeader: reader.count('skip-after-header'),
    skipFooter: reader.count('skip-footer'),
    skipEmpty: reader.flag('skip-empty'),
    comment: reader.text('comment')?.replace(/^none$/, ''),
    skipSpaces: reader.flag('skip-spaces'),
    trailingSeparator: reader.flag('trailing-separator'),
    spreadsheet: reader.flag('spreadsheet'),
    allow: reader.text('allow'),
  };
  reader.rejectOthers('CSV');
  return options;
}

function readSeparator(reader: OptionReader): string | undefined {
  const text = reader.text('separator');
  if (text === undefined || /^[^\r\n]$/u.test(text)) return text;
  const expected = `one character, or ${[...SEPARATORS.keys()].join(', ')}`;
  return SEPARATORS.get(text) ?? reader.reject('separator', expected);
}

function readQuoteCharacter(reader: OptionReader): string | undefined {
  const text = reader.text('quote-character');
  if (text === undefined || /^[^\s\\]$/.test(text)) return text;
  return reader.reject('quote-character', 'one character');
}

export function describeSeparator({ separator }: CsvOptions): string {
  const name = [...SEPARATORS].find(([, character]) => character === separator)?.[0];
  return name ? `a ${name}` : `'${separator}'`;
}
