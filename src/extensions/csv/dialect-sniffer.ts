/** Reads a sample in each dialect that it may have, and picks the one that gives the best table. */
import { XyliteError } from '../../interface/index.js';
import { describeSeparator, type Dialect } from './csv-options.js';
import { isValue, shareOf, type Row } from './rows/cells.js';
import {
  hasPlainHeader,
  isSetOff,
  read,
  scoreOf,
  typedShare,
  type Reading,
  type Sample,
} from './sample-reading.js';

type Warn = (message: string) => void;

const USUAL_SEPARATORS = ['\t', ',', ';', '|'];
/** These are far more often part of a value, so they need a flawless table. */
const RARE_SEPARATORS = [':', '^', '~', '\x1f', ' '];
const REGULAR_ENOUGH = 0.75;
/** Two scores that differ by less leave doubt. */
const CLEAR_LEAD = 0.5;

function readings(sample: Sample, given: Dialect, separators: readonly string[]): Reading[] {
  return separators
    .filter((separator) => sample.text.includes(separator))
    .map((separator) => readWithBestQuoting(sample, { ...given, separator }));
}

/** Double quotes, doubled inside a field, stand unless another way reads better. */
export function readWithBestQuoting(sample: Sample, given: Dialect): Reading {
  const { text } = sample;
  const { separator = ',' } = given;
  const usual = read(sample, given);
  const others: Reading[] = [];
  const hasEscapes = text.includes('\\"') || (separator !== '' && text.includes(`\\${separator}`));
  if (given.backslashes === undefined && hasEscapes) {
    // Where paths such as `C:\data` show that not every backslash escapes, `\t` is no tab either.
    const keepsLetters = /\\[^\Wnrt]/.test(text.replaceAll('\\\\', ''));
    const escaped = read(sample, { ...given, backslashes: true, keepsLetters });
    const isMended = usual.quotes.mended + usual.quotes.bare > 0;
    if (isMended || escaped.regularity > usual.regularity) others.push(escaped);
  }
  if (given.quotes === undefined && given.quoteCharacter === undefined) {
    if (separator === '\t' && usual.quotes.mended >= Math.max(1, usual.quotes.enclosing)) {
      const plain = read(sample, { ...given, quotes: false });
      if (others.every(({ quotes }) => quotes.mended > 0)) others.push(plain);
    }
    if (usual.quotes.enclosing === 0 && text.includes("'")) {
      const single = read(sample, { ...given, quoteCharacter: "'" });
      const { enclosing, mended } = single.quotes;
      const isHabit = enclosing >= Math.max(2, single.table.length - 1);
      const gain = single.regularity - usual.regularity;
      if (mended === 0 && (gain > 0 || (isHabit && gain === 0))) return single;
    }
  }
  return others.reduce((best, other) => (scoreOf(other) > scoreOf(best) ? other : best), usual);
}

/** Whether the separator splits records, and not the prose or the lists in a single column. */
function isTable(reading: Reading): boolean {
  const { dialect, above, table, width, regularity } = reading;
  if (width < 2) return false;
  const isProse = dialect.skipSpaces === true && dialect.separator !== '\t';
  const splitShare = shareOf(table, (row) => row.length > 1);
  if (above.length === 0) {
    const mayBeList = isProse || table[0].length === 1 || table[0].every(isValue);
    return !mayBeList || splitShare >= (table[0].length === 1 || isProse ? REGULAR_ENOUGH : 0.5);
  }
  if (hasPlainHeader(reading) && splitShare >= 0.5) return true;
  if (isSetOff(reading)) return splitShare >= 0.5 && (table.length > 1 || !isProse);
  if (above.some((row) => row.length > 1)) return splitShare >= REGULAR_ENOUGH;
  return !isProse && regularity >= REGULAR_ENOUGH && table.length > Math.min(above.length, 3);
}

function isFlawless(reading: Reading): boolean {
  const { dialect, width, regularity, above } = reading;
  const isWide = width > (dialect.separator === ' ' ? 2 : 1);
  return isWide && regularity === 1 && above.length === 0 && hasPlainHeader(reading);
}

export function chooseDialect(sample: Sample, given: Dialect, warn: Warn): Reading {
  const candidates = readings(sample, given, USUAL_SEPARATORS);
  const [best, second] = candidates
    .filter(isTable)
    .map((reading) => ({ reading, score: scoreOf(reading) }))
    .sort((a, b) => b.score - a.score);
  if (!best) return withoutUsualSeparator(sample, given, candidates, warn);
  const { reading } = best;
  const isDecimal = (row: Row): boolean => /^-?\d+,\d+$/.test(row.join(','));
  const isUnderOneName = reading.above.length === 1 && reading.above[0].length === 1;
  if (reading.dialect.separator === ',' && isUnderOneName && reading.table.every(isDecimal)) {
    throw ambiguous('The commas could be separators, or decimal commas in a single column.');
  }
  if (!second || best.score - second.score >= CLEAR_LEAD) return reading;
  const [chosen, other] = [reading, second.reading].map(({ dialect }) =>
    describeSeparator(dialect),
  );
  if (isTie(reading, second.reading)) {
    throw ambiguous(`The separator could be ${chosen} or ${other}.`);
  }
  warn(`Guessed that the separator is ${chosen}, not ${other}. The option separator sets it.`);
  return reading;
}

function isTie(best: Reading, second: Reading): boolean {
  if (best.dialect.separator === '\t' || best.width !== second.width) return false;
  if (best.regularity !== second.regularity || best.start !== second.start) return false;
  // Names have no type, so a header that both separators split leaves it open.
  return typedShare(best) === typedShare(second) || !best.table[0].some(isValue);
}

function withoutUsualSeparator(
  sample: Sample,
  given: Dialect,
  candidates: readonly Reading[],
  warn: Warn,
): Reading {
  const rare = readings(sample, given, RARE_SEPARATORS).find(isFlawless);
  if (rare) {
    const name = describeSeparator(rare.dialect);
    warn(`Guessed that the separator is ${name}. The option separator sets it.`);
    return rare;
  }
  const splitting = candidates.find(({ width }) => width > 1);
  if (splitting) {
    const name = describeSeparator(splitting.dialect);
    warn(`Read as one column, although some rows have ${name}. The option separator splits them.`);
  }
  // With a comma, the table can get more columns and still be written back.
  const byComma = readWithBestQuoting(sample, { ...given, separator: ',' });
  if (sample.complete && byComma.rows.every((row) => row.length < 2)) return byComma;
  return readWithBestQuoting(sample, { ...given, separator: '' });
}

/** Whether text of unknown format is plainly a table. */
export function looksLikeCsv(sample: Sample): boolean {
  return readings(sample, { mendsQuotes: true }, USUAL_SEPARATORS).some((reading) => {
    const { dialect, table, above, width, regularity } = reading;
    const isProse = dialect.separator !== '\t' && dialect.skipSpaces;
    const regularRows = regularity * table.length;
    const rows = table.length + (hasPlainHeader(reading) ? 0 : above.length);
    return width > 1 && regularRows > 1 && regularRows >= REGULAR_ENOUGH * rows && !isProse;
  });
}

function ambiguous(cause: string): XyliteError {
  return new XyliteError('csv:parse', `${cause} Set the option separator.`, { line: 1, column: 1 });
}
