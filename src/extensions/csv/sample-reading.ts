/** A sample as one dialect splits it, and how much that looks like a table. */
import type { Dialect } from './csv-options.js';
import { RowScanner, type QuoteCounts } from './row-scanner.js';
import {
  columnKinds,
  commonest,
  extentOf,
  isBlank,
  isTyped,
  isValue,
  shareOf,
  type Row,
} from './rows/cells.js';
import { findCommentMarker, isCommentedHeader } from './rows/comments.js';
import { headsValues, ROWS_COMPARED } from './rows/header.js';
import { findTableStart } from './rows/preamble.js';

export interface Sample {
  readonly text: string;
  /** Whether it is the whole input. */
  readonly complete: boolean;
}

export interface Reading {
  readonly dialect: Dialect;
  /** All rows, and the index of the table's first. */
  readonly rows: readonly Row[];
  readonly start: number;
  /** The filled rows above the table and in it, without comments. */
  readonly above: readonly Row[];
  readonly table: readonly Row[];
  /** The commonest number of fields, and the share of the table's rows that have it. */
  readonly width: number;
  readonly regularity: number;
  readonly quotes: QuoteCounts;
}

interface Scan {
  readonly rows: Row[];
  readonly hashed: Row[];
  readonly comments: ReadonlySet<Row>;
  readonly quotes: QuoteCounts;
}

const MOST_ROWS = 2000;
const FENCE = '```';

function scan({ text, complete }: Sample, dialect: Dialect): Scan {
  const scanner = new RowScanner(text, dialect, complete);
  const rows: Row[] = [];
  const hashed: Row[] = [];
  const comments = new Set<Row>();
  for (let row = scanner.next(); row && rows.length < MOST_ROWS; row = scanner.next()) {
    rows.push(row);
    if (scanner.isComment) comments.add(row);
    if (text[scanner.rowStart] === '#') hashed.push(row);
  }
  // A sample without one whole row still shows its separator.
  if (rows.length === 0 && !complete) return scan({ text, complete: true }, dialect);
  return { rows, hashed, comments, quotes: scanner.quotes };
}

/** Guesses at the comments and the rows above the table, unless the dialect settles them. */
export function read(sample: Sample, given: Dialect): Reading {
  const skipSpaces = given.skipSpaces ?? isAlwaysSpaced(sample.text, given);
  const dialect = { ...given, skipSpaces };
  let scanned = scan(sample, dialect);
  // A table that was copied from Markdown brings its fences along.
  if (sample.text.startsWith(FENCE)) dialect.comment ??= FENCE;
  dialect.comment ??= findCommentMarker(scanned.rows, scanned.hashed);
  if (dialect.comment !== given.comment) scanned = scan(sample, dialect);
  const { rows, comments, quotes } = scanned;
  const content = rows.map((row) => (comments.has(row) ? [] : row));
  let start = given.skipRows ?? findTableStart(content);
  const filled = (from: number, to?: number): Row[] =>
    content.slice(from, to).filter((row) => !isBlank(row));

  const mayBeHeader = given.comment === undefined && given.header !== false;
  const last = given.skipRows ?? start - 1;
  if (mayBeHeader && comments.has(rows[last]) && filled(start).length > 0) {
    const [fields] = scan(
      { text: rows[last][0], complete: true },
      { ...dialect, comment: '' },
    ).rows;
    if (isCommentedHeader(fields, filled(start))) {
      start = last;
      content[start] = fields;
      dialect.commentedHeader = true;
    }
  }
  const table = filled(start);
  const width = commonest(table.map((row) => row.length).filter((length) => length > 1)) ?? 1;
  const isRegular = (row: Row): boolean =>
    row.length === width ||
    (row.length > 1 && Math.abs(row.length - width) === 1 && isPadding(row, table, width));
  const above = given.skipRows === undefined ? filled(0, start) : [];
  const regularity = shareOf(table, isRegular);
  return { dialect, rows, start, above, table, width, regularity, quotes };
}

/** Whether a row differs from the others only by a separator at the end. */
function isPadding(row: Row, [first, second = first]: readonly Row[], width: number): boolean {
  return row.length > width ? extentOf(row) <= width : row === first && extentOf(second) < width;
}

/** Whether a space follows the separator wherever a field without quotes does. */
function isAlwaysSpaced(text: string, { separator = ',', backslashes }: Dialect): boolean {
  if (separator === '' || !text.includes(`${separator} `)) return false;
  const unescaped = backslashes ? text.replace(/\\./g, '_') : text;
  const [, ...rests] = unescaped.replace(/^#.*|"[^"]*"/gm, '"').split(separator);
  const fields = rests.filter((rest) => /^[^\n]/.test(rest));
  const isSpaced = (field: string): boolean => field.startsWith(' ');
  // Among quoted fields, one comma of a title proves nothing.
  return shareOf(fields, isSpaced) >= 0.5 && fields.every((field) => /^[ "]/.test(field));
}

export function hasPlainHeader({ table }: Reading): boolean {
  return table.length > 1 && headsValues(table[0], table.slice(1, ROWS_COMPARED));
}

export function isSetOff({ rows, start }: Reading): boolean {
  return start > 0 && isBlank(rows[start - 1]);
}

export function typedShare({ table, width }: Reading): number {
  const records = table.length > 1 ? table.slice(1, ROWS_COMPARED) : table;
  return shareOf(columnKinds(records, width), isTyped);
}

/** Whether a cell has what could be a separator, other than in a number or as prose has it. */
function hidesSeparator(cell: string): boolean {
  return /\t|[,;|](?! )/.test(cell) && !isValue(cell);
}

/** Even rows count most. Then come cells that need no more splitting, and columns of one type. */
export function scoreOf(reading: Reading): number {
  const { table, above, regularity, quotes, width } = reading;
  const costOfRowAbove =
    above.length > 0 && (isSetOff(reading) || hasPlainHeader(reading)) ? 0.05 : 0.5;
  const coverage = table.length / (table.length + costOfRowAbove * above.length || 1);
  const hiding = shareOf(table.slice(0, ROWS_COMPARED), (row) => row.some(hidesSeparator));
  const mended = quotes.mended === 0 ? 0 : 0.25 + Math.min(1, quotes.mended / (table.length + 1));
  const faults = mended + (quotes.bare > 0 ? 0.2 : 0) + hiding * 0.75;
  return 4 * regularity * coverage + 0.5 * typedShare(reading) - 0.5 / width - faults;
}
