/** Sorting and extremes, in the order of 4.0's `fn:compare`, which every type has. */
import {
  atomize,
  Binary,
  builtin,
  cast,
  collationOf,
  compareCodepoints,
  compareForOrder,
  compareValues,
  contextual,
  DateTime,
  Decimal,
  Duration,
  isFloating,
  isNaNValue,
  isNumeric,
  mergeOrder,
  QName,
  readType,
  sameValue,
  satisfies,
  sequenceOf,
  stringValueOf,
  tick,
  toArray,
  toDouble,
  toShortestDecimal,
  Untyped,
  XArray,
  XMap,
  xs,
  type Atomic,
  type Builtin,
  type Call,
  type Collation,
  type Comparison,
  type FunctionItem,
  type Item,
  type Numeric,
  type Sequence,
} from '../../../interface/index.js';
import { coerce, coercingThroughout } from '../types/coercion.js';
import { ARRAY_SORT_KEY_RECORD, asRecord, SORT_KEY_RECORD } from '../types/standard-records.js';

export function compareByDrafts(left: Atomic, right: Atomic, collation: Collation): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  if (left instanceof Binary && right instanceof Binary) return left.compare(right);
  if (left instanceof Duration && right instanceof Duration) {
    return left.months - right.months || left.seconds.compare(right.seconds);
  }
  if (left instanceof QName && right instanceof QName) {
    return compareCodepoints(left.uri, right.uri) || compareCodepoints(left.local, right.local);
  }
  if (left instanceof DateTime && right instanceof DateTime && left.type === right.type)
    return left.compare(right);
  const order = compareForOrder(left, right, collation);
  return order === 0 && isNumeric(left) && isNumeric(right) ? compareExactly(left, right) : order;
}

/** What the operators do under 4.0. */
export function satisfiesByDrafts(
  operator: Comparison,
  left: Atomic,
  right: Atomic,
  collation: Collation,
): boolean {
  if (isNaNValue(left) || isNaNValue(right)) return compareValues(operator, left, right, collation);
  return satisfies(operator, compareByDrafts(left, right, collation));
}

/** As `sameValue`, but numbers are compared exactly, and binaries whatever their type. */
export function sameByDrafts(left: Atomic, right: Atomic, collation: Collation): boolean {
  if (left instanceof Binary && right instanceof Binary) return left.compare(right) === 0;
  if (!sameValue(left, right, collation)) return false;
  return !isNumeric(left) || !isNumeric(right) || compareExactly(left, right) === 0;
}

/** A stand-in that 3.1 finds equal to another exactly if 4.0 finds the two values equal. */
export function equalityKey(value: Atomic): Atomic {
  if (value instanceof Binary) return new Binary(xs.hexBinary, value.bytes);
  if (!isFloating(value) || !Number.isFinite(value.value)) return value;
  return Number.isSafeInteger(value.value) ? value.value + 0 : Decimal.exactly(value.value);
}

/** Tells apart a decimal and the double nearest to it. */
function compareExactly(left: Numeric, right: Numeric): number {
  if (isFloating(left) === isFloating(right) || !Number.isFinite(toDouble(left))) return 0;
  const exact = (value: Numeric): Decimal =>
    isFloating(value) ? Decimal.exactly(value.value) : toShortestDecimal(value);
  return exact(left).compare(exact(right));
}

type Key = readonly Atomic[];

function compareKeys(left: Key, right: Key, collation: Collation): number {
  for (let index = 0; index < left.length && index < right.length; index++) {
    const order = compareByDrafts(left[index], right[index], collation);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

function keysOf(values: readonly Sequence[], key: FunctionItem | undefined): Key[] {
  return values.map((value) => {
    tick();
    return atomize(key ? key.callOne(value) : value);
  });
}

/** Stable. A later comparison decides only where the earlier ones find no difference. */
function sorted<Value>(
  values: readonly Value[],
  comparisons: readonly ((left: number, right: number) => number)[],
): Value[] {
  const comesAfter = (left: number, right: number): boolean => {
    for (const compare of comparisons) {
      const order = compare(left, right);
      if (order !== 0) return order > 0;
    }
    return false;
  };
  return mergeOrder(values.length, comesAfter).map((index) => values[index]);
}

export function sortByKey<Value extends Sequence>(
  values: readonly Value[],
  key: FunctionItem | undefined,
  collation: Collation,
): Value[] {
  const keys = keysOf(values, key);
  return sorted(values, [(left, right) => compareKeys(keys[left], keys[right], collation)]);
}

function sortBy<Value extends Sequence>(
  call: Call,
  values: readonly Value[],
  given: readonly XMap[],
): Value[] {
  const comparisons = (given.length > 0 ? given : [XMap.EMPTY]).map((map) => {
    const [key, uri, order] = asRecord(SORT_KEY_RECORD, map, 'A sort key').values();
    const collation = collationOf(call, uri === undefined ? undefined : stringValueOf(uri as Item));
    const keys = keysOf(values, key as FunctionItem | undefined);
    const direction = order !== undefined && stringValueOf(order as Item) === 'descending' ? -1 : 1;
    return (left: number, right: number) =>
      direction * compareKeys(keys[left], keys[right], collation);
  });
  return sorted(values, comparisons);
}

function sortWith<Value extends Sequence>(
  values: readonly Value[],
  given: readonly FunctionItem[],
): Value[] {
  const type = coercingThroughout(readType('(function(item()*, item()*) as xs:integer)+'));
  const comparators = toArray(coerce(sequenceOf(given), type, 'A comparator')) as FunctionItem[];
  const comparisons = comparators.map(
    (comparator) => (left: number, right: number) =>
      toDouble(comparator.callTwo(values[left], values[right]) as Numeric),
  );
  return sorted(values, comparisons);
}

function extremes(name: string, direction: number): Builtin {
  return contextual(
    `fn:${name}($input as item()*, $collation? as xs:string?, $key? as function(item()) as xs:anyAtomicType*) as item()*` as const,
    (call, input, uri, key) => {
      const items = toArray(input);
      const collation = collationOf(call, uri);
      const keys = keysOf(items, key).map((each) =>
        each.map((value) => (value instanceof Untyped ? cast(value, xs.double) : value)),
      );
      let best: number[] = [];
      keys.forEach((each, index) => {
        const order = index === 0 ? 1 : direction * compareKeys(each, keys[best[0]], collation);
        if (order > 0) best = [index];
        else if (order === 0) best.push(index);
      });
      return best.map((index) => items[index]);
    },
  );
}

export const orderFunctions: Builtin[] = [
  extremes('highest', 1),
  extremes('lowest', -1),
  contextual('fn:sort-by($input as item()*, $keys as map(*)*) as item()*', (call, input, keys) =>
    sortBy(call, toArray(input), keys),
  ),
  contextual(
    'array:sort-by($array as array(*), $keys as map(*)*) as array(*)',
    (call, array, keys) => new XArray(sortBy(call, array.members(), keys)),
  ),
  builtin(
    'fn:sort-with($input as item()*, $comparators as function(*)+) as item()*',
    (input, comparators) => sortWith(toArray(input), comparators),
  ),
  builtin(
    'array:sort-with($array as array(*), $comparators as function(*)+) as array(*)',
    (array, comparators) => new XArray(sortWith(array.members(), comparators)),
  ),
  builtin(
    'fn:sort-key-record($key? as function(*)?, $collation? as xs:string?, $order? as xs:string?) as map(*)',
    (...fields) => asRecord(SORT_KEY_RECORD, fields, 'The record'),
  ),
  builtin(
    'fn:array-sort-key-record($key? as function(*)?, $collation? as xs:string?, $order? as xs:string?) as map(*)',
    (...fields) => asRecord(ARRAY_SORT_KEY_RECORD, fields, 'The record'),
  ),
];
