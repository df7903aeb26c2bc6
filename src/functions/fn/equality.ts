import { tick } from '../../errors/watchdog.js';
import type { Atomic } from '../../xdm/atomic/atomic.js';
import { CODEPOINT } from '../../xdm/atomic/collation.js';
import { sameValue } from '../../xdm/atomic/compare.js';
import { DistinctValues } from '../../xdm/atomic/distinct.js';
import { isNaNValue } from '../../xdm/atomic/numeric.js';
import { deepEqual } from '../../xdm/deep-equal.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { collationOf } from '../common/collation-argument.js';

function distinctValues(call: Call, values: readonly Atomic[], uri?: string): Atomic[] {
  const seen = new DistinctValues(collationOf(call, uri));
  const distinct: Atomic[] = [];
  for (const value of values) {
    tick();
    if (seen.idOf(value) === distinct.length) distinct.push(value);
  }
  return distinct;
}

const LEAST_HASHED = 32;
const SCANS_BEFORE_HASHING = 4;

/** For the long lists that have been searched, how often; or where each of their values is. */
const searchedLists = new WeakMap<readonly Atomic[], number | Map<Atomic, number[]>>();

const isPlainKey = (value: Atomic): boolean =>
  typeof value === 'string' || typeof value === 'number';

/** Hashes a list of strings or integers that a loop searches again and again. */
function positionsByValue(values: readonly Atomic[]): Map<Atomic, number[]> | undefined {
  if (values.length < LEAST_HASHED) return undefined;
  const seen = searchedLists.get(values) ?? 0;
  if (typeof seen !== 'number') return seen;
  if (seen !== SCANS_BEFORE_HASHING || !values.every(isPlainKey)) {
    searchedLists.set(values, seen + 1);
    return undefined;
  }
  const positions = new Map<Atomic, number[]>();
  values.forEach((value, index) => {
    tick();
    const earlier = positions.get(value);
    if (earlier) earlier.push(index + 1);
    else positions.set(value, [index + 1]);
  });
  searchedLists.set(values, positions);
  return positions;
}

function indexOf(call: Call, values: readonly Atomic[], search: Atomic, uri?: string): number[] {
  const collation = collationOf(call, uri);
  const positions: number[] = [];
  if (isNaNValue(search)) return positions;
  const known = isPlainKey(search) && collation === CODEPOINT && positionsByValue(values);
  if (known) return known.get(search) ?? positions;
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
