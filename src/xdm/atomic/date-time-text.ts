/** The lexical forms of the date and time types. */
import type { DateTimeFields } from './date-time.js';
import { Decimal } from './decimal.js';
import { trimWhitespace } from './lexical.js';
import { xs, type AtomicType } from './types.js';

const YEAR = '(-?(?:[1-9]\\d{4,}|\\d{4}))';
const MONTH = '(0[1-9]|1[0-2])';
const DAY = '(0[1-9]|[12]\\d|3[01])';
const TIME = '([01]\\d|2[0-4]):([0-5]\\d):([0-5]\\d(?:\\.\\d+)?)';
const ZONE = '(Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';
// Empty groups stand for absent fields, so that a field has the same number in every pattern.
const ABSENT = '()';
const NO_TIME = ABSENT.repeat(3);

const PATTERNS = new Map(
  (
    [
      [xs.dateTime, `${YEAR}-${MONTH}-${DAY}T${TIME}`],
      [xs.date, `${YEAR}-${MONTH}-${DAY}${NO_TIME}`],
      [xs.time, `${ABSENT}${ABSENT}${ABSENT}${TIME}`],
      [xs.gYearMonth, `${YEAR}-${MONTH}${ABSENT}${NO_TIME}`],
      [xs.gYear, `${YEAR}${ABSENT}${ABSENT}${NO_TIME}`],
      [xs.gMonthDay, `--${ABSENT}${MONTH}-${DAY}${NO_TIME}`],
      [xs.gMonth, `--${ABSENT}${MONTH}${ABSENT}${NO_TIME}`],
      [xs.gDay, `---${ABSENT}${ABSENT}${DAY}${NO_TIME}`],
    ] as const
  ).map(([type, pattern]) => [type, new RegExp(`^${pattern}${ZONE}$`)]),
);

export function isDateTimeType(type: AtomicType): boolean {
  return PATTERNS.has(type.primitive);
}

/** It leaves two things to the caller: a day that the month lacks, and the hour 24. */
export function readDateTime(text: string, primitive: AtomicType): DateTimeFields | undefined {
  const match = PATTERNS.get(primitive)?.exec(trimWhitespace(text));
  if (!match) return undefined;
  const fields = {
    year: Number(match[1]) + 0,
    month: readTwoDigits(match[2]),
    day: readTwoDigits(match[3]),
    hour: readTwoDigits(match[4]),
    minute: readTwoDigits(match[5]),
    second: match[6] === '' ? Decimal.ZERO : Decimal.parse(match[6]),
    timezone: readTimezone(match[7]),
  };
  const pastMidnight = fields.hour === 24 && (fields.minute !== 0 || fields.second.sign !== 0);
  return pastMidnight ? undefined : fields;
}

/** 0 for an absent field. `Number` takes several times as long. */
function readTwoDigits(digits: string): number {
  return digits === '' ? 0 : (digits.charCodeAt(0) & 0xf) * 10 + (digits.charCodeAt(1) & 0xf);
}

function readTimezone(zone: string | undefined): number | undefined {
  if (zone === undefined) return undefined;
  if (zone === 'Z') return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return zone[0] === '-' ? 0 - minutes : minutes;
}

export function writeDateTime(fields: DateTimeFields, primitive: AtomicType): string {
  return writeLocal(fields, primitive) + writeTimezone(fields.timezone);
}

function writeLocal(fields: DateTimeFields, primitive: AtomicType): string {
  const year = (fields.year < 0 ? '-' : '') + String(Math.abs(fields.year)).padStart(4, '0');
  const month = twoDigits(fields.month);
  const day = twoDigits(fields.day);
  switch (primitive) {
    case xs.dateTime:
      return `${year}-${month}-${day}T${writeTime(fields)}`;
    case xs.date:
      return `${year}-${month}-${day}`;
    case xs.gYearMonth:
      return `${year}-${month}`;
    case xs.gYear:
      return year;
    case xs.gMonthDay:
      return `--${month}-${day}`;
    case xs.gMonth:
      return `--${month}`;
    case xs.gDay:
      return `---${day}`;
    default:
      return writeTime(fields);
  }
}

function writeTime({ hour, minute, second }: DateTimeFields): string {
  const padding = second.toInteger() < 10 ? '0' : '';
  return `${twoDigits(hour)}:${twoDigits(minute)}:${padding}${second.toString()}`;
}

function writeTimezone(timezone: number | undefined): string {
  if (timezone === undefined) return '';
  if (timezone === 0) return 'Z';
  const minutes = Math.abs(timezone);
  const sign = timezone < 0 ? '-' : '+';
  return `${sign}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}
