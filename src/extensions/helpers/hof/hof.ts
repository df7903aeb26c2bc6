import {
  appendItems,
  builtin,
  collationOf,
  contextual,
  firstItem,
  foldLeft,
  itemAt,
  lengthOf,
  mergeOrder,
  sliceOf,
  sortValues,
  tick,
  toArray,
  type Builtin,
  type FunctionItem,
  type Integer,
  type Item,
  type Sequence,
} from '../../../interface/index.js';

function until(isDone: FunctionItem, step: FunctionItem, start: Sequence): Sequence {
  let value = start;
  while (isDone.callOne(value) !== true) {
    tick();
    value = step.callOne(value);
  }
  return value;
}

function scanLeft(items: Sequence, zero: Sequence, combine: FunctionItem): Item[] {
  const results = [...toArray(zero)];
  let result = zero;
  for (let index = 0; index < lengthOf(items); index++) {
    tick();
    result = combine.callTwo(result, itemAt(items, index));
    appendItems(results, result);
  }
  return results;
}

/** How many items at the start satisfy the predicate. */
function leadingCount(items: Sequence, predicate: FunctionItem): number {
  const length = lengthOf(items);
  let count = 0;
  for (; count < length && predicate.callOne(itemAt(items, count)) === true; count++) tick();
  return count;
}

function sortWith(items: Sequence, isLess: FunctionItem): Item[] {
  const values = toArray(items);
  const comesAfter = (left: number, right: number): boolean =>
    isLess.callTwo(values[right], values[left]) === true;
  return mergeOrder(values.length, comesAfter).map((index) => values[index]);
}

function greatestFirst(ascending: readonly Item[], count: Integer): Item[] {
  return count > 0 ? ascending.slice(-Number(count)).reverse() : [];
}

export const hofFunctions: Builtin[] = [
  builtin('hof:id($value as item()*) as item()*', (value) => value),
  builtin('hof:const($value as item()*, $ignored as item()*) as item()*', (value) => value),
  builtin(
    'hof:until($predicate as function(item()*) as xs:boolean, $step as function(item()*) as item()*, $start as item()*) as item()*',
    until,
  ),
  builtin(
    'hof:fold-left1($items as item()+, $combine as function(item()*, item()) as item()*) as item()*',
    (items, combine) => foldLeft(sliceOf(items, 1), firstItem(items), combine),
  ),
  builtin(
    'hof:scan-left($items as item()*, $zero as item()*, $combine as function(item()*, item()) as item()*) as item()*',
    scanLeft,
  ),
  builtin(
    'hof:take-while($items as item()*, $predicate as function(item()) as xs:boolean) as item()*',
    (items, predicate) => sliceOf(items, 0, leadingCount(items, predicate)),
  ),
  builtin(
    'hof:drop-while($items as item()*, $predicate as function(item()) as xs:boolean) as item()*',
    (items, predicate) => sliceOf(items, leadingCount(items, predicate)),
  ),
  builtin(
    'hof:sort-with($items as item()*, $less as function(item(), item()) as xs:boolean) as item()*',
    sortWith,
  ),
  contextual(
    'hof:top-k-by($items as item()*, $key as function(item()) as item(), $k as xs:integer) as item()*',
    (call, items, key, count) =>
      greatestFirst(sortValues(toArray(items), collationOf(call, undefined), key), count),
  ),
  builtin(
    'hof:top-k-with($items as item()*, $less as function(item(), item()) as xs:boolean, $k as xs:integer) as item()*',
    (items, isLess, count) => greatestFirst(sortWith(items, isLess), count),
  ),
];
