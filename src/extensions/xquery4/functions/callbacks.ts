/** Functions that go through a sequence with a callback, which is also given the position. */
import {
  builtin,
  effectiveBooleanValue,
  itemAt,
  lengthOf,
  sliceOf,
  tick,
  toArray,
  XArray,
  type Builtin,
  type FunctionItem,
  type Sequence,
} from '../../../interface/index.js';

/** The first index from `from` on at which the predicate gives `wanted`, or the length. */
function search(
  input: Sequence,
  predicate: FunctionItem | undefined,
  wanted: boolean,
  from = 0,
): number {
  const length = lengthOf(input);
  for (let index = from; index < length; index++) {
    tick();
    const item = itemAt(input, index);
    const holds = predicate
      ? predicate.callTwo(item, index + 1) === true
      : effectiveBooleanValue(item);
    if (holds === wanted) return index;
  }
  return length;
}

/** The positions, from 1, of the values that pass. */
export function positionsWhere(values: readonly Sequence[], predicate: FunctionItem): number[] {
  const positions: number[] = [];
  values.forEach((value, index) => {
    tick();
    if (predicate.callTwo(value, index + 1) === true) positions.push(index + 1);
  });
  return positions;
}

function partition(input: Sequence, splitWhen: FunctionItem): XArray[] {
  const parts: XArray[] = [];
  const items = toArray(input);
  let start = 0;
  for (let index = 1; index <= items.length; index++) {
    tick();
    if (
      index < items.length &&
      splitWhen.call([sliceOf(input, start, index), items[index], index + 1]) !== true
    )
      continue;
    parts.push(new XArray(items.slice(start, index)));
    start = index;
  }
  return parts;
}

function scan(input: Sequence, init: Sequence, action: FunctionItem): XArray[] {
  let result = init;
  const steps = toArray(input).map((item, index) => {
    tick();
    result = action.call([result, item, index + 1]);
    return new XArray([result]);
  });
  return [new XArray([init]), ...steps];
}

export const callbackFunctions: Builtin[] = [
  builtin(
    'fn:some($input as item()*, $predicate? as function(item(), xs:integer) as xs:boolean?) as xs:boolean',
    (input, predicate) => search(input, predicate, true) < lengthOf(input),
  ),
  builtin(
    'fn:every($input as item()*, $predicate? as function(item(), xs:integer) as xs:boolean?) as xs:boolean',
    (input, predicate) => search(input, predicate, false) === lengthOf(input),
  ),
  builtin(
    'fn:index-where($input as item()*, $predicate as function(item(), xs:integer) as xs:boolean?) as xs:integer*',
    (input, predicate) => positionsWhere(toArray(input), predicate),
  ),
  builtin(
    'fn:take-while($input as item()*, $predicate as function(item(), xs:integer) as xs:boolean?) as item()*',
    (input, predicate) => sliceOf(input, 0, search(input, predicate, false)),
  ),
  builtin(
    'fn:subsequence-where($input as item()*, $from? as function(item(), xs:integer) as xs:boolean?, $to? as function(item(), xs:integer) as xs:boolean?) as item()*',
    (input, from, to) => {
      const start = from ? search(input, from, true) : 0;
      return sliceOf(input, start, to && search(input, to, true, start) + 1);
    },
  ),
  builtin(
    'fn:partition($input as item()*, $split-when as function(item()*, item(), xs:integer) as xs:boolean?) as array(*)*',
    partition,
  ),
  builtin(
    'fn:scan($input as item()*, $init as item()*, $action as function(item()*, item(), xs:integer) as item()*) as array(*)*',
    scan,
    { aliases: ['fn:scan-left'] },
  ),
  builtin(
    'fn:while-do($input as item()*, $predicate as function(item()*, xs:integer) as xs:boolean?, $action as function(item()*, xs:integer) as item()*) as item()*',
    (input, predicate, action) => {
      let value = input;
      for (let round = 1; predicate.callTwo(value, round) === true; round++) {
        tick();
        value = action.callTwo(value, round);
      }
      return value;
    },
  ),
  builtin(
    'fn:do-until($input as item()*, $action as function(item()*, xs:integer) as item()*, $predicate as function(item()*, xs:integer) as xs:boolean?) as item()*',
    (input, action, predicate) => {
      for (let value = input, round = 1; ; round++) {
        tick();
        value = action.callTwo(value, round);
        if (predicate.callTwo(value, round) === true) return value;
      }
    },
  ),
];
