/** Reads and writes doubles and floats as XML Schema does, which is not as JavaScript does. */
import { invalidValue } from './cast-errors.js';
import { POWERS_OF_TEN, SAFE_DIGITS } from './integer.js';
import { trimWhitespace } from './lexical.js';
import { xs } from './types.js';

const ZERO = 0x30;
const POINT = 0x2e;
const MINUS = 0x2d;
const FLOAT_DIGITS = 9;

const FINITE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPECIAL_VALUES = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);

export function tryParseDouble(text: string): number | undefined {
  const { length } = text;
  if (length > SAFE_DIGITS) return parseAnyDouble(text);
  // Short plain numbers fill documents. Their digits and their divisor are both exact.
  const start = length > 0 && text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let index = start; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if (code === POINT && point < 0) point = index;
    else return parseAnyDouble(text);
  }
  if (length - start === (point < 0 ? 0 : 1)) return undefined;
  const value = point < 0 ? digits : digits / POWERS_OF_TEN[length - 1 - point];
  return start === 0 ? value : -value;
}

function parseAnyDouble(text: string): number | undefined {
  const trimmed = trimWhitespace(text);
  if (FINITE.test(trimmed)) return Number(trimmed);
  return trimmed.length <= '+INF'.length ? SPECIAL_VALUES.get(trimmed) : undefined;
}

export function parseDouble(text: string): number {
  const value = tryParseDouble(text);
  if (value === undefined) throw invalidValue(text, xs.double);
  return value;
}

export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-6 && size < 1e6) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (Number.isNaN(value)) return 'NaN';
  if (size === Infinity) return value < 0 ? '-INF' : 'INF';
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

export function formatFloat(value: number): string {
  return formatDouble(shortestFloat(value));
}

/** The double with the fewest digits that rounds to the float `value`. */
export function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  // Two digits are always printed, so the nearer pair is taken: 1.4E-45, not 1.0E-45.
  for (let precision = 2; precision <= FLOAT_DIGITS; precision++) {
    const candidate = Number(value.toPrecision(precision));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}
