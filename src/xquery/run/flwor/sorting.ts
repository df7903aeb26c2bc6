/**
 * A stable sort on columns of keys. Calling a comparator is what makes sorting slow in JavaScript,
 * so each column becomes dense ranks through a native sort, and the ranks are sorted by counting.
 */
import { tick } from '../../../errors/watchdog.js';
import { lowerBound } from '../../../table/search.js';
import type { Atomic } from '../../../xdm/atomic/atomic.js';
import { CODEPOINT, type Collation } from '../../../xdm/atomic/collation.js';
import { compareForOrder, textOf } from '../../../xdm/atomic/compare.js';
import { Decimal } from '../../../xdm/atomic/decimal.js';
import { isNaNValue, XsDouble } from '../../../xdm/atomic/numeric.js';
import { sortedNatively } from './native-sort.js';

export interface SortOrder {
  readonly descending: boolean;
  readonly emptyGreatest: boolean;
  readonly compare?: typeof compareForOrder;
  readonly collation: Collation;
}

type Column = readonly (Atomic | undefined)[];

/** Fewer tuples are sorted with a comparator, as typed arrays would cost more than they save. */
const FEW_TUPLES = 24;
const MOST_SELECTED = 256;

/** The indexes of the tuples in order; with `limit`, at least of the first so many. */
export function sortedIndexes(
  columns: readonly Column[],
  orders: readonly SortOrder[],
  limit = Infinity,
): ArrayLike<number> {
  const { length } = columns[0];
  const compareTuples = (left: number, right: number): number => {
    for (let key = 0; key < columns.length; key++) {
      const order = compareKeys(columns[key][left], columns[key][right], orders[key]);
      if (order !== 0) return orders[key].descending ? -order : order;
    }
    return 0;
  };
  if (length <= FEW_TUPLES) return columns[0].map((_, index) => index).sort(compareTuples);
  if (limit <= MOST_SELECTED && limit * 8 < length)
    return selectFirst(length, limit, compareTuples);
  let order: Int32Array = new Int32Array(length).map((_, index) => index);
  for (let key = columns.length - 1; key >= 0; key--)
    order = sortByRank(order, ranksOf(columns[key], orders[key]), orders[key]);
  return order;
}

/** -2 for the empty sequence and -1 for NaN, which come before or after all values. */
function standingOf(key: Atomic | undefined): number {
  if (key === undefined) return -2;
  return typeof key === 'object' && isNaNValue(key) ? -1 : 0;
}

function compareKeys(
  left: Atomic | undefined,
  right: Atomic | undefined,
  { emptyGreatest, collation, compare = compareForOrder }: SortOrder,
): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  if (left instanceof Decimal && right instanceof Decimal) return left.compare(right);
  const order = left === undefined || right === undefined ? 0 : compare(left, right, collation);
  const standing = standingOf(left) - standingOf(right);
  if (standing === 0) return order;
  return emptyGreatest ? -standing : standing;
}

/** Top-k: most tuples cost one comparison, with the last of those kept so far. */
function selectFirst(
  length: number,
  limit: number,
  compare: (left: number, right: number) => number,
): number[] {
  const kept: number[] = [];
  for (let tuple = 0; tuple < length; tuple++) {
    let place = kept.length;
    while (place > 0 && compare(tuple, kept[place - 1]) < 0) place--;
    tick(1 + kept.length - place);
    if (place >= limit) continue;
    kept.splice(place, 0, tuple);
    if (kept.length > limit) kept.pop();
  }
  return kept;
}

/** Ranks from 0 that order as the keys do; -2 and -1 as in `standingOf`. */
function ranksOf(column: Column, order: SortOrder): Int32Array {
  tick(column.length);
  const isNumber = (key: Atomic | undefined): boolean =>
    key === undefined || typeof key === 'number' || key instanceof XsDouble;
  if (column.every(isNumber))
    return numberRanks(column as readonly (number | XsDouble | undefined)[]);
  const texts = column.map((key) => (key === undefined ? undefined : textOf(key)));
  if (texts.every((text, index) => text !== undefined || column[index] === undefined))
    return textRanks(texts, order.collation);
  const ranks = Int32Array.from(column, standingOf);
  const sorted = column.flatMap((key, index) => (key === undefined ? [] : index));
  const compare = (left: number, right: number): number => {
    tick();
    return (order.compare ?? compareForOrder)(
      column[left] as Atomic,
      column[right] as Atomic,
      order.collation,
    );
  };
  sorted.sort(compare).forEach((index, place) => {
    if (ranks[index] < 0) return;
    ranks[index] =
      place > 0 && compare(sorted[place - 1], index) === 0 ? ranks[sorted[place - 1]] : place;
  });
  return ranks;
}

function numberRanks(column: readonly (number | XsDouble | undefined)[]): Int32Array {
  const { length } = column;
  const numbers = new Float64Array(length);
  for (let index = 0; index < length; index++) {
    const key = column[index];
    numbers[index] = typeof key === 'number' ? key : (key?.value ?? NaN);
  }
  const hasGaps = numbers.includes(NaN);
  const sorted = sortedNatively(hasGaps ? numbers.filter((each) => !Number.isNaN(each)) : numbers);
  const ranks = new Int32Array(length);
  for (let index = 0; index < length; index++) {
    tick();
    ranks[index] = Number.isNaN(numbers[index])
      ? standingOf(column[index])
      : lowerBound(sorted, numbers[index]);
  }
  return ranks;
}

const SURROGATE = /[\ud800-\udfff]/;

function textRanks(texts: readonly (string | undefined)[], collation: Collation): Int32Array {
  const rankByText = new Map<string, number>();
  for (const text of texts) {
    tick();
    if (text !== undefined) rankByText.set(text, 0);
  }
  const unsorted = [...rankByText.keys()];
  // Without surrogates, JavaScript's own order is that of code points.
  const isNative = collation === CODEPOINT && !unsorted.some((text) => SURROGATE.test(text));
  const compare = (left: string, right: string): number => {
    tick();
    return collation.compare(left, right);
  };
  const distinct = isNative ? sortedNatively(unsorted) : unsorted.sort(compare);
  let rank = 0;
  distinct.forEach((text, place) => {
    if (place > 0 && (collation === CODEPOINT || compare(distinct[place - 1], text) !== 0))
      rank = place;
    rankByText.set(text, rank);
  });
  const ranks = new Int32Array(texts.length);
  texts.forEach(
    (text, index) => (ranks[index] = text === undefined ? -2 : (rankByText.get(text) ?? 0)),
  );
  return ranks;
}

function sortByRank(
  order: Int32Array,
  ranks: Int32Array,
  { descending, emptyGreatest }: SortOrder,
): Int32Array {
  const { length } = order;
  const lastBucket = length + 3;
  const starts = new Int32Array(lastBucket + 2);
  const buckets = ranks.map((rank) => {
    const bucket = rank < 0 && emptyGreatest ? length + 1 - rank : rank + 2;
    return descending ? lastBucket - bucket : bucket;
  });
  for (let index = 0; index < length; index++) starts[buckets[index] + 1]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  const sorted = new Int32Array(length);
  for (let place = 0; place < length; place++)
    sorted[starts[buckets[order[place]]]++] = order[place];
  return sorted;
}
