/** EXSLT's dates. A value that is not of a fitting form gives NaN or the empty string. */
import {
  builtin,
  calculate,
  cast,
  contextual,
  DateTime,
  Duration,
  implicitTimezone,
  stringValueOf,
  toDecimal,
  toDouble,
  toShortestDecimal,
  trimWhitespace,
  xs,
  XsDouble,
  type Atomic,
  type AtomicType,
  type Builtin,
  type Call,
  type Decimal,
} from '../../../../interface/index.js';

const DATES = 'Q{http://exslt.org/dates-and-times}';
const MONTHS =
  'January February March April May June July August September October November December';
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';
const DAY_LENGTH = 86_400_000;

// The types that have each part, from the most precise.
const WITH_DATE = [xs.dateTime, xs.date];
const WITH_YEAR = [...WITH_DATE, xs.gYearMonth, xs.gYear];
const WITH_MONTH = [...WITH_DATE, xs.gYearMonth, xs.gMonth, xs.gMonthDay];
const WITH_DAY = [...WITH_DATE, xs.gMonthDay, xs.gDay];
const WITH_TIME = [xs.dateTime, xs.time];

/** Without text, the present. */
function dateIn(
  call: Call,
  text: string | undefined,
  types: readonly AtomicType[],
): DateTime | undefined {
  if (text === undefined)
    return DateTime.fromEpoch(call.dynamic.now - (call.dynamic.now % 1000), implicitTimezone());
  for (const type of types) {
    const date = DateTime.tryParse(trimWhitespace(text), type);
    if (date) return date;
  }
  return undefined;
}

function durationIn(text: string): Duration | undefined {
  return Duration.tryParse(trimWhitespace(text), xs.duration);
}

/** Days since 1970. */
function dayNumber(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / DAY_LENGTH;
}

/** From 0 for Sunday. */
function weekday({ year, month, day }: Pick<DateTime, 'year' | 'month' | 'day'>): number {
  return new Date(dayNumber(year, month, day) * DAY_LENGTH).getUTCDay();
}

/** As in ISO 8601: a week belongs to the year of its Thursday. */
function weekInYear(date: DateTime): number {
  const thursday = dayNumber(date.year, date.month, date.day) + 3 - ((weekday(date) + 6) % 7);
  const year = new Date(thursday * DAY_LENGTH).getUTCFullYear();
  return Math.floor((thursday - dayNumber(year, 1, 1)) / 7) + 1;
}

function weekInMonth({ year, month, day }: DateTime): number {
  return Math.ceil((day + ((weekday({ year, month, day: 1 }) + 6) % 7)) / 7);
}

function numberPart(
  name: string,
  types: readonly AtomicType[],
  read: (date: DateTime) => number,
): Builtin {
  return contextual(`${DATES}${name}($date? as xs:string) as xs:double`, (call, text?: string) => {
    const date = dateIn(call, text, types);
    return date ? read(date) : NaN;
  });
}

function textPart(
  name: string,
  types: readonly AtomicType[],
  read: (date: DateTime) => string,
): Builtin {
  return contextual(`${DATES}${name}($date? as xs:string) as xs:string`, (call, text?: string) => {
    const date = dateIn(call, text, types);
    return date ? read(date) : '';
  });
}

/** The first instant of a date that may lack its day or month, and is in UTC if it has no zone. */
function startOf(date: DateTime): DateTime {
  const [, fields, zone = 'Z'] = /^(.*?)(Z|[+-]\d\d:\d\d)?$/.exec(String(date)) as (
    string | undefined
  )[];
  const rest = ['', 'T00:00:00', '-01T00:00:00', '-01-01T00:00:00'][WITH_YEAR.indexOf(date.type)];
  return DateTime.parse(`${fields}${rest}${zone}`, xs.dateTime);
}

function add(date: DateTime, { months, seconds }: Duration): string {
  const moved = calculate(
    '+',
    calculate('+', startOf(date), Duration.ofMonths(months)),
    Duration.ofSeconds(seconds),
  ) as DateTime;
  // It keeps its form unless the result needs a more precise one.
  const hasTime = moved.hour + moved.minute > 0 || moved.second.sign !== 0;
  const needed = [hasTime, moved.day !== 1, moved.month !== 1, true].indexOf(true);
  const text = String(cast(moved, WITH_YEAR[Math.min(needed, WITH_YEAR.indexOf(date.type))]));
  return date.timezone === undefined ? text.slice(0, -1) : text;
}

function difference(from: DateTime, to: DateTime): string {
  const coarsest = Math.max(WITH_YEAR.indexOf(from.type), WITH_YEAR.indexOf(to.type));
  const type = WITH_YEAR[coarsest];
  const [start, end] = [from, to].map((date) => startOf(cast(startOf(date), type) as DateTime));
  if (!WITH_DATE.includes(type))
    return durationText(Duration.ofMonths((end.year - start.year) * 12 + end.month - start.month));
  return durationText(calculate('-', end, start) as Duration);
}

function durationText(duration: Duration): string {
  return duration.months === 0 && duration.seconds.sign === 0 ? 'P0D' : String(duration);
}

function sumOf(texts: readonly string[]): string {
  let months = 0;
  let seconds: Atomic = 0;
  for (const duration of texts.map(durationIn)) {
    if (!duration) return '';
    months += duration.months;
    seconds = calculate('+', seconds, duration.seconds);
  }
  const rest = toDecimal(seconds as Decimal);
  return texts.length === 0 || months * rest.sign < 0
    ? ''
    : durationText(new Duration(xs.duration, months, rest));
}

function secondsOf(call: Call, text: string | undefined): number {
  const duration = text === undefined ? undefined : durationIn(text);
  if (duration) return duration.months === 0 ? toDouble(duration.seconds) : NaN;
  const date = dateIn(call, text, WITH_YEAR);
  return date ? toDouble(startOf(date).epochSeconds) : NaN;
}

const monthName = ({ month }: DateTime): string => MONTHS.split(' ')[month - 1];
const dayName = (date: DateTime): string => DAYS.split(' ')[weekday(date)];

export const exsltDateFunctions: Builtin[] = [
  contextual(`${DATES}date-time() as xs:string`, (call) => String(dateIn(call, undefined, []))),
  textPart('date', WITH_DATE, (date) => String(cast(date, xs.date))),
  textPart('time', WITH_TIME, (date) => String(cast(date, xs.time))),
  textPart('month-name', WITH_MONTH, monthName),
  textPart('month-abbreviation', WITH_MONTH, (date) => monthName(date).slice(0, 3)),
  textPart('day-name', WITH_DATE, dayName),
  textPart('day-abbreviation', WITH_DATE, (date) => dayName(date).slice(0, 3)),
  numberPart('year', WITH_YEAR, ({ year }) => year),
  numberPart('month-in-year', WITH_MONTH, ({ month }) => month),
  numberPart('week-in-year', WITH_DATE, weekInYear),
  numberPart('week-in-month', WITH_DATE, weekInMonth),
  numberPart(
    'day-in-year',
    WITH_DATE,
    ({ year, month, day }) => dayNumber(year, month, day) - dayNumber(year, 1, 0),
  ),
  numberPart('day-in-month', WITH_DAY, ({ day }) => day),
  numberPart('day-of-week-in-month', WITH_DATE, ({ day }) => Math.ceil(day / 7)),
  numberPart('day-in-week', WITH_DATE, (date) => weekday(date) + 1),
  numberPart('hour-in-day', WITH_TIME, ({ hour }) => hour),
  numberPart('minute-in-hour', WITH_TIME, ({ minute }) => minute),
  numberPart('second-in-minute', WITH_TIME, ({ second }) => toDouble(second)),
  contextual(`${DATES}leap-year($date? as xs:string) as xs:anyAtomicType`, (call, text) => {
    const year = dateIn(call, text, WITH_YEAR)?.year;
    return year === undefined
      ? new XsDouble(NaN)
      : dayNumber(year, 3, 1) - dayNumber(year, 2, 28) === 2;
  }),
  contextual(
    `${DATES}add($date as xs:string, $duration as xs:string) as xs:string`,
    (call, text, amount) => {
      const [date, duration] = [dateIn(call, text, WITH_YEAR), durationIn(amount)];
      return date && duration ? add(date, duration) : '';
    },
  ),
  contextual(
    `${DATES}difference($start as xs:string, $end as xs:string) as xs:string`,
    (call, start, end) => {
      const [from, to] = [dateIn(call, start, WITH_YEAR), dateIn(call, end, WITH_YEAR)];
      return from && to ? difference(from, to) : '';
    },
  ),
  builtin(
    `${DATES}add-duration($first as xs:string, $second as xs:string) as xs:string`,
    (...texts) => sumOf(texts),
  ),
  builtin(`${DATES}sum($nodes as node()*) as xs:string`, (nodes) =>
    sumOf(nodes.map(stringValueOf)),
  ),
  contextual(`${DATES}seconds($value? as xs:string) as xs:double`, secondsOf),
  contextual(
    `${DATES}duration($seconds? as xs:double) as xs:string`,
    (call, seconds = secondsOf(call, undefined)) =>
      Number.isFinite(seconds)
        ? durationText(Duration.ofSeconds(toShortestDecimal(new XsDouble(seconds))))
        : '',
  ),
];
