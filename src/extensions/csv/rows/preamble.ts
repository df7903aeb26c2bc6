/** Finds where a table starts, below titles, comments and a statement's details. */
import { commonest, extentOf, isBlank, isFilled, isValue, shareOf, type Row } from './cells.js';
import { headsValues, isUnitsRow, judgeHeader, ROWS_COMPARED } from './header.js';

const MOST_ROWS_ABOVE = 200;

/** A row that may be the table's first. */
interface Start {
  readonly row: Row;
  /** The filled rows before it, and the first of those after it. */
  readonly above: readonly Row[];
  readonly below: readonly Row[];
  /** Whether an empty row stands before it. */
  readonly isSetOff: boolean;
}

const isLine = (row: Row): boolean => row.length === 1;
const isLabelled = (row: Row): boolean => /[:=]\s*$|^#/.test(row[0]);
const isSentence = (row: Row): boolean => row.slice(1).every((cell) => /^( |$)/.test(cell));

const isSpacedLike = (row: Row, other: Row): boolean =>
  extentOf(row) >= other.length && isSentence(row) && isSentence(other);

/** The index of the table's first row. A comment must be given as an empty row. */
export function findTableStart(rows: readonly Row[]): number {
  const indexes = [...rows.keys()].filter((index) => !isBlank(rows[index]));
  const filled = indexes.map((index) => rows[index]);
  let start = indexes[0] ?? 0;
  let widest = 0;
  for (let place = 1; place < filled.length && indexes[place] <= MOST_ROWS_ABOVE; place++) {
    const row = filled[place];
    const previous = filled[place - 1];
    const isSetOff = indexes[place - 1] < indexes[place] - 1;
    if (!isLabelled(previous) && !isSentence(previous))
      widest = Math.max(widest, extentOf(previous));
    const mayFollowTitle =
      isLine(previous) || (row.length > widest && !isSpacedLike(previous, row));
    if (!isSetOff && !mayFollowTitle) continue;
    const above = filled.slice(0, place);
    const below = filled.slice(place + 1, place + 1 + ROWS_COMPARED);
    if (startsTable({ row, above, below, isSetOff })) start = indexes[place];
  }
  return start;
}

function startsTable(start: Start): boolean {
  const { row, above, below, isSetOff } = start;
  if (isLine(row)) return isSetOff && above.every(isLine) && isSecondHead(start);
  if (above.every(isLine)) return true;
  if (!fitsRowsBelow(start) || isUnitsRow(row, below)) return false;
  if (judgeHeader(row, below) === 'none') return false;
  const isPlainHead = headsValues(row, below);
  const isApart = (other: Row): boolean => {
    const extent = extentOf(other);
    if (extent === 1 || (isLabelled(other) && !isLabelled(row) && other[0].length > 1)) {
      return !other[0].startsWith('#') || extent < extentOf(row);
    }
    if ((isSetOff || isPlainHead) && isSentence(other) && !isSentence(row)) return true;
    if (extent >= extentOf(row)) return false;
    return isSetOff || isPlainHead || (other.length < row.length && isProse(other, row));
  };
  if (above.every(isApart)) return !isLongerTable(above, below);
  return isSetOff && isSecondHead(start);
}

function isProse(other: Row, row: Row): boolean {
  return (isSentence(other) && !isSentence(row)) || (other.some(isValue) && !row.some(isValue));
}

function fitsRowsBelow({ row, below, isSetOff }: Start): boolean {
  const split = below.filter((other) => !isLine(other));
  if (split.length === 0) return isSetOff && row.filter(isFilled).length > 1;
  const fits = (other: Row): boolean =>
    other.length >= extentOf(row) && extentOf(other) <= row.length;
  return shareOf(split, fits) >= 0.5;
}

/** Whether the row heads columns of values that no row above has a part in. */
function isSecondHead({ row, above, below }: Start): boolean {
  if (below.length === 0 || row.some(isValue) || !headsValues(row, below)) return false;
  const valuesOf = (other: Row): string => other.map((cell) => Number(isValue(cell))).join('');
  const usual = commonest(below.map(valuesOf));
  return !above.some((other) => valuesOf(other) === usual) && !isLongerTable(above, below);
}

/** Of two tables in one file, the first is kept unless it is a short summary. */
function isLongerTable(above: readonly Row[], below: readonly Row[]): boolean {
  const [first, ...others] = above.filter((row) => extentOf(row) > 1 && !isLabelled(row));
  if (others.length < 2 || others.length <= below.length) return false;
  return headsValues(first, others) && judgeHeader(first, others) === 'certain';
}
