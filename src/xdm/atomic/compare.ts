/** Value and general comparisons of single atomic values. */
import { XyliteError } from '../../errors/xylite-error.js';
import { atomicTypeOf, QName, TypedString, Untyped, type Atomic } from './atomic.js';
import { Binary } from './binary.js';
import { cast } from './cast.js';
import type { Collation } from './collation.js';
import { CODEPOINT } from './codepoint-collation.js';
import { DateTime } from './date-time.js';
import { Duration } from './duration.js';
import {
  compareDoubles,
  compareNumerics,
  isNaNValue,
  isNumeric,
  parseDouble,
  toDouble,
} from './numeric.js';
import { xs } from './types.js';

export type Comparison = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

/** The text of a value that compares as a string: a string, a URI or an untyped value. */
export function textOf(value: Atomic): string | undefined {
  if (typeof value === 'string') return value;
  return value instanceof Untyped || value instanceof TypedString ? value.value : undefined;
}

/** Whether an `order` (negative, zero, positive, or NaN for none) satisfies the operator. */
export function satisfies(operator: Comparison, order: number): boolean {
  switch (operator) {
    case 'eq':
      return order === 0;
    case 'ne':
      return order !== 0;
    case 'lt':
      return order < 0;
    case 'le':
      return order <= 0;
    case 'gt':
      return order > 0;
    case 'ge':
      return order >= 0;
  }
}

export function compareValues(
  operator: Comparison,
  left: Atomic,
  right: Atomic,
  collation: Collation,
): boolean {
  const needsOrder = operator !== 'eq' && operator !== 'ne';
  const order = orderOf(left, right, collation, needsOrder);
  if (order === undefined) throw incomparable(left, right);
  return satisfies(operator, order);
}

/** One pair of a general comparison: an untyped value takes the type of the other. */
export function compareGeneral(
  operator: Comparison,
  left: Atomic,
  right: Atomic,
  collation: Collation,
  namespaces?: ReadonlyMap<string, string>,
): boolean {
  if (left instanceof Untyped) {
    if (isNumeric(right)) {
      return satisfies(operator, compareDoubles(parseDouble(left.value), toDouble(right)));
    }
    return compareValues(operator, castLike(left, right, namespaces), right, collation);
  }
  if (right instanceof Untyped) {
    if (isNumeric(left)) {
      return satisfies(operator, compareDoubles(toDouble(left), parseDouble(right.value)));
    }
    return compareValues(operator, left, castLike(right, left, namespaces), collation);
  }
  return compareValues(operator, left, right, collation);
}

function castLike(value: Untyped, other: Atomic, namespaces?: ReadonlyMap<string, string>): Atomic {
  if (typeof other === 'string' || other instanceof Untyped) return value.value;
  const type = atomicTypeOf(other);
  return cast(value, other instanceof Duration ? type : type.primitive, namespaces);
}

/** `undefined` if the two types have no common order, and NaN if a value is NaN. */
export function compareIfOrdered(
  left: Atomic,
  right: Atomic,
  collation: Collation,
): number | undefined {
  return orderOf(left, right, collation, true);
}

/** The order for sorting, in which NaN equals itself and comes first. */
export function compareForOrder(left: Atomic, right: Atomic, collation: Collation): number {
  const order = orderOf(left, right, collation, true);
  if (order === undefined) throw incomparable(left, right);
  if (!Number.isNaN(order)) return order;
  return Number(isNaNValue(right)) - Number(isNaNValue(left));
}

/** Equality as in `deep-equal`: NaN equals itself, and values of unrelated types differ. */
export function sameValue(left: Atomic, right: Atomic, collation: Collation): boolean {
  if (left === right) return true;
  return orderOf(left, right, collation, false) === 0 || (isNaNValue(left) && isNaNValue(right));
}

/**
 * `undefined` if the types do not compare, and NaN if a value is NaN. Without `needsOrder` the
 * result tells only whether the values are equal, which more types can answer.
 */
function orderOf(
  left: Atomic,
  right: Atomic,
  collation: Collation,
  needsOrder: boolean,
): number | undefined {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  const leftText = textOf(left);
  if (leftText !== undefined) {
    const rightText = textOf(right);
    if (rightText === undefined) return undefined;
    if (!needsOrder && collation === CODEPOINT) return leftText === rightText ? 0 : 1;
    return collation.compare(leftText, rightText);
  }
  if (isNumeric(left)) return isNumeric(right) ? compareNumerics(left, right) : undefined;
  if (typeof left === 'boolean') {
    return typeof right === 'boolean' ? Number(left) - Number(right) : undefined;
  }
  const kind = atomicTypeOf(left).primitive;
  if (kind !== atomicTypeOf(right).primitive) return undefined;
  if (left instanceof DateTime) {
    const ordered = kind === xs.dateTime || kind === xs.date || kind === xs.time;
    return ordered || !needsOrder ? left.compare(right as DateTime) : undefined;
  }
  if (left instanceof Duration) {
    const ordered = left.type === atomicTypeOf(right) && left.type !== xs.duration;
    return ordered || !needsOrder ? left.compare(right as Duration) : undefined;
  }
  if (left instanceof Binary) return left.compare(right as Binary);
  if (left instanceof QName && !needsOrder) return left.equals(right as QName) ? 0 : 1;
  return undefined;
}

function incomparable(left: Atomic, right: Atomic): XyliteError {
  const leftType = atomicTypeOf(left);
  const rightType = atomicTypeOf(right);
  if (leftType === rightType) {
    return new XyliteError('XPTY0004', `Values of xs:${leftType.name} have no order.`);
  }
  return new XyliteError(
    'XPTY0004',
    `An xs:${leftType.name} cannot be compared with an xs:${rightType.name}. Cast one of them.`,
  );
}
