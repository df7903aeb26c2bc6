import { tick } from '../../errors/watchdog.js';
import type { Atomic } from '../../xdm/atomic/atomic.js';
import { CODEPOINT } from '../../xdm/atomic/collation.js';
import { sameValue } from '../../xdm/atomic/compare.js';
import { DistinctValues } from '../../xdm/atomic/distinct.js';
import { isNaNValue } from '../../xdm/atomic/numeric.js';
import { deepEqual } from '../../xdm/deep-equal.js';
import { contextual, type Builtin, type Call } from '../../xquery/builtin.js';
import { collationOf } from './collation-argument.js';

function distinctValues(call: Call, values: readonly Atomic[], uri?: string): Atomic[] {
  const seen = new DistinctValues(collationOf(call, uri));
  const distinct: Atomic[] = [];
  for (const value of values) {
    tick();
    if (seen.idOf(value) === distinct.length) distinct.push(value);
  }
  return distinct;
}

function indexOf(call: Call, values: readonly Atomic[], search: Atomic, uri?: string): number[] {
  const collation = collationOf(call, uri);
  const positions: number[] = [];
  if (isNaNValue(search)) return positions;
  tick(values.length);
  const isPlain = typeof search !== 'object' && collation === CODEPOINT;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const isAlike = isPlain && typeof value === typeof search;
    if (isAlike ? value === search : sameValue(value, search, collation)) positions.push(index + 1);
  }
  return positions;
}

export const equalityFunctions: Builtin[] = [
  contextual(
    'fn:distinct-values($arg as xs:anyAtomicType*, $collation? as xs:string) as xs:anyAtomicType*',
    distinctValues,
  ),
  contextual(
    'fn:index-of($seq as xs:anyAtomicType*, $search as xs:anyAtomicType, $collation? as xs:string) as xs:integer*',
    indexOf,
  ),
  contextual(
    'fn:deep-equal($parameter1 as item()*, $parameter2 as item()*, $collation? as xs:string) as xs:boolean',
    (call, left, right, uri) => deepEqual(left, right, collationOf(call, uri)),
  ),
];
