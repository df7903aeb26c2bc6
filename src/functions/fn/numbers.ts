import { TypedInteger, Untyped, type Atomic, type Integer } from '../../xdm/atomic/atomic.js';
import { textOf } from '../../xdm/atomic/compare.js';
import { Decimal } from '../../xdm/atomic/decimal.js';
import { absInteger, POWERS_OF_TEN } from '../../xdm/atomic/integer.js';
import {
  isFloating,
  isNumeric,
  toDecimal,
  toDouble,
  tryParseDouble,
  XsDouble,
  XsFloat,
  type Numeric,
} from '../../xdm/atomic/numeric.js';
import type { Rounding } from '../../xdm/atomic/rounding.js';
import { xs } from '../../xdm/atomic/types.js';
import { builtin, type Builtin } from '../../xquery/plan/builtin.js';

/** What `fn:number` gives. */
export function numberOf(value: Atomic | undefined): number {
  if (value === undefined) return NaN;
  if (value instanceof Untyped) return tryParseDouble(value.value) ?? NaN;
  if (isNumeric(value)) return toDouble(value);
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'object' && value.type === xs.anyURI) return NaN;
  return tryParseDouble(textOf(value) ?? '') ?? NaN;
}

function withValue(like: XsDouble | XsFloat, value: number): Numeric {
  return like instanceof XsFloat ? new XsFloat(value) : new XsDouble(value);
}

function abs(value: Numeric | undefined): Numeric | undefined {
  if (value === undefined) return undefined;
  if (isFloating(value)) return withValue(value, Math.abs(value.value));
  if (value instanceof Decimal) return value.abs();
  return absInteger(value instanceof TypedInteger ? value.value : value);
}

function round(
  value: Numeric | undefined,
  rounding: Rounding,
  precision: Integer = 0,
): Numeric | undefined {
  const places = Number(precision);
  if (value === undefined || (typeof value !== 'object' && places >= 0)) return value;
  if (isFloating(value)) return withValue(value, roundDouble(value.value, rounding, places));
  const rounded = roundDecimal(toDecimal(value), rounding, places);
  return value instanceof Decimal ? rounded : rounded.unscaled;
}

function roundDecimal(value: Decimal, rounding: Rounding, places: number): Decimal {
  // Far to the left of the first digit the result is zero, and needs no huge power of ten.
  if (places < 0 && -places > value.magnitude + 1) return Decimal.ZERO;
  return value.round(places, rounding);
}

function roundDouble(value: number, rounding: Rounding, places: number): number {
  if (rounding === 'floor') return Math.floor(value);
  if (rounding === 'ceiling') return Math.ceil(value);
  if (rounding === 'half-ceiling' && places === 0) return Math.round(value);
  if (value === 0 || !Number.isFinite(value)) return value;
  if (places >= 0 && places < POWERS_OF_TEN.length) {
    const scaled = value * POWERS_OF_TEN[places];
    const nearest = Math.round(scaled);
    // Well away from a tie, the error of the multiplication cannot change the outcome.
    if (Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499) {
      return nearest / POWERS_OF_TEN[places];
    }
  }
  // A zero keeps the argument's sign.
  return roundDecimal(Decimal.exactly(value), rounding, places).toNumber() || value * 0;
}

export const numberFunctions: Builtin[] = [
  builtin('fn:number($arg as xs:anyAtomicType?) as xs:double', numberOf, { contextDefault: true }),
  builtin('fn:abs($arg as xs:numeric?) as xs:numeric?', abs),
  builtin('fn:ceiling($arg as xs:numeric?) as xs:numeric?', (arg) => round(arg, 'ceiling')),
  builtin('fn:floor($arg as xs:numeric?) as xs:numeric?', (arg) => round(arg, 'floor')),
  builtin(
    'fn:round($arg as xs:numeric?, $precision? as xs:integer) as xs:numeric?',
    (arg, precision) => round(arg, 'half-ceiling', precision),
  ),
  builtin(
    'fn:round-half-to-even($arg as xs:numeric?, $precision? as xs:integer) as xs:numeric?',
    (arg, precision) => round(arg, 'half-even', precision),
  ),
];
