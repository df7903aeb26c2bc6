/** The digits of `%e`, `%f` and `%g`. Java rounds the printed decimal, with ties going up. */
import {
  toShortestDecimal,
  type Decimal,
  type XsDouble,
  type XsFloat,
} from '../../../interface/index.js';

export type FloatingStyle = 'e' | 'f' | 'g';

/** `value` is not negative. */
export function floatingDigits(value: Decimal, style: FloatingStyle, precision: number): string {
  if (style === 'f') return fixed(value, precision);
  const places = style === 'e' ? precision : Math.max(precision, 1) - 1;
  const rounded = value.round(places - value.magnitude, 'half-ceiling');
  const exponent = rounded.magnitude;
  if (style === 'g' && exponent >= -4 && exponent <= places)
    return fixed(rounded, places - exponent);
  const exponentDigits = String(Math.abs(exponent)).padStart(2, '0');
  return `${fixed(rounded.shift(-exponent), places)}e${exponent < 0 ? '-' : '+'}${exponentDigits}`;
}

function fixed(value: Decimal, places: number): string {
  const [whole, fraction = ''] = value.round(places, 'half-ceiling').toString().split('.');
  return places === 0 ? whole : `${whole}.${fraction.padEnd(places, '0')}`;
}

/** What `%s` makes of a double: always with a point, and plain from 0.001 up to ten million. */
export function javaDouble(number: XsDouble | XsFloat): string {
  if (!Number.isFinite(number.value)) return String(number.value);
  if (Object.is(number.value, -0)) return '-0.0';
  const value = toShortestDecimal(number);
  const { magnitude } = value;
  const plain = magnitude >= -3 && magnitude < 7;
  const mantissa = plain ? value : value.shift(-magnitude);
  return mantissa.toString() + (mantissa.scale === 0 ? '.0' : '') + (plain ? '' : `E${magnitude}`);
}
