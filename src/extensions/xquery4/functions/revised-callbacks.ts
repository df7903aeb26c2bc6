/** The higher-order functions of 3.1, with a position for their callbacks. */
import {
  builtin,
  checkLength,
  contextual,
  itemAt,
  lengthOf,
  tick,
  toArray,
  XArray,
  type Builtin,
  type FunctionItem,
  type Sequence,
} from '../../../interface/index.js';
import { positionsWhere } from './callbacks.js';
import { joined } from './maps-and-arrays.js';
import { standard } from './standard.js';

function each(
  action: FunctionItem,
  count: number,
  argsAt: (index: number) => Sequence[],
): Sequence[] {
  checkLength(count);
  return Array.from({ length: count }, (_, index) => {
    tick();
    const args = argsAt(index);
    return args.length === 1
      ? action.callTwo(args[0], index + 1)
      : action.call([...args, index + 1]);
  });
}

function fold(
  values: readonly Sequence[],
  init: Sequence,
  action: FunctionItem,
  fromLeft: boolean,
): Sequence {
  let result = init;
  for (let step = 0; step < values.length; step++) {
    tick();
    const index = fromLeft ? step : values.length - 1 - step;
    result = action.call(
      fromLeft ? [result, values[index], index + 1] : [values[index], result, index + 1],
    );
  }
  return result;
}

const filtered = <Value extends Sequence>(
  values: readonly Value[],
  predicate: FunctionItem,
): Value[] => positionsWhere(values, predicate).map((position) => values[position - 1]);

export const revisedCallbackFunctions = (): Builtin[] => [
  builtin(
    'fn:for-each($input as item()*, $action as function(item(), xs:integer) as item()*) as item()*',
    (input, action) => joined(each(action, lengthOf(input), (index) => [itemAt(input, index)])),
  ),
  builtin(
    'fn:filter($input as item()*, $predicate as function(item(), xs:integer) as xs:boolean?) as item()*',
    (input, predicate) => filtered(toArray(input), predicate),
  ),
  builtin(
    'fn:for-each-pair($input1 as item()*, $input2 as item()*, $action as function(item(), item(), xs:integer) as item()*) as item()*',
    (left, right, action) =>
      joined(
        each(action, Math.min(lengthOf(left), lengthOf(right)), (index) => [
          itemAt(left, index),
          itemAt(right, index),
        ]),
      ),
  ),
  builtin(
    'fn:fold-left($input as item()*, $init as item()*, $action as function(item()*, item(), xs:integer) as item()*) as item()*',
    (input, init, action) => fold(toArray(input), init, action, true),
  ),
  builtin(
    'fn:fold-right($input as item()*, $init as item()*, $action as function(item(), item()*, xs:integer) as item()*) as item()*',
    (input, init, action) => fold(toArray(input), init, action, false),
  ),
  builtin(
    'map:for-each($map as map(*), $action as function(xs:anyAtomicType, item()*, xs:integer) as item()*) as item()*',
    (map, action) => {
      const [keys, values] = [map.keys(), map.values()];
      return joined(each(action, map.size, (index) => [keys[index], values[index]]));
    },
  ),
  builtin(
    'array:for-each($array as array(*), $action as function(item()*, xs:integer) as item()*) as array(*)',
    (array, action) => new XArray(each(action, array.length, (index) => [array.at(index)])),
  ),
  builtin(
    'array:filter($array as array(*), $predicate as function(item()*, xs:integer) as xs:boolean?) as array(*)',
    (array, predicate) => new XArray(filtered(array.members(), predicate)),
  ),
  builtin(
    'array:for-each-pair($array1 as array(*), $array2 as array(*), $action as function(item()*, item()*, xs:integer) as item()*) as array(*)',
    (left, right, action) =>
      new XArray(
        each(action, Math.min(left.length, right.length), (index) => [
          left.at(index),
          right.at(index),
        ]),
      ),
  ),
  builtin(
    'array:fold-left($array as array(*), $init as item()*, $action as function(item()*, item()*, xs:integer) as item()*) as item()*',
    (array, init, action) => fold(array.members(), init, action, true),
  ),
  builtin(
    'array:fold-right($array as array(*), $init as item()*, $action as function(item()*, item()*, xs:integer) as item()*) as item()*',
    (array, init, action) => fold(array.members(), init, action, false),
  ),
  contextual(
    'fn:apply($function as function(*), $arguments as array(*)) as item()*',
    (call, target, args) =>
      standard('fn:apply', call, target, args.slice(0, Math.min(target.arity, args.length))),
  ),
];
