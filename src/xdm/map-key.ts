import { QName, TypedInteger, TypedString, Untyped, type Atomic } from './atomic/atomic.js';
import type { BoxedAtomic } from './atomic/atomic.js';
import { DateTime } from './atomic/date-time.js';
import { Decimal } from './atomic/decimal.js';
import { Duration } from './atomic/duration.js';
import { XsDouble, XsFloat } from './atomic/numeric.js';

/** Stands for a map key: two are `===` exactly when `op:same-key` holds for their keys. */
export type LookupKey = string | number | boolean;

/** No XQuery string holds U+0000, so a key marked with it equals no string. */
const MARK = '\0';

export function lookupKey(key: Atomic): LookupKey {
  if (typeof key === 'object') return boxedKey(key);
  return typeof key === 'bigint' ? decimalKey(Decimal.of(key)) : key;
}

function boxedKey(key: BoxedAtomic): LookupKey {
  if (key instanceof Untyped || key instanceof TypedString) return key.value;
  if (key instanceof TypedInteger) return lookupKey(key.value);
  if (key instanceof XsDouble || key instanceof XsFloat) {
    return Number.isNaN(key.value) ? `${MARK}NaN` : key.value;
  }
  if (key instanceof Decimal) return decimalKey(key);
  return `${MARK}${key.type.primitive.name} ${canonicalText(key)}`;
}

/** A decimal is the same key as a double only if they are exactly equal: 0.1 and 1e-1 are not. */
function decimalKey(decimal: Decimal): LookupKey {
  const digits = String(decimal);
  const double = Number(digits);
  const isExact = Number.isFinite(double) && Decimal.exactly(double).compare(decimal) === 0;
  return isExact ? double : MARK + digits;
}

function canonicalText(key: BoxedAtomic): string {
  if (key instanceof QName) return key.expanded;
  if (key instanceof Duration) return `${key.months} ${key.seconds}`;
  if (!(key instanceof DateTime) || key.timezone === undefined) return String(key);
  return `at ${key.epochMinutes} ${key.second}`;
}
