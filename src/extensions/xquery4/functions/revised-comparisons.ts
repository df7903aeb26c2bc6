/** The functions of 3.1 that compare values, by the rules of version 4.0. */
import {
  atomize,
  cast,
  collationOf,
  contextual,
  isFailure,
  isNaNValue,
  tick,
  toArray,
  Untyped,
  XArray,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
} from '../../../interface/index.js';
import { compareByDrafts, sameByDrafts, sortByKey } from './ordering.js';
import { repetitions } from './sequences.js';

function extreme(name: string, direction: number): Builtin {
  return contextual(
    `fn:${name}($values as item()*, $collation? as xs:string?) as xs:anyAtomicType?` as const,
    (call, input, uri) => {
      const collation = collationOf(call, uri);
      const values = atomize(input).map((value) =>
        value instanceof Untyped ? cast(value, xs.double) : value,
      );
      const better = (best: Atomic, value: Atomic): Atomic =>
        direction * compareByDrafts(value, best, collation) > 0 ? value : best;
      tick(values.length);
      try {
        const best = values.length > 0 ? values.reduce(better) : undefined;
        return values.find(isNaNValue) ?? best;
      } catch (error) {
        throw isFailure(error) ? new XyliteError('FORG0006', error.message) : error;
      }
    },
  );
}

export const revisedComparingFunctions = (): Builtin[] => [
  extreme('max', 1),
  extreme('min', -1),
  contextual(
    'fn:distinct-values($values as xs:anyAtomicType*, $collation? as xs:string?) as xs:anyAtomicType*',
    (call, values, uri) => {
      const earlier = repetitions(call, values, uri);
      return values.filter((_, index) => earlier[index] === 0);
    },
  ),
  contextual(
    'fn:index-of($input as xs:anyAtomicType*, $target as xs:anyAtomicType, $collation? as xs:string?) as xs:integer*',
    (call, values, target, uri) => {
      const collation = collationOf(call, uri);
      const positions: number[] = [];
      tick(values.length);
      values.forEach((value, index) => {
        if (!isNaNValue(value) && sameByDrafts(value, target, collation)) positions.push(index + 1);
      });
      return positions;
    },
  ),
  contextual(
    'fn:sort($input as item()*, $collation? as xs:string?, $key? as function(item()) as xs:anyAtomicType*) as item()*',
    (call, input, uri, key) => sortByKey(toArray(input), key, collationOf(call, uri)),
  ),
  contextual(
    'array:sort($array as array(*), $collation? as xs:string?, $key? as function(item()*) as xs:anyAtomicType*) as array(*)',
    (call, array, uri, key) => new XArray(sortByKey(array.members(), key, collationOf(call, uri))),
  ),
];
