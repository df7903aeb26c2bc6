import type { OptionReader } from '../../interface/index.js';

export const SEPARATORS: ReadonlyMap<string, string> = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['colon', ':'],
  ['tab', '\t'],
  ['space', ' '],
]);

/** BaseX's options for parsing and serializing CSV, and Xylite's own. */
export interface CsvOptions {
  readonly format?: 'direct' | 'attributes' | 'xquery';
  /** The character itself; a comma by default. */
  readonly separator?: string;
  readonly header?: boolean;
  readonly quotes?: boolean;
  readonly backslashes?: boolean;
  readonly lax?: boolean;
  readonly encoding?: string;
  /** How many rows, empty ones included, stand above the table. */
  readonly skipRows?: number;
  /** Whether spaces after a separator are dropped. */
  readonly skipSpaces?: boolean;
  /** Whether a separator at the end of a row starts no field. */
  readonly trailingSeparator?: boolean;
  /** When writing, puts an apostrophe before a cell that a spreadsheet would run as a formula. */
  readonly spreadsheet?: boolean;
}

export function readCsvOptions(reader: OptionReader): CsvOptions {
  const options = {
    format: reader.choice('format', ['direct', 'attributes', 'xquery']),
    separator: readSeparator(reader),
    header: reader.flag('header'),
    quotes: reader.flag('quotes'),
    backslashes: reader.flag('backslashes'),
    lax: reader.flag('lax'),
    encoding: reader.text('encoding'),
    skipRows: reader.count('skip-rows'),
    skipSpaces: reader.flag('skip-spaces'),
    trailingSeparator: reader.flag('trailing-separator'),
    spreadsheet: reader.flag('spreadsheet'),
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
