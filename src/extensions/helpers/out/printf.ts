/** Format strings with the syntax of Java's `Formatter`, which BaseX queries rely on. */
import {
  atomicTypeOf,
  describeValue,
  isFloating,
  isNumeric,
  isXmlChar,
  toShortestDecimal,
  TypedInteger,
  Untyped,
  xs,
  XyliteError,
  type Atomic,
} from '../../../interface/index.js';
import { floatingDigits, javaDouble, type FloatingStyle } from './floating-digits.js';

interface Specifier {
  readonly text: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
}

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d{1,6})?(?:\.(\d{1,4}))?([^]?)/g;

/** The flags that each conversion takes; a point stands for a precision. */
const ALLOWED_FLAGS: Readonly<Partial<Record<string, string>>> = {
  s: '-.',
  b: '-.',
  c: '-',
  '%': '-',
  n: '',
  d: '-+ 0,(',
  o: '-#0',
  x: '-#0',
  e: '-#+ 0(.',
  f: '-#+ 0,(.',
  g: '-+ 0,(.',
};
const BITS = new Map([
  [xs.byte, 8],
  [xs.short, 16],
  [xs.int, 32],
]);

function fail(specifier: Specifier, reason: string): XyliteError {
  return new XyliteError('output:format', `The format specifier '${specifier.text}' ${reason}.`);
}

export function printf(pattern: string, values: readonly (Atomic | undefined)[]): string {
  let next = 0;
  let latest = -1;
  return pattern.replace(SPECIFIER, (text: string, ...groups: (string | undefined)[]) => {
    const [position, flags = '', width = 0, precision, letter = ''] = groups;
    const specifier = {
      text,
      flags: flags.replace('<', ''),
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      conversion: letter.toLowerCase(),
    };
    check(specifier);
    if (letter === 'n') return '\n';
    if (letter === '%') return padded('%', specifier);
    if (position !== undefined) latest = Number(position) - 1;
    else if (!flags.includes('<')) latest = next++;
    if (latest < 0 || latest >= values.length) throw fail(specifier, 'has no value');
    const result = padded(convert(values[latest], specifier), specifier);
    return letter === specifier.conversion ? result : result.toUpperCase();
  });
}

function check(specifier: Specifier): void {
  const { flags, width, precision, conversion } = specifier;
  const allowed = ALLOWED_FLAGS[conversion];
  if (allowed === undefined) {
    throw fail(specifier, `must end in one of ${Object.keys(ALLOWED_FLAGS).join(' ')}`);
  }
  for (const flag of flags + (precision === undefined ? '' : '.')) {
    if (!allowed.includes(flag)) throw fail(specifier, `cannot have '${flag}'`);
  }
  if (/[-0]/.test(flags) && width === 0) throw fail(specifier, 'needs a width');
}

function padded(text: string, { flags, width }: Specifier): string {
  const padding = ' '.repeat(Math.max(0, width - Array.from(text).length));
  return flags.includes('-') ? text + padding : padding + text;
}

function convert(value: Atomic | undefined, specifier: Specifier): string {
  const { conversion, precision } = specifier;
  if (conversion === 'b') return String(value !== undefined && value !== false).slice(0, precision);
  if (conversion === 's' || value === undefined) {
    const text = isFloating(value) ? javaDouble(value) : String(value ?? 'null');
    return precision === undefined ? text : Array.from(text).slice(0, precision).join('');
  }
  const result = 'cdox'.includes(conversion)
    ? convertInteger(value, specifier)
    : convertFloating(value, specifier);
  if (result !== undefined) return result;
  const advice = value instanceof Untyped ? '; cast it first' : '';
  throw fail(specifier, `does not fit ${describeValue(value)}${advice}`);
}

function convertInteger(value: Atomic, specifier: Specifier): string | undefined {
  const integer = value instanceof TypedInteger ? value.value : value;
  if (typeof integer !== 'number' && typeof integer !== 'bigint') return undefined;
  const { conversion, flags } = specifier;
  if (conversion === 'c') {
    return isXmlChar(Number(integer)) ? String.fromCodePoint(Number(integer)) : undefined;
  }
  if (conversion === 'd') return signed(String(integer).replace('-', ''), integer < 0, specifier);
  const bits = BITS.get(atomicTypeOf(value)) ?? 64;
  const unsigned = integer < 0 ? BigInt.asUintN(bits, BigInt(integer)) : BigInt(integer);
  const digits = unsigned.toString(conversion === 'x' ? 16 : 8);
  const prefix = flags.includes('#') ? '0x'.slice(0, conversion === 'x' ? 2 : 1) : '';
  return prefix + zeroPadded(digits, prefix.length, specifier);
}

function convertFloating(value: Atomic, specifier: Specifier): string | undefined {
  if (!isNumeric(value)) return undefined;
  if (isFloating(value) && !Number.isFinite(value.value)) {
    if (Number.isNaN(value.value)) return 'NaN';
    const flags = specifier.flags.replace('0', '');
    return signed('Infinity', value.value < 0, { ...specifier, flags });
  }
  const decimal = toShortestDecimal(value);
  const negative = decimal.sign < 0 || (isFloating(value) && Object.is(value.value, -0));
  const style = specifier.conversion as FloatingStyle;
  const digits = floatingDigits(decimal.abs(), style, specifier.precision ?? 6);
  const needsPoint = specifier.flags.includes('#') && !digits.includes('.');
  return signed(needsPoint ? digits.replace(/^\d+/, '$&.') : digits, negative, specifier);
}

function signed(digits: string, negative: boolean, specifier: Specifier): string {
  const { flags } = specifier;
  const grouped = flags.includes(',')
    ? digits.replace(/^\d+/, (whole) => BigInt(whole).toLocaleString('en-US'))
    : digits;
  if (negative && flags.includes('(')) return `(${zeroPadded(grouped, 2, specifier)})`;
  const sign = negative ? '-' : (/[+ ]/.exec(flags)?.[0] ?? '');
  return sign + zeroPadded(grouped, sign.length, specifier);
}

/** `taken` counts the characters of the width that a sign or prefix needs. */
function zeroPadded(digits: string, taken: number, { flags, width }: Specifier): string {
  return flags.includes('0') ? digits.padStart(width - taken, '0') : digits;
}
