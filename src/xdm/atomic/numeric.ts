/** The numeric types, and promotion between them. */
import { BoxedAtomic, TypedInteger, type Atomic, type Integer } from './atomic.js';
import { Decimal } from './decimal.js';
import { formatDouble, formatFloat, shortestFloat } from './floating-text.js';
import { compareIntegers } from './integer.js';
import { xs, type AtomicType } from './types.js';

export { formatDouble, parseDouble, tryParseDouble } from './floating-text.js';
export { integerOf } from './integer.js';

export class XsDouble extends BoxedAtomic {
  constructor(readonly value: number) {
    super();
  }

  get type(): AtomicType {
    return xs.double;
  }

  toString(): string {
    return formatDouble(this.value);
  }
}

export class XsFloat extends BoxedAtomic {
  readonly value: number;

  /** Rounds `value` to single precision. */
  constructor(value: number) {
    super();
    this.value = Math.fround(value);
  }

  get type(): AtomicType {
    return xs.float;
  }

  toString(): string {
    return formatFloat(this.value);
  }
}

/** An `xs:decimal` or a value of a type derived from it. */
export type Exact = Integer | TypedInteger | Decimal;
export type Numeric = Exact | XsDouble | XsFloat;

export function isNumeric(item: unknown): item is Numeric {
  if (typeof item !== 'object') return typeof item === 'number' || typeof item === 'bigint';
  return (
    item instanceof XsDouble ||
    item instanceof Decimal ||
    item instanceof XsFloat ||
    item instanceof TypedInteger
  );
}

/** Whether a JavaScript number holds the value exactly, and serves for comparing it. */
export function isPlainNumber(item: unknown): item is number | XsDouble {
  return typeof item === 'number' || item instanceof XsDouble;
}

export function isFloating(item: unknown): item is XsDouble | XsFloat {
  return item instanceof XsDouble || item instanceof XsFloat;
}

export function isNaNValue(value: Atomic): boolean {
  return isFloating(value) && Number.isNaN(value.value);
}

export function toDouble(value: Numeric): number {
  if (typeof value === 'number') return value;
  if (value instanceof XsDouble) return value.value;
  if (value instanceof Decimal) return value.toNumber();
  return Number(typeof value === 'bigint' ? value : value.value);
}

export function toFloat(value: Numeric): number {
  const double = toDouble(value);
  return isFloating(value) ? Math.fround(double) : nearestFloat(double, () => toDecimal(value));
}

/** A value rounded to a double may land midway between two floats. Then `exact` decides. */
export function nearestFloat(double: number, exact: () => Decimal): number {
  const float = Math.fround(double);
  const opposite = 2 * double - float;
  if (float === double || !Number.isFinite(float) || Math.fround(opposite) !== opposite)
    return float;
  const side = exact().compare(Decimal.exactly(double));
  return side === Math.sign(opposite - float) ? opposite : float;
}

export function toDecimal(value: Exact): Decimal {
  if (typeof value !== 'object') return Decimal.of(value);
  return value instanceof Decimal ? value : Decimal.of(value.value);
}

/** A finite value as it prints: `2.1e0` gives 2.1, not the binary fraction nearest to that. */
export function toShortestDecimal(value: Numeric): Decimal {
  if (!isFloating(value)) return toDecimal(value);
  return Decimal.fromNumber(value instanceof XsFloat ? shortestFloat(value.value) : value.value);
}

/** Negative, zero or positive after promotion to a common type; NaN if either is NaN. */
export function compareNumerics(left: Numeric, right: Numeric): number {
  if (typeof left !== 'object' && typeof right !== 'object') return compareIntegers(left, right);
  if (left instanceof Decimal && right instanceof Decimal) return left.compare(right);
  if (left instanceof XsDouble || right instanceof XsDouble) {
    return compareDoubles(toDouble(left), toDouble(right));
  }
  if (left instanceof XsFloat || right instanceof XsFloat) {
    return compareDoubles(toFloat(left), toFloat(right));
  }
  return toDecimal(left).compare(toDecimal(right));
}

export function compareDoubles(left: number, right: number): number {
  return left === right ? 0 : left - right;
}
