import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import type { XArray } from '../../xdm/array.js';
import { describeValue } from '../../xdm/atomize.js';
import type { FunctionItem } from '../../xdm/function-item.js';
import { appendItems, itemAt, lengthOf, toArray } from '../../xdm/sequence.js';
import type { Item, Sequence } from '../../xdm/sequence.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { collationOf } from '../common/collation-argument.js';
import { sortValues } from '../common/sorting.js';

function forEach(items: Sequence, action: FunctionItem): Item[] {
  const results: Item[] = [];
  const length = lengthOf(items);
  for (let index = 0; index < length; index++) {
    tick();
    appendItems(results, action.callOne(itemAt(items, index)));
  }
  return results;
}

function filter(items: Sequence, predicate: FunctionItem): Item[] {
  const kept: Item[] = [];
  const length = lengthOf(items);
  for (let index = 0; index < length; index++) {
    tick();
    const item = itemAt(items, index);
    if (predicate.callOne(item) === true) appendItems(kept, item);
  }
  return kept;
}

export function foldLeft(items: Sequence, zero: Sequence, combine: FunctionItem): Sequence {
  let result = zero;
  const length = lengthOf(items);
  for (let index = 0; index < length; index++) {
    tick();
    result = combine.callTwo(result, itemAt(items, index));
  }
  return result;
}

function foldRight(items: Sequence, zero: Sequence, combine: FunctionItem): Sequence {
  let result = zero;
  for (let index = lengthOf(items) - 1; index >= 0; index--) {
    tick();
    result = combine.callTwo(itemAt(items, index), result);
  }
  return result;
}

function forEachPair(left: Sequence, right: Sequence, action: FunctionItem): Item[] {
  const results: Item[] = [];
  const length = Math.min(lengthOf(left), lengthOf(right));
  for (let index = 0; index < length; index++) {
    tick();
    appendItems(results, action.callTwo(itemAt(left, index), itemAt(right, index)));
  }
  return results;
}

function apply(target: FunctionItem, args: XArray): Sequence {
  if (target.arity !== args.length) {
    throw new XyliteError(
      'FOAP0001',
      `The array has ${args.length} members, but ${describeValue(target)} takes ${target.arity} arguments.`,
    );
  }
  if (target.updating) {
    throw new XyliteError(
      'XUDY0038',
      'fn:apply cannot call an updating function: use update:apply.',
    );
  }
  return target.call(args.copyOfMembers());
}

export const higherOrderFunctions: Builtin[] = [
  builtin('fn:function-name($func as function(*)) as xs:QName?', (target) => target.name),
  builtin('fn:function-arity($func as function(*)) as xs:integer', (target) => target.arity),
  builtin(
    'fn:for-each($seq as item()*, $action as function(item()) as item()*) as item()*',
    forEach,
  ),
  builtin('fn:filter($seq as item()*, $f as function(item()) as xs:boolean) as item()*', filter),
  builtin(
    'fn:fold-left($seq as item()*, $zero as item()*, $f as function(item()*, item()) as item()*) as item()*',
    foldLeft,
  ),
  builtin(
    'fn:fold-right($seq as item()*, $zero as item()*, $f as function(item(), item()*) as item()*) as item()*',
    foldRight,
  ),
  builtin(
    'fn:for-each-pair($seq1 as item()*, $seq2 as item()*, $action as function(item(), item()) as item()*) as item()*',
    forEachPair,
  ),
  contextual(
    'fn:sort($input as item()*, $collation? as xs:string?, $key? as function(item()) as xs:anyAtomicType*) as item()*',
    (call, items, uri, key) => sortValues(toArray(items), collationOf(call, uri), key),
  ),
  builtin('fn:apply($function as function(*), $array as array(*)) as item()*', apply),
];
