import { tick } from '../../errors/watchdog.js';
import { TypedString, Untyped, type Atomic } from '../../xdm/atomic/atomic.js';
import type { Collation } from '../../xdm/atomic/collation.js';
import { compareForOrder, sameValue } from '../../xdm/atomic/compare.js';
import { XsDouble } from '../../xdm/atomic/numeric.js';
import { atomize, isAtomic } from '../../xdm/atomize.js';
import type { FunctionItem } from '../../xdm/function-item.js';
import { XNode } from '../../xdm/node.js';
import { sequenceOf, toArray, type Sequence } from '../../xdm/sequence.js';
import { sortedIndexes } from '../../xquery/run/flwor/sorting.js';
import { mergeOrder } from './merge-order.js';

type SortKey = Atomic | readonly Atomic[] | undefined;

/** The values in the order of `fn:sort`, which is stable. Without `key`, each is its own key. */
export function sortValues<Value extends Sequence>(
  values: readonly Value[],
  collation: Collation,
  key: FunctionItem | undefined,
): readonly Value[] {
  if (values.length < 2) return values;
  if (!key && values.every((value) => typeof value === 'number')) {
    tick(values.length);
    return sortIntegers(values as readonly number[]) as Value[];
  }
  const keys = values.map((value) => {
    tick();
    return sortKeyOf(key ? key.callOne(value) : value);
  });
  const order = orderOf(keys, collation);
  return order.map((index) => values[index]);
}

/** Equal integers cannot be told apart, so they need no stable sort. */
function sortIntegers(integers: readonly number[]): number[] {
  const sorted = new Float64Array(integers).sort();
  return integers.map((_, index) => sorted[index]);
}

function sortKeyOf(value: Sequence): SortKey {
  if (value instanceof XNode) return value.stringValue();
  const key = isAtomic(value) ? value : (sequenceOf(atomize(value)) as SortKey);
  return key instanceof Untyped || key instanceof TypedString ? key.value : key;
}

function orderOf(keys: readonly SortKey[], collation: Collation): number[] {
  const numbers = asNumbers(keys);
  if (numbers) return mergeOrder(keys.length, (left, right) => numbers[left] > numbers[right]);
  if (keys.every((key) => typeof key === 'string')) {
    const order = { descending: false, emptyGreatest: false, collation };
    return Array.from(sortedIndexes([keys], [order]));
  }
  return mergeOrder(
    keys.length,
    (left, right) => compareKeys(keys[left], keys[right], collation) > 0,
  );
}

function asNumbers(keys: readonly SortKey[]): Float64Array | undefined {
  const numbers = new Float64Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const number = key instanceof XsDouble ? key.value : key;
    if (typeof number !== 'number' || Number.isNaN(number)) return undefined;
    numbers[index] = number;
  }
  return numbers;
}

function compareKeys(left: SortKey, right: SortKey, collation: Collation): number {
  const leftValues = toArray(left) as readonly Atomic[];
  const rightValues = toArray(right) as readonly Atomic[];
  const shared = Math.min(leftValues.length, rightValues.length);
  for (let index = 0; index < shared; index++) {
    // Values without an order, such as QNames, may still be equal.
    if (sameValue(leftValues[index], rightValues[index], collation)) continue;
    return compareForOrder(leftValues[index], rightValues[index], collation);
  }
  return leftValues.length - rightValues.length;
}
