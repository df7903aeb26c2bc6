import { XyliteError } from '../../errors/xylite-error.js';
import { BoxedAtomic } from './atomic.js';
import {
  dateOfEpochDay,
  daysInMonth,
  epochDayOf,
  floorMod,
  MINUTES_PER_DAY,
  type CalendarDate,
} from './calendar.js';
import { invalidValue } from './cast-errors.js';
import { readDateTime, writeDateTime } from './date-time-text.js';
import { Decimal } from './decimal.js';
import { multiplyIntegers } from './integer.js';
import { implicitTimezone } from './timezone.js';
import { xs, type AtomicType } from './types.js';

/** It keeps every count of minutes a safe integer. */
const MAX_YEAR = 9_999_999_999;
const MINUTE = Decimal.of(60);
const DAY = Decimal.of(86_400);
/** A leap year, so that `--02-29` exists. */
const REFERENCE_YEAR = 1972;

export interface DateTimeFields extends CalendarDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
  /** Minutes east of UTC. */
  readonly timezone: number | undefined;
}

/**
 * A value of any date or time type. The fields that its type lacks are those of
 * 1972-01-01T00:00:00, so all types compare and shift in the same way.
 */
export class DateTime extends BoxedAtomic implements DateTimeFields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
  readonly timezone: number | undefined;
  /** Minutes since 1970 on the value's own clock. */
  readonly localMinutes: number;

  /** Takes those of the valid `fields` that `type` has. */
  constructor(
    readonly type: AtomicType,
    fields: DateTimeFields,
  ) {
    super();
    const kind = type.primitive;
    const hasDate = kind === xs.dateTime || kind === xs.date;
    const hasTime = kind === xs.dateTime || kind === xs.time;
    const hasYear = hasDate || kind === xs.gYearMonth || kind === xs.gYear;
    const hasMonth =
      hasDate || kind === xs.gYearMonth || kind === xs.gMonthDay || kind === xs.gMonth;
    const hasDay = hasDate || kind === xs.gMonthDay || kind === xs.gDay;
    this.year = hasYear ? checkedYear(fields.year) : REFERENCE_YEAR;
    this.month = hasMonth ? fields.month : 1;
    this.day = hasDay ? fields.day : 1;
    this.hour = hasTime ? fields.hour : 0;
    this.minute = hasTime ? fields.minute : 0;
    this.second = hasTime ? fields.second : Decimal.ZERO;
    this.timezone = fields.timezone;
    const epochDay = epochDayOf(this.year, this.month, this.day);
    this.localMinutes = epochDay * MINUTES_PER_DAY + this.hour * 60 + this.minute;
  }

  static tryParse(text: string, type: AtomicType): DateTime | undefined {
    const fields = readDateTime(text, type.primitive);
    if (fields === undefined) return undefined;
    if (type === xs.dateTimeStamp && fields.timezone === undefined) return undefined;
    const value = new DateTime(type, fields);
    if (value.day > daysInMonth(value.year, value.month)) return undefined;
    // 24:00:00 is the start of the next day.
    return value.hour === 24 ? value.at(value.localMinutes, value.second, value.timezone) : value;
  }

  static parse(text: string, type: AtomicType): DateTime {
    const value = DateTime.tryParse(text, type);
    if (value === undefined) throw invalidValue(text, type);
    return value;
  }

  /** The `xs:dateTime` at whole `milliseconds` since 1970, on the clock of `timezone`. */
  static fromEpoch(milliseconds: number, timezone: number): DateTime {
    const withinMinute = floorMod(milliseconds, 60_000);
    const minutes = (milliseconds - withinMinute) / 60_000 + timezone;
    return new DateTime(xs.dateTime, fieldsAt(minutes, Decimal.of(withinMinute, 3), timezone));
  }

  /** Whole minutes since 1970 in UTC, by the implicit timezone if the value has none. */
  get epochMinutes(): number {
    return this.localMinutes - (this.timezone ?? implicitTimezone());
  }

  get epochSeconds(): Decimal {
    return Decimal.of(multiplyIntegers(this.epochMinutes, 60)).add(this.second);
  }

  as(type: AtomicType): DateTime {
    return new DateTime(type, this);
  }

  compare(other: DateTime): number {
    return this.epochMinutes - other.epochMinutes || this.second.compare(other.second);
  }

  /** The same instant in `timezone`. To or from no timezone, the clock stays as it is. */
  inTimezone(timezone: number | undefined): DateTime {
    const shift =
      timezone === undefined || this.timezone === undefined ? 0 : timezone - this.timezone;
    return this.at(this.localMinutes + shift, this.second, timezone, this.type.primitive);
  }

  /** A day that the new month lacks becomes its last. */
  plusMonths(months: number): DateTime {
    const total = this.year * 12 + this.month - 1 + months;
    const year = checkedYear(Math.floor(total / 12));
    const month = floorMod(total, 12) + 1;
    const day = Math.min(this.day, daysInMonth(year, month));
    const { hour, minute, second, timezone } = this;
    return new DateTime(this.type.primitive, { year, month, day, hour, minute, second, timezone });
  }

  plusSeconds(seconds: Decimal): DateTime {
    const total = this.second.add(this.type === xs.time ? seconds.mod(DAY) : seconds);
    let minutes = Number(total.integerDivide(MINUTE));
    let second = total.mod(MINUTE);
    if (second.sign < 0) {
      minutes--;
      second = second.add(MINUTE);
    }
    return this.at(this.localMinutes + minutes, second, this.timezone, this.type.primitive);
  }

  toString(): string {
    return writeDateTime(this, this.type.primitive);
  }

  private at(
    localMinutes: number,
    second: Decimal,
    timezone: number | undefined,
    type = this.type,
  ): DateTime {
    return new DateTime(type, fieldsAt(localMinutes, second, timezone));
  }
}

function fieldsAt(
  localMinutes: number,
  second: Decimal,
  timezone: number | undefined,
): DateTimeFields {
  if (!Number.isSafeInteger(localMinutes)) throw yearOverflow();
  const withinDay = floorMod(localMinutes, MINUTES_PER_DAY);
  const { year, month, day } = dateOfEpochDay((localMinutes - withinDay) / MINUTES_PER_DAY);
  const hour = Math.floor(withinDay / 60);
  return { year, month, day, hour, minute: withinDay % 60, second, timezone };
}

function checkedYear(year: number): number {
  if (Math.abs(year) > MAX_YEAR) throw yearOverflow();
  return year;
}

function yearOverflow(): XyliteError {
  return new XyliteError('FODT0001', 'The date is out of range: a year has at most ten digits.');
}
