/** Works out the layout of a CSV file from its first rows, and warns of what it leaves out. */
import type { CsvOptions, Dialect } from './csv-options.js';
import { extentOf, isBlank, isFilled, type Row } from './rows/cells.js';
import { chooseDialect, readWithBestQuoting } from './dialect-sniffer.js';
import { isUnitsRow, judgeHeader } from './rows/header.js';
import type { Reading, Sample } from './sample-reading.js';

type Warn = (message: string) => void;

const EXCERPT_LENGTH = 40;

export function excerpt(row: Row): string {
  const text = row.filter(isFilled).join(' ').trim();
  return text.length > EXCERPT_LENGTH
    ? `'${[...text].slice(0, EXCERPT_LENGTH).join('')}…'`
    : `'${text}'`;
}

/** Fills in whatever `given` leaves open. */
export function guessLayout(sample: Sample, given: CsvOptions, warn: Warn): Dialect {
  // Excel's way to name the separator.
  const [line = '', named] = /^"?sep=(.)"?[,;\t]*\n/.exec(sample.text) ?? [];
  const linesTaken = line === '' || given.skipRows === 0 ? 0 : 1;
  const rest = { ...sample, text: sample.text.slice(linesTaken * line.length) };
  const open: Dialect = {
    ...given,
    separator: given.separator ?? named,
    skipRows: given.skipRows === undefined ? undefined : given.skipRows - linesTaken,
    mendsQuotes: given.quotes === undefined,
  };
  const reading =
    open.separator === undefined
      ? chooseDialect(rest, open, warn)
      : readWithBestQuoting(rest, open);
  const skipRows = reading.start + linesTaken;
  if (given.skipRows === undefined && skipRows > 0) warnOfRowsAbove(reading, skipRows, warn);
  warnOfDialect(reading.dialect, given, warn);

  const { table } = reading;
  const header = given.header ?? guessHeader(table, sample.complete, warn);
  if (header && given.skipAfterHeader === undefined && table.length > 2) {
    if (isUnitsRow(table[1], table.slice(2))) {
      warn(
        `The first record, ${excerpt(table[1])}, looks like a row of units. ` +
          'The CSV option skip-after-header leaves it out.',
      );
    }
  }
  const trailingSeparator = given.trailingSeparator ?? endsOpen(table);
  if (trailingSeparator && !given.trailingSeparator) {
    warn('Left out the empty last column. The CSV option trailing-separator sets that.');
  }
  return { ...reading.dialect, header, skipRows, trailingSeparator };
}

function warnOfRowsAbove({ above, rows, start }: Reading, count: number, warn: Warn): void {
  const title = above[0] ?? rows.slice(0, start).find((row) => !isBlank(row));
  const example = title ? `, such as the ${above[0] ? 'title' : 'comment'} ${excerpt(title)}` : '';
  const amount = count === 1 ? 'one row' : `${count} rows`;
  warn(`Left out ${amount} above the table${example}. The option skipRows sets how many.`);
}

function warnOfDialect(dialect: Dialect, given: CsvOptions, warn: Warn): void {
  if (dialect.quotes !== given.quotes) {
    warn('Read quotes as plain text, as they do not enclose fields. The option quotes sets that.');
  }
  if (dialect.quoteCharacter !== given.quoteCharacter) {
    warn('Guessed that fields stand in single quotes. The CSV option quote-character sets that.');
  }
  if (dialect.backslashes !== given.backslashes) {
    warn('Guessed that a backslash escapes what follows it. The option backslashes sets that.');
  }
  if (dialect.skipSpaces && !given.skipSpaces) {
    warn('Left out the space after each separator. The CSV option skip-spaces sets that.');
  }
}

function guessHeader(table: readonly Row[], complete: boolean, warn: Warn): boolean {
  if (table.length === 0) return false;
  const [first, ...others] = table;
  // A row that fills the whole sample has only itself to be judged by.
  const verdict = judgeHeader(first, others.length > 0 || complete ? others : [[]]);
  if (verdict !== 'certain' || (others.length === 0 && complete)) {
    const role = verdict === 'none' ? 'data, not a header' : 'a header';
    warn(`Guessed that the first row is ${role}. The option header sets that.`);
  }
  return verdict !== 'none';
}

/** Whether the header, the records or both end in a separator that starts no field. */
function endsOpen(table: readonly Row[]): boolean {
  if (table.length === 0) return false;
  const [first, ...others] = table;
  const width = first.length > 1 && first.at(-1) === '' ? first.length - 1 : first.length;
  const isOpen = (row: Row): boolean => row.length === width + 1 && row[width] === '';
  const isEven = table.every((row) => extentOf(row) <= width && row.length <= width + 1);
  return isEven && (isOpen(first) || (others.length > 0 && others.every(isOpen)));
}
