/** What cells and rows hold, as far as their text shows. */

export type Row = readonly string[];

/** `missing` is a word for no value, such as `n/a`. */
export type Kind = 'empty' | 'missing' | 'date' | 'number' | 'boolean' | 'address' | 'text';

const CURRENCY = String.raw`(?:\p{Sc}|EUR|USD|GBP|CHF)`;
const DIGITS = String.raw`[.,]?\d+(?:[.,]\d+|['\u2019\s]\d{3})*(?:[eE][-+]?\d+)?`;
const DAY = String.raw`\d{4}[-/]\d\d?(?:[-/]\d\d?)?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?/\d{4}`;
const NAMED_DAY = String.raw`\d\d?[- ]\p{L}{3,9}[- ]\d{2,4}|\p{L}{3,9} \d\d?, \d{4}`;
const TIME = String.raw`\d\d?:\d\d[\d:.]*(?: ?(?:[AP]M|Z|UTC|[-+][\d:]+))?`;

const PATTERNS: readonly (readonly [Kind, RegExp])[] = [
  ['date', new RegExp(`^(?:(?:${DAY}|${NAMED_DAY})(?:[T ]${TIME})?|${TIME})$`, 'u')],
  ['number', new RegExp(`^[-+−(]?${CURRENCY}?\\s?-?${DIGITS}\\s?(?:${CURRENCY}|%)?[-)]?$`, 'u')],
  ['missing', /^(?:n\/a|N\/A|NA|NaN|null|NULL|None|#N\/A|\\N|[-–?.]+)$/],
  ['boolean', /^(?:true|false)$/i],
  ['address', /^(?:[\w.+-]+@[\w-]+\.[\w.-]+|https?:\/\/[^\s,;|]+)$/],
];
const LONGEST_VALUE = 200;
const TYPED_SHARE = 0.75;

export function kindOf(cell: string): Kind {
  const text = cell.trim();
  if (text === '') return 'empty';
  if (text.length > LONGEST_VALUE) return 'text';
  return PATTERNS.find(([, pattern]) => pattern.test(text))?.[0] ?? 'text';
}

export const isTyped = (kind: Kind): boolean =>
  kind !== 'text' && kind !== 'empty' && kind !== 'missing';
export const isValue = (cell: string): boolean => isTyped(kindOf(cell));
export const isFilled = (cell: string): boolean => cell.trim() !== '';
export const isBlank = (row: Row): boolean => !row.some(isFilled);

/** The number of cells up to the last that is filled. */
export function extentOf(row: Row): number {
  let extent = row.length;
  while (extent > 0 && !isFilled(row[extent - 1])) extent--;
  return extent;
}

export function shareOf<T>(items: readonly T[], holds: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(holds).length / items.length;
}

/** Of two that are as common, the one that got there first. */
export function commonest<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T | undefined, number>();
  let best: T | undefined;
  for (const item of items) {
    const count = (counts.get(item) ?? 0) + 1;
    counts.set(item, count);
    if (count > (counts.get(best) ?? 0)) best = item;
  }
  return best;
}

export const columnOf = (rows: readonly Row[], column: number): string[] =>
  rows.map((row) => row[column] ?? '');

/** For each column, the kind of nearly all its values, or else `text`. */
export function columnKinds(rows: readonly Row[], width: number): Kind[] {
  return Array.from({ length: width }, (_, column) => {
    const kinds = columnOf(rows, column).map(kindOf);
    const present = kinds.filter((kind) => kind !== 'empty' && kind !== 'missing');
    const kind = commonest(present);
    if (kind === undefined) return 'empty';
    return shareOf(present, (each) => each === kind) >= TYPED_SHARE ? kind : 'text';
  });
}
