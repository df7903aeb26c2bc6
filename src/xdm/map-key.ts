import { QName, TypedInteger, TypedString, Untyped, type Atomic } from './atomic/atomic.js';
import type { BoxedAtomic } from './atomic/atomic.js';
import { cast } from './atomic/cast.js';
import { XsDouble, XsFloat } from './atomic/numeric.js';
import { xs } from './atomic/types.js';

/** Stands for a map key: two are `===` exactly when `op:same-key` holds for their keys. */
export type LookupKey = string | number | boolean;

/** No XQuery string holds U+0000, so a key marked with it equals no string. */
const MARK = '\0';
/** As many fraction digits as `toFixed` gives. */
const MOST_DIGITS = 100;

export function lookupKey(key: Atomic): LookupKey {
  if (typeof key === 'object') return boxedKey(key);
  return typeof key === 'bigint' ? decimalKey(String(key)) : key;
}

function boxedKey(key: BoxedAtomic): LookupKey {
  if (key instanceof Untyped || key instanceof TypedString) return key.value;
  if (key instanceof TypedInteger) return lookupKey(key.value);
  if (key instanceof XsDouble || key instanceof XsFloat) {
    return Number.isNaN(key.value) ? `${MARK}NaN` : key.value;
  }
  const type = key.type.primitive;
  if (type === xs.decimal) return decimalKey(String(key));
  return `${MARK}${type.name} ${canonicalText(key)}`;
}

/** A decimal is the same key as a double only if they are exactly equal, which 0.1 and 1e-1 are not. */
function decimalKey(digits: string): LookupKey {
  const double = Number(digits);
  if (!Number.isFinite(double)) return MARK + digits;
  const exactly = Number.isInteger(double)
    ? String(BigInt(double))
    : double.toFixed(MOST_DIGITS).replace(/0+$/, '');
  return exactly === digits ? double : MARK + digits;
}

function canonicalText(key: BoxedAtomic): string {
  if (key instanceof QName) return key.expanded;
  return String(key.type.primitive === xs.duration ? cast(key, xs.duration) : key);
}
