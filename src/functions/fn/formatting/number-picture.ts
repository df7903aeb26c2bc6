/** Analyses the picture of `fn:format-number`. */
import { XyliteError } from '../../../errors/xylite-error.js';
import { quoted } from '../../../xdm/atomic/cast-errors.js';
import { ASCII_ZERO, groupingOf, type Grouping } from './digit-pattern.js';

export const DEFAULT_DECIMAL_FORMAT = {
  'decimal-separator': '.',
  'exponent-separator': 'e',
  'grouping-separator': ',',
  'pattern-separator': ';',
  'minus-sign': '-',
  'per-mille': '‰',
  'zero-digit': '0',
  percent: '%',
  digit: '#',
  infinity: 'Infinity',
  NaN: 'NaN',
};

export type DecimalFormat = Readonly<typeof DEFAULT_DECIMAL_FORMAT>;

export interface SubPicture {
  readonly prefix: string;
  readonly suffix: string;
  /** The places that a percent or per-mille sign moves the point by. */
  readonly shift: number;
  readonly minimumIntegerDigits: number;
  readonly minimumFractionDigits: number;
  readonly maximumFractionDigits: number;
  /** Zero if there is no exponent. */
  readonly exponentDigits: number;
  /** The digits of a mantissa before its point. */
  readonly scalingFactor: number;
  readonly integerGrouping: Grouping;
  readonly fractionSeparators: ReadonlyMap<number, string>;
}

export interface NumberPicture {
  readonly positive: SubPicture;
  readonly negative: SubPicture;
}

const SHIFTS = new Map([
  ['%', 2],
  ['‰', 3],
]);

/** Rules on the active part of a sub-picture, spelt in the default format's characters. */
const FAULTS: [RegExp, string][] = [
  [/[^#0,.e]/, 'other characters stand between its digits and separators'],
  [/^[^#0e]*(?:e|$)/, 'it has no digit'],
  [/\.[^.]*\./, 'it has two decimal separators'],
  [/,[,.]|\.,|^[^.]*,(?:e|$)/, 'a grouping separator lacks a digit beside it'],
  [/^[#,]*0[0,]*#/, 'an optional digit follows a mandatory one before the decimal separator'],
  [/\.[0,]*#[#,]*0/, 'a mandatory digit follows an optional one after the decimal separator'],
  [/e(?!0+$)/, 'its exponent is not made of mandatory digits'],
];

export function zeroOf(format: DecimalFormat): number {
  return format['zero-digit'].codePointAt(0) ?? ASCII_ZERO;
}

export function parseNumberPicture(picture: string, format: DecimalFormat): NumberPicture {
  const fail = (reason: string): never => {
    throw new XyliteError('FODF1310', `The picture ${quoted(picture)} is invalid: ${reason}.`);
  };
  const parts = picture.split(format['pattern-separator']);
  if (parts.length > 2) fail('it has more than two parts');
  const positive = parseSubPicture(parts[0], format, fail);
  const negative =
    parts.length === 2
      ? parseSubPicture(parts[1], format, fail)
      : { ...positive, prefix: format['minus-sign'] + positive.prefix };
  return { positive, negative };
}

/** The character that has the same role in the default format, or a space for a passive one. */
function roleOf(character: string, format: DecimalFormat): string {
  const digit = (character.codePointAt(0) ?? 0) - zeroOf(format);
  if (digit >= 0 && digit <= 9) return '0';
  const properties = [
    'digit',
    'decimal-separator',
    'grouping-separator',
    'exponent-separator',
    'percent',
    'per-mille',
  ] as const;
  const property = properties.find((each) => format[each] === character);
  return property === undefined ? ' ' : DEFAULT_DECIMAL_FORMAT[property];
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** `roles` runs away from the decimal point. */
function separatorsOf(roles: readonly string[], separator: string): Map<number, string> {
  const separators = new Map<number, string>();
  let digits = 0;
  for (const role of roles) {
    if (role === ',') separators.set(digits, separator);
    else digits++;
  }
  return separators;
}

function parseSubPicture(
  text: string,
  format: DecimalFormat,
  fail: (reason: string) => never,
): SubPicture {
  const characters = Array.from(text);
  const roles = characters.map((character) => roleOf(character, format));
  const isActive = (role: string): boolean => '#0,.'.includes(role);
  const start = roles.findIndex(isActive);
  const end = roles.findLastIndex(isActive) + 1;
  const active = start < 0 ? '' : roles.slice(start, end).join('');
  for (const [pattern, reason] of FAULTS) if (pattern.test(active)) fail(reason);

  const [mantissa, exponent = ''] = active.split('e');
  const [integer, fraction = ''] = mantissa.split('.');
  const signs = roles.filter((role) => SHIFTS.has(role));
  if (signs.length + Math.sign(exponent.length) > 1) {
    fail('it has more than one of percent sign, per-mille sign and exponent');
  }
  const separator = format['grouping-separator'];
  const integerSeparators = separatorsOf(Array.from(integer).reverse(), separator);
  return {
    prefix: characters.slice(0, start).join(''),
    suffix: characters.slice(end).join(''),
    shift: SHIFTS.get(signs[0]) ?? 0,
    ...digitCounts(integer, fraction, exponent !== ''),
    exponentDigits: exponent.length,
    scalingFactor: count(integer, /0/g),
    integerGrouping: groupingOf(integerSeparators, count(integer, /[#0]/g)),
    fractionSeparators: separatorsOf(Array.from(fraction), separator),
  };
}

/** The adjustments see to it that every number shows a digit. */
function digitCounts(
  integer: string,
  fraction: string,
  hasExponent: boolean,
): Pick<SubPicture, 'minimumIntegerDigits' | 'minimumFractionDigits' | 'maximumFractionDigits'> {
  let minimumIntegerDigits = count(integer, /0/g);
  let minimumFractionDigits = count(fraction, /0/g);
  let maximumFractionDigits = count(fraction, /[#0]/g);
  if (minimumIntegerDigits === 0 && maximumFractionDigits === 0) {
    if (hasExponent) {
      minimumFractionDigits = 1;
      maximumFractionDigits = 1;
    } else {
      minimumIntegerDigits = 1;
    }
  }
  if (hasExponent && minimumIntegerDigits === 0 && integer.includes('#')) minimumIntegerDigits = 1;
  if (minimumIntegerDigits === 0 && minimumFractionDigits === 0) minimumFractionDigits = 1;
  return { minimumIntegerDigits, minimumFractionDigits, maximumFractionDigits };
}
