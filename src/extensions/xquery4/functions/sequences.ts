import {
  appendItems,
  atomicTypeOf,
  Binary,
  builtin,
  checkLength,
  collationOf,
  concatenate,
  contextual,
  DistinctValues,
  isAtomic,
  isMany,
  itemAt,
  KIND_NAMES,
  lengthOf,
  sliceOf,
  tick,
  toArray,
  traceItems,
  XArray,
  XMap,
  XNode,
  XyliteError,
  type Atomic,
  type Builtin,
  type Call,
  type Integer,
  type Item,
  type Sequence,
} from '../../../interface/index.js';
import { equalByDrafts } from './deep-equal.js';
import { equalityKey, sameByDrafts } from './ordering.js';

/** The indexes, from 0, that `fn:slice` and `array:slice` take. Negative bounds count from the end. */
export function sliceIndexes(
  length: number,
  start?: Integer,
  end?: Integer,
  step?: Integer,
): { first: number; count: number; step: number } {
  const isBackwards = Number(step ?? 0) < 0;
  const bound = (given: Integer | undefined, standard: number): number => {
    const position = Number(given ?? 0);
    return position < 0 ? length + position + 1 : position || standard;
  };
  const from = bound(start, isBackwards ? length : 1);
  const to = bound(end, isBackwards ? 1 : length);
  const stride = Number(step ?? 0) || (to >= from ? 1 : -1);
  const outside = stride > 0 ? 1 - from : from - length;
  const first = from + Math.max(Math.ceil(outside / Math.abs(stride)), 0) * stride;
  const last = stride > 0 ? Math.min(to, length) : Math.max(to, 1);
  return {
    first: first - 1,
    count: Math.max(Math.floor((last - first) / stride) + 1, 0),
    step: stride,
  };
}

function slice(input: Sequence, start?: Integer, end?: Integer, stride?: Integer): Sequence {
  const { first, count, step } = sliceIndexes(lengthOf(input), start, end, stride);
  if (step === 1) return sliceOf(input, first, first + count);
  checkLength(count);
  tick(count);
  return Array.from({ length: count }, (_, index) => itemAt(input, first + index * step));
}

/** By doubling, so that the copies share their items. */
function replicate(input: Sequence, count: Integer): Sequence {
  if (count < 0) throw new XyliteError('XPTY0004', `The count ${count} is negative.`);
  if (input === undefined) return undefined;
  checkLength(lengthOf(input) * Number(count));
  let result: Sequence;
  let part: Sequence = input;
  for (let left = Number(count); left > 0; left >>= 1) {
    if (left & 1) result = concatenate(result, part);
    if (left > 1) part = concatenate(part, part);
  }
  return result;
}

function insertSeparator(input: Sequence, separator: Sequence): Item[] {
  const items: Item[] = [];
  for (const item of toArray(input)) {
    tick();
    if (items.length > 0) appendItems(items, separator);
    appendItems(items, item);
  }
  return items;
}

/** For each value, how many equal ones come before it. */
export function repetitions(
  call: Call,
  values: readonly Atomic[],
  uri: string | undefined,
): number[] {
  const distinct = new DistinctValues(collationOf(call, uri));
  const seen: (number | undefined)[] = [];
  return values.map((value) => {
    tick();
    const id = distinct.idOf(equalityKey(value));
    const earlier = seen[id] ?? 0;
    seen[id] = earlier + 1;
    return earlier;
  });
}

/** `starts` gives the first and the last index at which the subsequence may begin. */
function subsequenceTest(name: string, starts: (spare: number) => [number, number]): Builtin {
  return contextual(
    `fn:${name}-subsequence($input as item()*, $subsequence as item()*, $compare? as function(item(), item()) as xs:boolean?) as xs:boolean` as const,
    (call, input, wanted, compare) => {
      const items = toArray(wanted);
      const spare = lengthOf(input) - items.length;
      const collation = collationOf(call, undefined);
      const isSame = (left: Item, right: Item): boolean => {
        tick();
        return compare
          ? compare.callTwo(left, right) === true
          : equalByDrafts(left, right, { collation });
      };
      const [first, last] = starts(spare);
      for (let start = first; spare >= 0 && start <= last; start++) {
        if (items.every((item, index) => isSame(itemAt(input, start + index), item))) return true;
      }
      return false;
    },
  );
}

function typeName(item: Item): string {
  if (isAtomic(item)) return String(atomicTypeOf(item));
  if (item instanceof XNode) return `${KIND_NAMES[item.kind]}()`;
  if (item instanceof XMap) return 'map(*)';
  return item instanceof XArray ? 'array(*)' : 'fn(*)';
}

function typeOfSequence(value: Sequence): string {
  if (value === undefined) return 'empty-sequence()';
  const types = [...new Set(toArray(value).map(typeName))];
  return (types.length > 1 ? `(${types.join('|')})` : types[0]) + (isMany(value) ? '+' : '');
}

export const draftSequenceFunctions: Builtin[] = [
  builtin('fn:identity($input as item()*) as item()*', (input) => input),
  builtin('fn:void($input? as item()*) as empty-sequence()', () => undefined),
  builtin('fn:foot($input as item()*) as item()?', (input) => sliceOf(input, lengthOf(input) - 1)),
  builtin('fn:trunk($input as item()*) as item()*', (input) =>
    sliceOf(input, 0, lengthOf(input) - 1),
  ),
  builtin('fn:items-at($input as item()*, $at as xs:integer*) as item()*', (input, positions) => {
    const length = lengthOf(input);
    return positions
      .filter((at) => at >= 1 && at <= length)
      .map((at) => itemAt(input, Number(at) - 1));
  }),
  builtin(
    'fn:slice($input as item()*, $start? as xs:integer?, $end? as xs:integer?, $step? as xs:integer?) as item()*',
    slice,
  ),
  builtin('fn:replicate($input as item()*, $count as xs:integer) as item()*', replicate),
  builtin(
    'fn:insert-separator($input as item()*, $separator as item()*) as item()*',
    insertSeparator,
    {
      aliases: ['fn:sequence-join', 'fn:intersperse'],
    },
  ),
  contextual(
    'fn:all-equal($values as xs:anyAtomicType*, $collation? as xs:string?) as xs:boolean',
    (call, values, uri) => {
      const collation = collationOf(call, uri);
      tick(values.length);
      return values.every((value) => sameByDrafts(value, values[0], collation));
    },
  ),
  contextual(
    'fn:all-different($values as xs:anyAtomicType*, $collation? as xs:string?) as xs:boolean',
    (call, values, uri) => !repetitions(call, values, uri).includes(1),
  ),
  contextual(
    'fn:duplicate-values($values as xs:anyAtomicType*, $collation? as xs:string?) as xs:anyAtomicType*',
    (call, values, uri) => {
      const earlier = repetitions(call, values, uri);
      return values.filter((_, index) => earlier[index] === 1);
    },
  ),
  builtin(
    'fn:atomic-equal($value1 as xs:anyAtomicType, $value2 as xs:anyAtomicType) as xs:boolean',
    (left, right) =>
      left instanceof Binary && right instanceof Binary
        ? left.compare(right) === 0
        : XMap.of(left, undefined).has(right),
  ),
  subsequenceTest('starts-with', () => [0, 0]),
  subsequenceTest('ends-with', (spare) => [spare, spare]),
  subsequenceTest('contains', (spare) => [0, spare]),
  builtin('fn:type-of($value as item()*) as xs:string', typeOfSequence),
  contextual(
    'fn:message($input as item()*, $label? as xs:string?) as empty-sequence()',
    (call, input, label) => {
      traceItems(call, input, label);
      return undefined;
    },
    { nondeterministic: true },
  ),
];
