/** Exact integer arithmetic: on numbers while the result is safe, and on bigints beyond. */
import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import type { Integer } from './atomic.js';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const MAX_SAFE_BIG = BigInt(MAX_SAFE);

/** One bigint operation cannot be cancelled, so its operands must stay bounded. */
export const MAX_DIGITS = 300_000;
const MAX_BITS = 1_000_000;
const LARGE = 1n << 4096n;

/** Every run of this many digits is a safe integer. */
export const SAFE_DIGITS = 15;

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, exponent) =>
  Number(`1e${exponent}`),
);

const BIG_POWERS_OF_TEN = Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));

export function integerOf(big: bigint): Integer {
  if (big <= MAX_SAFE_BIG && big >= -MAX_SAFE_BIG) return Number(big);
  if (big > LARGE || big < -LARGE) {
    tick(4096);
    if (BigInt.asIntN(MAX_BITS, big) !== big) throw tooManyDigits();
  }
  return big;
}

export function tooManyDigits(): XyliteError {
  return new XyliteError('FOAR0002', `The number is too long: it has over ${MAX_DIGITS} digits.`);
}

/** Needs digits with an optional sign. */
export function integerFromDigits(digits: string): Integer {
  if (digits.length <= SAFE_DIGITS) return Number(digits) + 0;
  if (digits.length > MAX_DIGITS) throw tooManyDigits();
  return integerOf(BigInt(digits));
}

const ZERO = 0x30;
const INTEGER = /^[+-]?\d+$/;

export function tryParseInteger(text: string): Integer | undefined {
  const { length } = text;
  let value = 0;
  let index = 0;
  for (; index < length && index < SAFE_DIGITS; index++) {
    const digit = text.charCodeAt(index) - ZERO;
    if (digit < 0 || digit > 9) break;
    value = value * 10 + digit;
  }
  if (index === length && length > 0) return value;
  return INTEGER.test(text) ? integerFromDigits(text) : undefined;
}

/** Needs a finite, whole double. */
export function integerFromDouble(whole: number): Integer {
  return Math.abs(whole) <= MAX_SAFE ? whole + 0 : BigInt(whole);
}

export function powerOfTen(exponent: number): Integer {
  if (exponent <= SAFE_DIGITS) return POWERS_OF_TEN[exponent];
  if (exponent > MAX_DIGITS) throw tooManyDigits();
  return BIG_POWERS_OF_TEN.at(exponent) ?? 10n ** BigInt(exponent);
}

export function addIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right;
    if (Math.abs(sum) <= MAX_SAFE) return sum;
  }
  return integerOf(BigInt(left) + BigInt(right));
}

export function subtractIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const difference = left - right;
    if (Math.abs(difference) <= MAX_SAFE) return difference;
  }
  return integerOf(BigInt(left) - BigInt(right));
}

// Adding zero, here and below, turns -0 into 0.
export function multiplyIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const product = left * right;
    if (Math.abs(product) <= MAX_SAFE) return product + 0;
  }
  return integerOf(BigInt(left) * BigInt(right));
}

/** The quotient, truncated towards zero. */
export function divideIntegers(left: Integer, right: Integer): Integer {
  if (right === 0) throw divisionByZero();
  if (typeof left === 'number' && typeof right === 'number') return Math.trunc(left / right) + 0;
  return integerOf(BigInt(left) / BigInt(right));
}

/** The remainder, which has the sign of `left`. */
export function modIntegers(left: Integer, right: Integer): Integer {
  if (right === 0) throw divisionByZero();
  if (typeof left === 'number' && typeof right === 'number') return (left % right) + 0;
  return integerOf(BigInt(left) % BigInt(right));
}

export function negateInteger(value: Integer): Integer {
  return typeof value === 'number' ? 0 - value : -value;
}

export function absInteger(value: Integer): Integer {
  return value < 0 ? negateInteger(value) : value;
}

export function compareIntegers(left: Integer, right: Integer): number {
  if (left < right) return -1;
  return left > right ? 1 : 0;
}

export function divisionByZero(): XyliteError {
  return new XyliteError('FOAR0001', 'Division by zero.');
}
