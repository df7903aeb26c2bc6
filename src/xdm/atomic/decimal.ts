import { BoxedAtomic, type Integer } from './atomic.js';
import { invalidValue } from './cast-errors.js';
import {
  absInteger,
  addIntegers,
  compareIntegers,
  divideIntegers,
  integerFromDigits,
  integerFromDouble,
  integerOf,
  MAX_DIGITS,
  modIntegers,
  multiplyIntegers,
  negateInteger,
  powerOfTen,
  POWERS_OF_TEN,
  SAFE_DIGITS,
  subtractIntegers,
  tooManyDigits,
} from './integer.js';
import { trimWhitespace } from './lexical.js';
import { roundedQuotient, type Rounding } from './rounding.js';
import { xs, type AtomicType } from './types.js';

/** The fraction digits of a quotient that does not end, unless an operand has more. */
const DIVISION_SCALE = 18;

const ZERO = 0x30;
const POINT = 0x2e;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;

/** An exact `xs:decimal`: `unscaled` / 10^`scale`. The fraction never ends in a zero. */
export class Decimal extends BoxedAtomic {
  static readonly ZERO = new Decimal(0, 0);

  private constructor(
    readonly unscaled: Integer,
    readonly scale: number,
  ) {
    super();
  }

  /** `unscaled` / 10^`scale`, for any whole `scale`. */
  static of(unscaled: Integer, scale = 0): Decimal {
    if (scale === 0 || unscaled === 0) return new Decimal(unscaled, 0);
    if (scale < 0) return new Decimal(multiplyIntegers(unscaled, powerOfTen(-scale)), 0);
    if (scale > MAX_DIGITS) throw tooManyDigits();
    if (typeof unscaled === 'bigint') {
      if (unscaled % 10n !== 0n) return new Decimal(unscaled, scale);
      if (unscaled % 1000n !== 0n) return Decimal.of(integerOf(unscaled / 10n), scale - 1);
      return Decimal.fromDigits(String(unscaled), scale);
    }
    let digits = unscaled;
    let places = scale;
    // `%` is slow on doubles.
    while (places > 0 && Math.trunc(digits / 10) * 10 === digits) {
      digits /= 10;
      places--;
    }
    return new Decimal(digits, places);
  }

  private static fromDigits(digits: string, scale: number): Decimal {
    let zeros = 0;
    while (zeros < scale && digits[digits.length - 1 - zeros] === '0') zeros++;
    const kept = digits.slice(0, digits.length - zeros);
    if (kept === '' || kept === '-' || kept === '+') return Decimal.ZERO;
    return Decimal.of(integerFromDigits(kept), scale - zeros);
  }

  static tryParse(text: string): Decimal | undefined {
    const plain = Decimal.parsePlain(text);
    if (plain) return plain;
    const trimmed = trimWhitespace(text);
    if (!DECIMAL.test(trimmed)) return undefined;
    const point = trimmed.indexOf('.');
    if (point < 0) return new Decimal(integerFromDigits(trimmed), 0);
    const fraction = trimmed.slice(point + 1);
    return Decimal.fromDigits(trimmed.slice(0, point) + fraction, fraction.length);
  }

  /** Short digits with perhaps a point between them, as most amounts in documents are. */
  private static parsePlain(text: string): Decimal | undefined {
    const { length } = text;
    if (length === 0 || length > SAFE_DIGITS) return undefined;
    let digits = 0;
    let point = -1;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && point < 0 && index > 0) point = index;
      else return undefined;
    }
    return Decimal.of(digits, point < 0 ? 0 : length - 1 - point);
  }

  static parse(text: string): Decimal {
    const decimal = Decimal.tryParse(text);
    if (decimal === undefined) throw invalidValue(text, xs.decimal);
    return decimal;
  }

  /** The shortest decimal that reads back as the finite `value`: 0.1 for 0.1. */
  static fromNumber(value: number): Decimal {
    if (Number.isSafeInteger(value)) return new Decimal(value + 0, 0);
    return Decimal.parseScientific(value.toExponential());
  }

  /** Needs the text of a finite double, with or without an exponent. */
  static parseScientific(text: string): Decimal {
    const [mantissa, exponent = 0] = text.split(/e/i);
    return Decimal.parse(mantissa).shift(Number(exponent));
  }

  /** The very value of a finite double: 0.1000000000000000055… for 0.1. */
  static exactly(value: number): Decimal {
    let whole = value;
    let doublings = 0;
    while (!Number.isInteger(whole)) {
      whole *= 2;
      doublings++;
    }
    const fives = integerOf(5n ** BigInt(doublings));
    return Decimal.of(multiplyIntegers(integerFromDouble(whole), fives), doublings);
  }

  get type(): AtomicType {
    return xs.decimal;
  }

  /** -1, 0 or 1. */
  get sign(): number {
    return compareIntegers(this.unscaled, 0);
  }

  /** The exponent of the leading digit: 2 for 123, -2 for 0.05. */
  get magnitude(): number {
    return String(absInteger(this.unscaled)).length - 1 - this.scale;
  }

  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(addIntegers(this.unscaledAt(scale), other.unscaledAt(scale)), scale);
  }

  subtract(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(subtractIntegers(this.unscaledAt(scale), other.unscaledAt(scale)), scale);
  }

  multiply(other: Decimal): Decimal {
    return Decimal.of(multiplyIntegers(this.unscaled, other.unscaled), this.scale + other.scale);
  }

  divide(other: Decimal): Decimal {
    const short = this.shortQuotient(other);
    if (short !== undefined) return short;
    const quotient = this.quotientAt(other, Math.max(DIVISION_SCALE, this.scale, other.scale));
    if (quotient.unscaled !== 0) return quotient;
    // A tiny quotient gets more places rather than becoming zero.
    return this.quotientAt(other, DIVISION_SCALE + other.magnitude - this.magnitude);
  }

  /** The quotient, truncated towards zero. */
  integerDivide(other: Decimal): Integer {
    const scale = Math.max(this.scale, other.scale);
    return divideIntegers(this.unscaledAt(scale), other.unscaledAt(scale));
  }

  mod(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(modIntegers(this.unscaledAt(scale), other.unscaledAt(scale)), scale);
  }

  negate(): Decimal {
    return new Decimal(negateInteger(this.unscaled), this.scale);
  }

  abs(): Decimal {
    return this.unscaled < 0 ? this.negate() : this;
  }

  /** The value times 10^`places`. */
  shift(places: number): Decimal {
    return Decimal.of(this.unscaled, this.scale - places);
  }

  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    return compareIntegers(this.unscaledAt(scale), other.unscaledAt(scale));
  }

  /** Keeps `places` fraction digits; a negative number rounds to tens, hundreds and so on. */
  round(places: number, rounding: Rounding): Decimal {
    if (places >= this.scale) return this;
    const divisor = powerOfTen(this.scale - places);
    return Decimal.of(roundedQuotient(this.unscaled, divisor, rounding), places);
  }

  toInteger(rounding: Rounding = 'truncate'): Integer {
    return this.round(0, rounding).unscaled;
  }

  /** The nearest double. */
  toNumber(): number {
    const { unscaled, scale } = this;
    // Both operands are exact, so the division rounds once and correctly.
    if (typeof unscaled === 'number' && scale < POWERS_OF_TEN.length) {
      return unscaled / POWERS_OF_TEN[scale];
    }
    return Number(`${unscaled}e-${scale}`);
  }

  toString(): string {
    if (this.scale === 0) return String(this.unscaled);
    const digits = String(absInteger(this.unscaled)).padStart(this.scale + 1, '0');
    const sign = this.unscaled < 0 ? '-' : '';
    return `${sign}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  private unscaledAt(scale: number): Integer {
    if (scale === this.scale) return this.unscaled;
    return multiplyIntegers(this.unscaled, powerOfTen(scale - this.scale));
  }

  /** The quotient if it ends within a few digits, as most do, found without bigints. */
  private shortQuotient(other: Decimal): Decimal | undefined {
    const divisor = other.unscaled;
    if (typeof this.unscaled !== 'number' || typeof divisor !== 'number') return undefined;
    for (let places = 0; places <= 6; places += 3) {
      const dividend = this.unscaled * POWERS_OF_TEN[places];
      if (!Number.isSafeInteger(dividend)) break;
      if (dividend % divisor === 0) {
        return Decimal.of(dividend / divisor + 0, this.scale - other.scale + places);
      }
    }
    return undefined;
  }

  private quotientAt(other: Decimal, scale: number): Decimal {
    const dividend = this.unscaledAt(scale + other.scale);
    return Decimal.of(roundedQuotient(dividend, other.unscaled, 'half-even'), scale);
  }
}
