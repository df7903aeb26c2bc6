import {
  builtin,
  cast,
  Decimal,
  integerOf,
  isFloating,
  quoted,
  tick,
  toDouble,
  toShortestDecimal,
  XsDouble,
  XyliteError,
  type Builtin,
  type Integer,
  type Numeric,
  type XMap,
} from '../../../interface/index.js';
import { DIVISION_RECORD } from '../types/standard-records.js';

function parseInteger(text: string, given: Integer = 10): Integer {
  if (given < 2 || given > 36)
    throw new XyliteError('FORG0011', `The radix ${given} is not from 2 to 36.`);
  const radix = Number(given);
  const [, sign, digits] = /^([+-]?)(.*)$/s.exec(text.replace(/[ \t\r\n_]/g, '')) as string[];
  if (!/^[\da-z]+$/i.test(digits) || [...digits].some((digit) => parseInt(digit, 36) >= radix)) {
    throw new XyliteError('FORG0012', `${quoted(text)} is no integer in base ${radix}.`);
  }
  let value = 0n;
  // Ten digits of any radix are a safe integer.
  for (let start = 0; start < digits.length; start += 10) {
    tick(start);
    const part = digits.slice(start, start + 10);
    value = value * BigInt(radix ** part.length) + BigInt(parseInt(part, radix));
  }
  return integerOf(sign === '-' ? -value : value);
}

/** A quotient has no more places than this, as a decimal's digits are limited. */
const MOST_PLACES = 100_000;

function divideDecimals(value: Numeric, by: Numeric, precision: Integer = 0): XMap {
  const [dividend, divisor] = [value, by].map(toShortestDecimal);
  // Further to the left the quotient is zero, and needs no huge power of ten.
  const least = divisor.magnitude - dividend.magnitude - 2;
  const places = Math.min(Math.max(Number(precision), least), MOST_PLACES);
  const quotient = Decimal.of(dividend.shift(places).integerDivide(divisor)).shift(-places);
  return DIVISION_RECORD.of(quotient, dividend.subtract(quotient.multiply(divisor)));
}

const MODE = /^((half-to-)?(floor|ceiling)|(half-)?(toward-zero|away-from-zero)|half-to-even)$/;

export function roundByMode(value: Numeric, precision: Integer, mode: string): Numeric {
  const isHalf = mode.startsWith('half-');
  const direction = mode.replace(/^half-(to-)?/, '');
  if (!MODE.test(mode)) {
    throw new XyliteError(
      'XPTY0004',
      `'${mode}' is no mode of rounding, such as floor or half-to-even.`,
    );
  }
  const number = toDouble(value);
  if (isFloating(value) && (number === 0 || !Number.isFinite(number))) return value;
  const exact = isFloating(value) ? Decimal.exactly(number) : toShortestDecimal(value);
  const places = Math.max(Number(precision), -MOST_PLACES);
  const goesUp =
    direction === 'ceiling' || direction === (exact.sign < 0 ? 'toward-zero' : 'away-from-zero');
  const rounding = isHalf ? 'half-ceiling' : 'ceiling';
  let rounded: Decimal;
  if (mode === 'half-to-even') rounded = exact.round(places, 'half-even');
  else
    rounded = goesUp
      ? exact.round(places, rounding)
      : exact.negate().round(places, rounding).negate();
  if (value instanceof Decimal) return rounded;
  if (!isFloating(value)) return rounded.toInteger();
  // A zero keeps the argument's sign.
  return cast(new XsDouble(rounded.toNumber() || number * 0), value.type) as Numeric;
}

export const draftNumberFunctions: Builtin[] = [
  builtin(
    'fn:is-NaN($value as xs:anyAtomicType) as xs:boolean',
    (value) => isFloating(value) && Number.isNaN(value.value),
  ),
  builtin(
    'fn:parse-integer($value as xs:string?, $radix? as xs:integer?) as xs:integer?',
    (text, radix) => (text === undefined ? undefined : parseInteger(text, radix)),
  ),
  builtin(
    'fn:divide-decimals($value as xs:decimal, $divisor as xs:decimal, $precision? as xs:integer?) as map(*)',
    divideDecimals,
  ),
  builtin(
    'fn:division-record($quotient as xs:decimal, $remainder as xs:decimal) as map(*)',
    (quotient, remainder) => DIVISION_RECORD.of(quotient, remainder),
  ),
];
