/** Tells a header, and rows of units and totals, from the records beside them. */
import {
  columnKinds,
  columnOf,
  isFilled,
  isTyped,
  isValue,
  kindOf,
  shareOf,
  type Kind,
  type Row,
} from './cells.js';

/** `likely` is a row of text above more text, with nothing to tell them apart. */
export type HeaderVerdict = 'certain' | 'likely' | 'none';

/** How many rows below a header it is compared with. */
export const ROWS_COMPARED = 30;

const COLUMN_WORDS =
  'id|key|code|(?:first|last|sur|user|file|full|vor|nach)?name|nom|nombre|title|titel|label|' +
  'type|category|status|description|comments?|notes?|text|value|date|datum|time|year|price|' +
  'amount|quantity|count|city|country|region|state|address|e-?mail|phone|url|product|item|' +
  'author|term|word|question|answer|source|target|language|tags?';
const COLUMN_NAME = new RegExp(`^(?:[a-z]+[ _])?(?:${COLUMN_WORDS})$`, 'i');
const UNIT = new RegExp(
  '^(?:[[(].{1,15}[\\])]|[%‰\\p{Sc}]|°\\p{L}?|(?:[kcmµunMGh]?(?:[gmslLVAWJNK]|Hz|Pa|Wh|mol)' +
    '|min|h|sec|deg\\w*|ppm|pcs|ft|lbs?|mph|bar|years|days|EUR|USD|GBP|CHF)[²³23]?' +
    '(?:/\\S{1,5})?)$',
  'u',
);
const TOTAL =
  /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt(?:summe)?|insgesamt|totaal|totale|somme|suma|合计|合計|итого)(?:\s*:|\s+\(.*\))?$/i;

const isYear = (cell: string): boolean => /^\s*(?:18|19|20)\d\d\s*$/.test(cell);
const isColumnName = (cell: string): boolean => COLUMN_NAME.test(cell.trim());

/** Whether the row's numbers count up, as the years or months over the columns of statistics do. */
function isSeries(row: Row): boolean {
  const values = row.filter(isValue);
  const numbers = values.map(Number);
  const steps = numbers.slice(1).map((number, index) => number - numbers[index]);
  if (steps.length === 0) return false;
  if (values.every(isYear)) return steps.every((step) => step * steps[0] > 0);
  const hasCorner = values.length < row.length && (steps.length > 1 || row[0] === '');
  const isEven = steps[0] > 0 && steps.every((step) => step === steps[0]);
  return hasCorner && isEven && (steps.length > 1 || numbers[0] === 0);
}

/** Above zero if the cell names its column, and below if it is one more of its values. */
function vote(cell: string, kind: Kind, column: Row): number {
  const own = kindOf(cell);
  if (own === 'text') return isTyped(kind) ? 2 : Number(isColumnName(cell));
  if (!isTyped(own)) return own === 'missing' ? -1 : 0;
  if (own === 'date' && kind === 'number') return 1;
  return isYear(cell) && kind === 'number' && !column.some(isYear) ? -0.5 : -1;
}

/** Whether the cell is written in another way than all the text below it. */
function standsOut(cell: string, column: Row): boolean {
  const below = column.filter(isFilled);
  if (below.length === 0 || !isFilled(cell)) return false;
  const traits = [/^\P{Ll}/u, /\p{Ll}/u, /\d/];
  const lacksTrait = traits.some(
    (trait) => !trait.test(cell) && below.every((each) => trait.test(each)),
  );
  return lacksTrait || (below.length >= 6 && new Set(below).size <= below.length / 3);
}

export function judgeHeader(first: Row, following: readonly Row[]): HeaderVerdict {
  const others = following.slice(0, ROWS_COMPARED);
  const isRepeated = others.some((row) => first.every((cell, index) => row[index] === cell));
  if (isRepeated && !first.some(isValue)) return 'likely';
  if (
    isSeries(first) &&
    others.length > 0 &&
    shareOf(others, isSeries) < (first.some(isYear) ? 0.5 : 0.1)
  ) {
    return first.some(isYear) || first.some(isColumnName) ? 'certain' : 'likely';
  }
  const kinds = columnKinds(others, first.length);
  const columns = first.map((_, index) => columnOf(others, index));
  const votes = first.map((cell, index) => vote(cell, kinds[index], columns[index]));
  // A table's index column often has no name.
  if (first[0] === '' && kinds[0] === 'number') votes[0] = 1;
  const total = votes.reduce((sum, each) => sum + each, 0);
  if (total > 0) return votes.some((each) => each < 0) ? 'likely' : 'certain';
  const recurs = first.some((cell, index) => isFilled(cell) && columns[index].includes(cell));
  const lacksValue = first.some((cell, index) => index > 0 && cell === '' && isTyped(kinds[index]));
  // Taking the only row for a header would leave nothing.
  if (votes.some((each) => each < 0) || recurs || lacksValue || others.length === 0) return 'none';
  return first.some((cell, index) => standsOut(cell, columns[index])) ? 'certain' : 'likely';
}

/** Whether a row has text over each column of numbers or dates, and there is such a column. */
export function headsValues(row: Row, following: readonly Row[]): boolean {
  const kinds = columnKinds(following.slice(0, ROWS_COMPARED), row.length);
  const heads = row.filter((cell, index) => isTyped(kinds[index]) && isFilled(cell));
  if (heads.length === 0) return false;
  if (heads.every((cell) => kindOf(cell) === 'text')) return true;
  return judgeHeader(row, following) === 'certain';
}

export function isUnitsRow(row: Row, following: readonly Row[]): boolean {
  const units = row.filter((cell) => UNIT.test(cell.trim()));
  if (units.length === 0 || row.some(isValue)) return false;
  const kinds = columnKinds(following.slice(0, ROWS_COMPARED), row.length);
  const overNumbers = row.filter((cell, index) => kinds[index] === 'number' && isFilled(cell));
  return shareOf(overNumbers, (cell) => units.includes(cell)) > 0.5;
}

const amountOf = (cell = ''): number =>
  kindOf(cell) === 'number'
    ? Number(cell.replace(/[^\d.,-]|[.,](?=\d{3}\b)/g, '').replace(',', '.'))
    : NaN;

/** `before` are the records above it: all of them, or the nearest. */
export function isTotalsRow(row: Row, before: readonly Row[], areAll: boolean): boolean {
  const label = row.find((cell) => isFilled(cell) && kindOf(cell) !== 'number')?.trim();
  const amounts = row.map((cell) => amountOf(cell));
  if (amounts.every(Number.isNaN)) return false;
  if (label !== undefined && TOTAL.test(label)) return true;
  const isMarked =
    label === undefined
      ? !isFilled(row[0]) && before.every((other) => isFilled(other[0]))
      : label.split(/\s+/).some((word) => TOTAL.test(word));
  const addsUp = (amount: number, column: number): boolean => {
    const sum = before.reduce((total, other) => total + (amountOf(other[column]) || 0), 0);
    if (sum <= 0) return false;
    return areAll ? Math.abs(amount - sum) <= sum / 1000 : before.length >= 5 && amount > sum;
  };
  return isMarked && before.length > 1 && amounts.some(addsUp);
}
