import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { XArray } from '../../xdm/array.js';
import type { Integer } from '../../xdm/atomic/atomic.js';
import type { FunctionItem } from '../../xdm/function-item.js';
import { LEAF_LENGTH } from '../../xdm/rope.js';
import { checkLength } from '../../xdm/size-limits.js';
import type { Item, Sequence } from '../../xdm/sequence.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { collationOf } from '../common/collation-argument.js';
import { sortValues } from '../common/sorting.js';
import { forEachNestedItem } from '../common/nested-items.js';

function subarray(array: XArray, start: Integer, length: Integer | undefined): XArray {
  const from = array.indexOf(start, array.length + 1);
  if (length === undefined) return array.slice(from, array.length);
  if (length < 0) throw new XyliteError('FOAY0002', `The length ${length} is negative.`);
  const to = from + Number(length);
  if (to <= array.length) return array.slice(from, to);
  throw new XyliteError(
    'FOAY0001',
    `An array of ${array.length} members has no ${length} from position ${start} on.`,
  );
}

function remove(array: XArray, positions: readonly Integer[]): XArray {
  const indexes = positions.map((position) => array.indexOf(position));
  if (indexes.length === 1 && array.length <= LEAF_LENGTH) {
    const members = array.copyOfMembers();
    members.splice(indexes[0], 1);
    return new XArray(members);
  }
  const parts: XArray[] = [];
  let next = 0;
  for (const index of indexes.sort((left, right) => left - right)) {
    if (index > next) parts.push(array.slice(next, index));
    next = index + 1;
  }
  parts.push(array.slice(next, array.length));
  return join(parts);
}

function insertBefore(array: XArray, position: Integer, member: Sequence): XArray {
  const index = array.indexOf(position, array.length + 1);
  if (array.length > LEAF_LENGTH)
    return array.slice(0, index).append(member).concat(array.slice(index, array.length));
  const members = array.copyOfMembers();
  members.splice(index, 0, member);
  return new XArray(members);
}

function join(arrays: readonly XArray[]): XArray {
  let joined = new XArray([]);
  for (const array of arrays) {
    tick();
    joined = joined.concat(array);
  }
  return joined;
}

function flatten(input: Sequence): Item[] {
  const items: Item[] = [];
  forEachNestedItem(input, (item) => checkLength(items.push(item)));
  return items;
}

function invoke(action: FunctionItem, args: Sequence[]): Sequence {
  tick();
  return action.call(args);
}

function forEachPair(left: XArray, right: XArray, action: FunctionItem): XArray {
  const paired = left.slice(0, Math.min(left.length, right.length)).members();
  return new XArray(paired.map((member, index) => invoke(action, [member, right.at(index)])));
}

export const arrayFunctions: Builtin[] = [
  builtin('array:size($array as array(*)) as xs:integer', (array) => array.length),
  builtin('array:get($array as array(*), $position as xs:integer) as item()*', (array, position) =>
    array.get(position),
  ),
  builtin(
    'array:put($array as array(*), $position as xs:integer, $member as item()*) as array(*)',
    (array, position, member) => array.with(array.indexOf(position), member),
  ),
  builtin('array:append($array as array(*), $appendage as item()*) as array(*)', (array, member) =>
    array.append(member),
  ),
  builtin(
    'array:subarray($array as array(*), $start as xs:integer, $length? as xs:integer) as array(*)',
    subarray,
  ),
  builtin('array:remove($array as array(*), $positions as xs:integer*) as array(*)', remove),
  builtin(
    'array:insert-before($array as array(*), $position as xs:integer, $member as item()*) as array(*)',
    insertBefore,
  ),
  builtin('array:head($array as array(*)) as item()*', (array) => array.get(1)),
  builtin('array:tail($array as array(*)) as array(*)', (array) =>
    array.slice(array.indexOf(1) + 1, array.length),
  ),
  builtin('array:reverse($array as array(*)) as array(*)', (array) => {
    tick(array.length);
    return new XArray(array.copyOfMembers().reverse());
  }),
  builtin('array:join($arrays as array(*)*) as array(*)', join),
  builtin(
    'array:for-each($array as array(*), $action as function(item()*) as item()*) as array(*)',
    (array, action) => new XArray(array.members().map((member) => invoke(action, [member]))),
  ),
  builtin(
    'array:filter($array as array(*), $function as function(item()*) as xs:boolean) as array(*)',
    (array, predicate) =>
      new XArray(array.members().filter((member) => invoke(predicate, [member]) === true)),
  ),
  builtin(
    'array:fold-left($array as array(*), $zero as item()*, $function as function(item()*, item()*) as item()*) as item()*',
    (array, zero, combine) =>
      array.members().reduce((result, member) => invoke(combine, [result, member]), zero),
  ),
  builtin(
    'array:fold-right($array as array(*), $zero as item()*, $function as function(item()*, item()*) as item()*) as item()*',
    (array, zero, combine) =>
      array.members().reduceRight((result, member) => invoke(combine, [member, result]), zero),
  ),
  builtin(
    'array:for-each-pair($array1 as array(*), $array2 as array(*), $function as function(item()*, item()*) as item()*) as array(*)',
    forEachPair,
  ),
  contextual(
    'array:sort($array as array(*), $collation? as xs:string?, $key? as function(item()*) as xs:anyAtomicType*) as array(*)',
    (call, array, uri, key) => new XArray(sortValues(array.members(), collationOf(call, uri), key)),
  ),
  builtin('array:flatten($input as item()*) as item()*', flatten),
];
