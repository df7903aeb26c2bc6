import { XyliteError } from '../../../errors/xylite-error.js';
import { quoted } from '../../../xdm/atomic/cast-errors.js';
import type { Decimal } from '../../../xdm/atomic/decimal.js';
import { memoized } from '../../../xdm/atomic/memoized.js';
import {
  isFloating,
  isNaNValue,
  toShortestDecimal,
  XsFloat,
  type Numeric,
} from '../../../xdm/atomic/numeric.js';
import type {
  DecimalFormatProperties,
  StaticContext,
} from '../../../xquery/plan/static-context.js';
import { inFamily, writeFractionDigits, writeIntegerDigits } from './digit-pattern.js';
import { expandName } from './expand-name.js';
import {
  DEFAULT_DECIMAL_FORMAT,
  parseNumberPicture,
  zeroOf,
  type DecimalFormat,
  type SubPicture,
} from './number-picture.js';

const NO_PROPERTIES: DecimalFormatProperties = new Map();

class NumberFormatter {
  readonly #format: DecimalFormat;
  readonly #picture = memoized((text) => parseNumberPicture(text, this.#format));

  constructor(properties: DecimalFormatProperties) {
    this.#format = { ...DEFAULT_DECIMAL_FORMAT, ...Object.fromEntries(properties) };
  }

  format(value: Numeric | undefined, pictureText: string): string {
    const { positive, negative } = this.#picture(pictureText);
    if (value === undefined || isNaNValue(value)) return this.#format.NaN;
    const picture = isNegative(value) ? negative : positive;
    const digits = overflows(value, picture.shift)
      ? this.#format.infinity
      : this.#write(toShortestDecimal(value).abs().shift(picture.shift), picture);
    return picture.prefix + digits + picture.suffix;
  }

  #write(value: Decimal, picture: SubPicture): string {
    if (picture.exponentDigits === 0) return this.#writeMantissa(value, picture);
    const exponent = value.sign === 0 ? 0 : value.magnitude + 1 - picture.scalingFactor;
    const digits = String(Math.abs(exponent)).padStart(picture.exponentDigits, '0');
    return (
      this.#writeMantissa(value.shift(-exponent), picture) +
      this.#format['exponent-separator'] +
      (exponent < 0 ? this.#format['minus-sign'] : '') +
      inFamily(digits, zeroOf(this.#format))
    );
  }

  #writeMantissa(value: Decimal, picture: SubPicture): string {
    const zero = zeroOf(this.#format);
    const rounded = value.round(picture.maximumFractionDigits, 'half-even');
    const [whole, fraction = ''] = rounded.toString().split('.');
    const integerDigits = (whole === '0' ? '' : whole).padStart(picture.minimumIntegerDigits, '0');
    const fractionDigits = fraction.padEnd(picture.minimumFractionDigits, '0');
    return (
      writeIntegerDigits(integerDigits, zero, picture.integerGrouping) +
      (fractionDigits === '' ? '' : this.#format['decimal-separator']) +
      writeFractionDigits(fractionDigits, zero, picture.fractionSeparators)
    );
  }
}

function isNegative(value: Numeric): boolean {
  if (isFloating(value)) return value.value < 0 || Object.is(value.value, -0);
  return toShortestDecimal(value).sign < 0;
}

function overflows(value: Numeric, shift: number): boolean {
  if (!isFloating(value)) return false;
  const shifted = value.value * 10 ** shift;
  return !Number.isFinite(value instanceof XsFloat ? Math.fround(shifted) : shifted);
}

const formatters = new WeakMap<DecimalFormatProperties, NumberFormatter>();

/** The formatter for the named decimal format, or for the default one. */
export function numberFormatter(context: StaticContext, name: string | undefined): NumberFormatter {
  const properties =
    name === undefined
      ? (context.decimalFormats.get('') ?? NO_PROPERTIES)
      : declaredFormat(context, name);
  let formatter = formatters.get(properties);
  if (formatter === undefined) {
    formatter = new NumberFormatter(properties);
    formatters.set(properties, formatter);
  }
  return formatter;
}

export function declaredFormat(context: StaticContext, name: string): DecimalFormatProperties {
  const expanded = expandName(name, context.namespaces)?.expanded;
  const properties = expanded === undefined ? undefined : context.decimalFormats.get(expanded);
  if (properties !== undefined) return properties;
  throw new XyliteError('FODF1280', `The decimal format ${quoted(name)} is not declared.`);
}
