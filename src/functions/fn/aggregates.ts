/** These take `item()*` and atomize as they go, so stored nodes and ranges need no objects. */
import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { calculate } from '../../xdm/atomic/arithmetic.js';
import { atomicTypeOf, Untyped, type Atomic } from '../../xdm/atomic/atomic.js';
import type { Collation } from '../../xdm/atomic/collation.js';
import { compareIfOrdered } from '../../xdm/atomic/compare.js';
import { Decimal } from '../../xdm/atomic/decimal.js';
import { Duration } from '../../xdm/atomic/duration.js';
import { addIntegers, divideIntegers, multiplyIntegers } from '../../xdm/atomic/integer.js';
import {
  isNaNValue,
  isNumeric,
  parseDouble,
  toDouble,
  toFloat,
  XsDouble,
  XsFloat,
} from '../../xdm/atomic/numeric.js';
import { xs } from '../../xdm/atomic/types.js';
import { atomize, describeValue, isAtomic } from '../../xdm/atomize.js';
import { NodeRows } from '../../xdm/node-rows.js';
import {
  IntegerRange,
  isItemArray,
  itemAt,
  lengthOf,
  type Item,
  type Sequence,
} from '../../xdm/sequence.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { collationOf } from '../common/collation-argument.js';

/** Calls `visit` with each atomized value, an untyped one as a double, and counts them. */
function forEachValue(items: Sequence, visit: (value: Atomic) => void): number {
  const length = lengthOf(items);
  let count = 0;
  for (let index = 0; index < length; index++) {
    tick();
    const item = itemAt(items, index);
    if (isAtomic(item)) {
      visit(typed(item));
      count++;
    } else {
      const values = atomize(item);
      for (const value of values) visit(typed(value));
      count += values.length;
    }
  }
  return count;
}

function typed(value: Atomic): Atomic {
  return value instanceof Untyped ? new XsDouble(parseDouble(value.value)) : value;
}

/** `undefined` unless the items are stored nodes with untyped values. */
function foldRows(
  items: Sequence,
  combine: (result: number, value: number) => number,
): XsDouble | undefined {
  if (!(items instanceof NodeRows)) return undefined;
  let result = NaN;
  for (let index = 0; index < items.length; index++) {
    tick();
    const text = items.at(index).untypedText();
    if (text === undefined) return undefined;
    const value = parseDouble(text);
    result = index === 0 ? value : combine(result, value);
  }
  return new XsDouble(result);
}

/** `undefined` unless the items are all safe integers. */
function foldIntegers(
  items: readonly Item[],
  combine: (result: number, value: number) => number,
): number | undefined {
  let result: number | undefined;
  for (const item of items) {
    if (typeof item !== 'number') return undefined;
    tick();
    result = result === undefined ? item : combine(result, item);
  }
  return result;
}

/** `undefined` unless the items are all doubles, or all integers whose sum stays safe. */
function sumOfAlike(items: readonly Item[]): number | XsDouble | undefined {
  const areDoubles = items[0] instanceof XsDouble;
  // Adding anything to -0 gives that very thing, which is not so for 0.
  let sum = -0;
  tick(items.length);
  for (const item of items) {
    if (areDoubles && item instanceof XsDouble) sum += item.value;
    else if (!areDoubles && typeof item === 'number' && Number.isSafeInteger(sum + item))
      sum += item;
    else return undefined;
  }
  return areDoubles ? new XsDouble(sum) : sum;
}

function total(items: Sequence): { sum: Atomic | undefined; count: number } {
  if (items instanceof IntegerRange) {
    const ends = addIntegers(items.first, items.at(items.length - 1));
    return { sum: divideIntegers(multiplyIntegers(ends, items.length), 2), count: items.length };
  }
  let sum: Atomic | undefined = isItemArray(items)
    ? sumOfAlike(items)
    : foldRows(items, (result, value) => result + value);
  if (sum !== undefined) return { sum, count: lengthOf(items) };
  const count = forEachValue(items, (value) => {
    sum = add(sum, value);
  });
  return { sum, count };
}

function add(sum: Atomic | undefined, value: Atomic): Atomic {
  if (typeof sum === 'number' && typeof value === 'number') return addIntegers(sum, value);
  if (sum instanceof XsDouble && value instanceof XsDouble) {
    return new XsDouble(sum.value + value.value);
  }
  if (sum instanceof Decimal && value instanceof Decimal) return sum.add(value);
  const isDuration = value instanceof Duration && value.type !== xs.duration;
  if (!isDuration && !isNumeric(value)) {
    throw new XyliteError(
      'FORG0006',
      `Only numbers and durations add up, not ${describeValue(value)}.`,
    );
  }
  if (sum === undefined) return value;
  const fits = isDuration ? atomicTypeOf(sum) === value.type : isNumeric(sum);
  if (fits) return calculate('+', sum, value);
  throw new XyliteError('FORG0006', `Cannot add ${describeValue(value)} to ${describeValue(sum)}.`);
}

/** `direction` is 1 for the greatest value and -1 for the least. */
function extreme(items: Sequence, direction: 1 | -1, collation: Collation): Atomic | undefined {
  if (items instanceof IntegerRange) return items.at(direction > 0 ? items.length - 1 : 0);
  if (typeof items === 'number') return items;
  const choose = direction > 0 ? Math.max : Math.min;
  const simple = isItemArray(items) ? foldIntegers(items, choose) : foldRows(items, choose);
  if (simple !== undefined) return simple;
  let best: Atomic | undefined;
  const seen = { double: false, float: false, string: false };
  forEachValue(items, (value) => {
    // The first value is compared with itself, which shows whether its type has an order.
    const rival = best ?? value;
    const order = compareIfOrdered(value, rival, collation);
    if (order === undefined) throw unordered(rival, value);
    if (best === undefined || order * direction > 0 || isNaNValue(value)) best = value;
    if (typeof value === 'number') return;
    if (value instanceof XsDouble) seen.double = true;
    else if (value instanceof XsFloat) seen.float = true;
    else if (atomicTypeOf(value).primitive === xs.string) seen.string = true;
  });
  if (isNumeric(best)) {
    if (seen.double) return new XsDouble(toDouble(best));
    return seen.float ? new XsFloat(toFloat(best)) : best;
  }
  return best !== undefined && seen.string && atomicTypeOf(best) === xs.anyURI
    ? String(best)
    : best;
}

function unordered(left: Atomic, right: Atomic): XyliteError {
  const message =
    left === right
      ? `Values of xs:${atomicTypeOf(left).name} have no order.`
      : `Cannot compare ${describeValue(left)} with ${describeValue(right)}.`;
  return new XyliteError('FORG0006', message);
}

export const aggregateFunctions: Builtin[] = [
  builtin('fn:sum($arg as item()*) as xs:anyAtomicType', (arg) => total(arg).sum ?? 0),
  builtin(
    'fn:sum($arg as item()*, $zero as xs:anyAtomicType?) as xs:anyAtomicType?',
    (arg, zero) => total(arg).sum ?? zero,
  ),
  builtin('fn:avg($arg as item()*) as xs:anyAtomicType?', (arg) => {
    const { sum, count } = total(arg);
    return sum === undefined ? undefined : calculate('div', sum, count);
  }),
  contextual(
    'fn:max($arg as item()*, $collation? as xs:string) as xs:anyAtomicType?',
    (call, arg, uri) => extreme(arg, 1, collationOf(call, uri)),
  ),
  contextual(
    'fn:min($arg as item()*, $collation? as xs:string) as xs:anyAtomicType?',
    (call, arg, uri) => extreme(arg, -1, collationOf(call, uri)),
  ),
];
