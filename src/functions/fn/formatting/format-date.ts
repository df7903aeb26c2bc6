import { XyliteError } from '../../../errors/xylite-error.js';
import { dateOfEpochDay, epochDayOf, weekdayOf } from '../../../xdm/atomic/calendar.js';
import { quoted } from '../../../xdm/atomic/cast-errors.js';
import type { DateTime } from '../../../xdm/atomic/date-time.js';
import { xs } from '../../../xdm/atomic/types.js';
import { isKnownLanguage, nameOf } from './date-names.js';
import { invalidDatePicture, parseDatePicture, type Marker } from './date-picture.js';
import { hasDigit, parseDigitPattern, writeFractionDigits } from './digit-pattern.js';
import { expandName } from './expand-name.js';
import { formatByToken } from './format-integer.js';
import { formatTimezone } from './format-timezone.js';
import { ENGLISH, numberWordsOf } from './number-words.js';
import { NUMBERINGS } from './numbering.js';
import { atPlace } from './places.js';

export interface DateLocale {
  readonly language?: string;
  readonly calendar?: string;
  readonly place?: string;
}

interface Conventions extends DateLocale {
  readonly language: string;
  readonly calendar: string;
}

const DEFAULT_LANGUAGE = 'en';

const SUPPORTED_CALENDARS = ['AD', 'CE', 'ISO'];
const OTHER_CALENDARS = /^(?:A[HMPS]|AME|BE|C[BLS]|[EFJKMSTV]E|KY|[MNORSV]S|SH)$/;
const MISSING_COMPONENTS = new Map([
  [xs.time, 'YMDdFWwE'],
  [xs.date, 'HhPmsf'],
]);
const NAME_TOKENS = ['n', 'N', 'Nn'];

export function formatDate(
  value: DateTime,
  picture: string,
  locale: DateLocale,
  namespaces: ReadonlyMap<string, string>,
): string {
  const pieces = parseDatePicture(picture);
  const language = locale.language || DEFAULT_LANGUAGE;
  const knowsLanguage = isKnownLanguage(language);
  const calendar = supportedCalendar(locale.calendar, namespaces);
  const conventions = {
    language: knowsLanguage ? language : DEFAULT_LANGUAGE,
    calendar: calendar ?? 'AD',
    place: locale.place,
  };
  const local = atPlace(value, locale.place);
  let text = (knowsLanguage ? '' : '[Language: en]') + (calendar ? '' : '[Calendar: AD]');
  for (const piece of pieces) {
    text += typeof piece === 'string' ? piece : formatComponent(local, piece, conventions);
  }
  return text;
}

/** `undefined` for a calendar that exists but is not supported. */
function supportedCalendar(
  text: string | undefined,
  namespaces: ReadonlyMap<string, string>,
): string | undefined {
  if (text === undefined) return 'AD';
  const name = expandName(text, namespaces);
  if (name?.uri === '' && SUPPORTED_CALENDARS.includes(name.local)) return name.local;
  if (name && (name.uri !== '' || OTHER_CALENDARS.test(name.local))) return undefined;
  throw new XyliteError('FOFD1340', `${quoted(text)} is no calendar. Use "AD" or "ISO".`);
}

function formatComponent(value: DateTime, marker: Marker, conventions: Conventions): string {
  const { component } = marker;
  if (MISSING_COMPONENTS.get(value.type)?.includes(component)) {
    throw new XyliteError('FOFD1350', `An xs:${value.type.name} has no component [${component}].`);
  }
  switch (component) {
    case 'Z':
    case 'z': {
      const text = formatTimezone(value, marker, conventions.place);
      return text === '' ? '' : text.padEnd(marker.minimumWidth);
    }
    case 'f':
      return formatFraction(value, marker);
    case 'P':
      return formatName(value.hour < 12 ? 'am' : 'pm', marker);
    case 'C':
      return formatName(conventions.calendar, marker);
    case 'E':
      return formatName(eraOf(value.year, conventions.calendar), marker);
  }
  const number = numberOf(value, marker);
  const byName =
    NAME_TOKENS.includes(marker.token) || (component === 'F' && !isNumbering(marker.token));
  if (byName && (component === 'M' || component === 'F')) {
    const field = component === 'M' ? 'month' : 'weekday';
    const full = nameOf(field, number, conventions.language, 'long');
    const fits = full.length <= marker.maximumWidth;
    const short = fits ? full : nameOf(field, number, conventions.language, 'short');
    return formatName(short.length >= marker.minimumWidth ? short : full, marker);
  }
  return formatNumber(number, marker, conventions.language);
}

function isNumbering(token: string): boolean {
  return hasDigit(token) || NUMBERINGS.has(token);
}

function eraOf(year: number, calendar: string): string {
  if (calendar === 'ISO') return year < 0 ? '-' : '';
  if (calendar === 'CE') return year > 0 ? 'CE' : 'BCE';
  return year > 0 ? 'AD' : 'BC';
}

function numberOf(value: DateTime, marker: Marker): number {
  const epochDay = epochDayOf(value.year, value.month, value.day);
  // A week belongs to the year and the month in which its Thursday lies.
  const thursday = epochDay + 4 - weekdayOf(epochDay);
  switch (marker.component) {
    case 'Y':
      return Math.abs(value.year) % 10 ** yearDigits(marker);
    case 'M':
      return value.month;
    case 'D':
      return value.day;
    case 'd':
      return epochDay - epochDayOf(value.year, 1, 1) + 1;
    case 'F':
      return weekdayOf(epochDay);
    case 'W':
      return Math.floor((thursday - epochDayOf(dateOfEpochDay(thursday).year, 1, 1)) / 7) + 1;
    case 'w':
      return Math.ceil(dateOfEpochDay(thursday).day / 7);
    case 'H':
      return value.hour;
    case 'h':
      return value.hour % 12 || 12;
    case 'm':
      return value.minute;
    default:
      return Number(value.second.toInteger());
  }
}

function yearDigits({ token, maximumWidth, minimumWidth }: Marker): number {
  if (maximumWidth < Infinity) return maximumWidth;
  const width = parseDigitPattern(token)?.width ?? 0;
  return width >= 2 ? Math.max(width, minimumWidth) : Infinity;
}

function formatNumber(number: number, marker: Marker, language: string): string {
  const fallback = 'ms'.includes(marker.component) ? '01' : '1';
  const token = isNumbering(marker.token) ? marker.token : fallback;
  const words = numberWordsOf(language);
  // Digits are better than English words amid another language's names.
  const usable = words || !/^w/i.test(token) ? token : fallback;
  const style = {
    words: words ?? ENGLISH,
    ordinal: words !== undefined && marker.modifier.startsWith('o'),
    variant: marker.modifier.slice('o('.length, -1),
  };
  const text = formatByToken(number, usable, style, marker.minimumWidth);
  if (text === undefined) throw invalidDatePicture(token, 'it is no pattern of digits');
  return text;
}

function formatName(name: string, { token, minimumWidth, maximumWidth }: Marker): string {
  if (name === '') return '';
  const text = Array.from(name).slice(0, maximumWidth).join('').padEnd(minimumWidth);
  if (token === 'N') return text.toUpperCase();
  const lower = text.toLowerCase();
  return token === 'Nn' ? lower.replace(/^./u, (first) => first.toUpperCase()) : lower;
}

/** A fraction's pattern is an integer's in a mirror. */
function formatFraction(value: DateTime, marker: Marker): string {
  const token = hasDigit(marker.token) ? marker.token : '1';
  const pattern = parseDigitPattern(Array.from(token).reverse().join(''));
  if (pattern === undefined) throw invalidDatePicture(token, 'it is no pattern of digits');
  const least = Math.max(pattern.mandatory, marker.minimumWidth);
  const unbounded = !marker.hasWidth && pattern.width === 1;
  const most = Math.max(pattern.width, marker.hasWidth || unbounded ? marker.maximumWidth : 0);
  const [, fraction = ''] = value.second.toString().split('.');
  const digits = fraction.slice(0, most).replace(/0+$/, '').padEnd(least, '0');
  return writeFractionDigits(digits, pattern.zero, pattern.separators);
}
