/** Works out the layout of a CSV file from its first rows. */
import { XyliteError } from '../../interface/index.js';
import { SEPARATORS, type CsvOptions } from './csv-options.js';
import { RowScanner } from './row-scanner.js';

type Row = readonly string[];

export interface Sample {
  readonly text: string;
  /** Whether it is the whole input. */
  readonly complete: boolean;
}

/** The sample as one separator splits it. */
interface Reading {
  readonly separator: string;
  readonly skipSpaces: boolean;
  readonly rows: readonly Row[];
  /** The commonest number of fields above one, and how many rows have it. */
  readonly width: number;
  readonly regularRows: number;
  readonly score: number;
}

const CANDIDATES = ['\t', ';', '|', ','];
const MAX_ROWS_ABOVE = 40;
const NUMBER_OR_DATE = /^\s*[-+(]?[$€£]?\s?\.?\d[\d\s.,:/'TZ+-]*([eE][-+]?\d+)?\s?[%$€£)]?\s*$/;

export const isBlank = (row: Row): boolean => row.every((cell) => cell.trim() === '');
const filledCells = (row: Row): Row => row.filter((cell) => cell.trim() !== '');
const isValue = (cell: string): boolean =>
  cell.length < 40 && (NUMBER_OR_DATE.test(cell) || /^(true|false|\S+@\S+\.\w+)$/i.test(cell));

/** Whether a space follows the separator wherever a field without quotes does. */
function isAlwaysSpaced(text: string, separator: string): boolean {
  const [, ...rests] = text.replace(/"[^"]*"/g, '').split(separator);
  const fields = rests.filter((rest) => /^[^\n]/.test(rest));
  return fields.length > 0 && fields.every((field) => field.startsWith(' '));
}

function read(sample: Sample, options: CsvOptions, separator: string): Reading {
  const skipSpaces = options.skipSpaces ?? isAlwaysSpaced(sample.text, separator);
  const layout = { ...options, separator, skipSpaces };
  const scanner = new RowScanner(sample.text, layout, sample.complete);
  const rows = [];
  for (let row = scanner.next(); row; row = scanner.next()) rows.push(row);
  // A sample without one whole row still shows its separator.
  if (rows.length === 0 && !sample.complete) {
    return read({ ...sample, complete: true }, options, separator);
  }
  rows.splice(0, options.skipRows ?? 0);
  const split = rows.filter((row) => row.length > 1);
  const { width, regularRows } = commonestWidth(split);
  const score = regularRows + split.length - (scanner.strayQuotes > 0 ? 0.5 : 0);
  return { separator, skipSpaces, rows, width, regularRows, score: regularRows === 0 ? 0 : score };
}

/** Of two widths that are as common, the greater wins. */
function commonestWidth(rows: readonly Row[]): Pick<Reading, 'width' | 'regularRows'> {
  const rowsByWidth = new Map<number, number>();
  for (const { length } of rows) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
  let best = { width: 1, regularRows: 0 };
  for (const [width, regularRows] of rowsByWidth) {
    const winsTie = regularRows === best.regularRows && width > best.width;
    if (regularRows > best.regularRows || winsTie) best = { width, regularRows };
  }
  return best;
}

/** Whether text of unknown format is plainly a table. */
export function looksLikeCsv(sample: Sample): boolean {
  return CANDIDATES.some((separator) => {
    const { rows, regularRows, skipSpaces } = read(sample, {}, separator);
    const isProse = separator !== '\t' && skipSpaces;
    return (
      regularRows > 1 && regularRows >= 0.75 * rows.filter((row) => row.length).length && !isProse
    );
  });
}

/** Fills in the separator, the rows above the table and the header, where `given` lacks them. */
export function guessLayout(
  sample: Sample,
  given: CsvOptions,
  warn: (message: string) => void,
): CsvOptions {
  // Excel's way to name the separator.
  const named = /^"?sep=(.)"?\n/.exec(sample.text)?.[1];
  const known = given.separator ?? named;
  const reading = known === undefined ? bestReading(sample, given) : read(sample, given, known);
  const { separator, skipSpaces, rows } = reading;
  if (known === undefined) warn(`Guessed that the separator is ${describe(separator)}.`);

  const above = given.skipRows === undefined ? rowsAbove(reading, named === undefined ? 0 : 1) : 0;
  const titles = rows.slice(named === undefined ? 0 : 1, above).filter((row) => !isBlank(row));
  if (above > 0) {
    const example = titles.length > 0 ? `, such as the title '${filledCells(titles[0])[0]}'` : '';
    const count = above === 1 ? 'one row' : `${above} rows`;
    warn(`Left out ${count} above the table${example}. The option skipRows sets how many.`);
  }

  const table = rows.slice(above).filter((row) => !isBlank(row));
  const header = given.header ?? (table.length > 0 && hasHeader(table, sample.complete));
  if (given.header === undefined && table.length > 0) {
    warn(`Guessed that the first row is ${header ? 'a header' : 'data, not a header'}.`);
  }
  if (skipSpaces && !given.skipSpaces) warn('Left out the space after each separator.');

  const endsOpen = table.length > 0 && table.every((row) => row.length > 1 && row.at(-1) === '');
  const trailingSeparator = given.trailingSeparator ?? endsOpen;
  if (trailingSeparator && !given.trailingSeparator) warn('Left out the empty last column.');
  const skipRows = given.skipRows ?? above;
  return { ...given, separator, header, skipRows, skipSpaces, trailingSeparator };
}

function bestReading(sample: Sample, options: CsvOptions): Reading {
  const readings = CANDIDATES.map((separator) => read(sample, options, separator));
  const [best, second] = readings.sort((a, b) => b.score - a.score);
  const filled = best.rows.filter((row) => !isBlank(row));
  const firstSplit = filled.findIndex((row) => row.length > 1);
  const isTable = firstSplit === 0 || filled.filter((row) => row.length > 1).length > 1;
  if (best.score === 0 || !isTable) return read(sample, options, ',');
  const isTie = best.score === second.score && best.separator !== '\t';
  if (isTie && !isPunctuation(second, best)) {
    const both = `${describe(best.separator)} or ${describe(second.separator)}`;
    throw ambiguous(`The separator could be ${both}.`);
  }
  const isDecimal = (row: Row): boolean => /^-?\d+,\d+$/.test(row.join(','));
  if (best.separator === ',' && firstSplit === 1 && filled.slice(1).every(isDecimal)) {
    throw ambiguous('The commas could be separators, or decimal commas in a single column.');
  }
  return best;
}

/** Whether `other`'s separator is only a decimal comma or a comma of prose in `reading`. */
function isPunctuation(other: Reading, reading: Reading): boolean {
  const isOrdinary = (cell: string): boolean =>
    !cell.includes(',') || isValue(cell) || !/,(?! )/.test(cell);
  return other.separator === ',' && reading.rows.every((row) => row.every(isOrdinary));
}

function rowsAbove({ rows, width }: Reading, from: number): number {
  let blank = from;
  while (blank < rows.length && isBlank(rows[blank])) blank++;
  const isFull = (row: Row): boolean =>
    row.length >= width && filledCells(row).length > Math.max(1, width / 2);
  const first = rows.findIndex((row, index) => index >= blank && isFull(row));
  if (first <= blank || first > MAX_ROWS_ABOVE) return blank;
  const above = rows.slice(blank, first);
  const areLines = above.every((row) => row.length <= 1);
  const areTitles = above.every((row) => row.length < width || isBlank(row.slice(1)));
  const isSetOff = isBlank(rows[first - 1]);
  const startsTable = isLabels(rows[first]);
  return areLines || (areTitles && startsTable) || (isSetOff && startsTable) ? first : blank;
}

function isLabels(row: Row): boolean {
  const values = row.filter(isValue);
  // Statistics often have a column a year.
  const areYears = values.every((cell) => /^(18|19|20)\d\d$/.test(cell));
  return values.length === 0 || (values.length > 1 && areYears && !isValue(row[0]));
}

function hasHeader([first, ...others]: readonly Row[], complete: boolean): boolean {
  // Taking the only row for a header would leave nothing.
  if (!isLabels(first) || (others.length === 0 && complete)) return false;
  const recurs = (cell: string, column: number): boolean =>
    cell !== '' && others.some((row) => row[column] === cell);
  const headsValues = (cell: string, column: number): boolean =>
    cell !== '' && others.every((row) => isValue(row[column] ?? ''));
  const isRepeated = others.some((row) => first.every((cell, column) => row[column] === cell));
  return first.some(headsValues) || isRepeated || !first.some(recurs);
}

function describe(separator: string): string {
  const name = [...SEPARATORS].find(([, character]) => character === separator)?.[0];
  return name ? `a ${name}` : `'${separator}'`;
}

function ambiguous(cause: string): XyliteError {
  return new XyliteError('csv:parse', `${cause} Set the option separator.`, { line: 1, column: 1 });
}
