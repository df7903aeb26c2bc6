import {
  builtin,
  cast,
  contextual,
  DateTime,
  Decimal,
  describeValue,
  Duration,
  offsetOf,
  timezoneMinutes,
  toShortestDecimal,
  Untyped,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
  type XMap,
} from '../../../interface/index.js';
import { asRecord, DATE_TIME_RECORD } from '../types/standard-records.js';

/** Which of year, month, day, hours, minutes and seconds each type has, by its lexical form. */
const FORMS = new Map([
  ['dateTime', 'Y-M-DTh:m:s'],
  ['date', 'Y-M-D'],
  ['time', 'h:m:s'],
  ['gYearMonth', 'Y-M'],
  ['gYear', 'Y'],
  ['gMonthDay', '--M-D'],
  ['gMonth', '--M'],
  ['gDay', '---D'],
] as const);
const PARTS = 'YMDhms';

const durationOf = (minutes: number): Duration => Duration.ofSeconds(Decimal.of(minutes * 60));

export function partsOfDateTime(given: Atomic): XMap {
  const value = given instanceof Untyped ? cast(given, xs.dateTime) : given;
  if (!(value instanceof DateTime)) {
    throw new XyliteError(
      'XPTY0004',
      `Expected a date or a time, but got ${describeValue(value)}.`,
    );
  }
  const form = FORMS.get(value.type.primitive.name as 'date') ?? '';
  const { year, month, day, hour, minute, second, timezone } = value;
  const parts = [year, month, day, hour, minute, second].map((part, index) =>
    form.includes(PARTS[index]) ? part : undefined,
  );
  return DATE_TIME_RECORD.of(...parts, timezone === undefined ? undefined : durationOf(timezone));
}

function buildDateTime(given: XMap): Atomic {
  const values = asRecord(DATE_TIME_RECORD, given, 'The value').values() as (Atomic | undefined)[];
  const hasParts = (form: string): boolean =>
    [...PARTS].every((part, index) => form.includes(part) === (values[index] !== undefined));
  const [name, form] = [...FORMS].find(([, each]) => hasParts(each)) ?? [];
  if (!name || !form)
    throw new XyliteError('FODT0005', 'No type of date or time has just these parts.');
  const text = form.replace(/[YMDhms]/g, (part) =>
    String(values[PARTS.indexOf(part)]).replace(/\d+/, (digits) =>
      digits.padStart(part === 'Y' ? 4 : 2, '0'),
    ),
  );
  if (String(values[3]) === '24')
    throw new XyliteError('FORG0001', 'The hours must be from 0 to 23.');
  const timezone = values[6] as Duration | undefined;
  if (!timezone) return cast(text, xs[name]);
  const zone = DateTime.fromEpoch(0, timezoneMinutes(timezone))
    .toString()
    .replace(/^.*T[\d:]{8}/, '');
  return cast(text + zone, name === 'dateTime' ? xs.dateTimeStamp : xs[name]);
}

function civilTimezone(
  value: DateTime,
  place = Intl.DateTimeFormat().resolvedOptions().timeZone,
): Duration {
  const minutes = offsetOf(place, value);
  if (minutes === undefined)
    throw new XyliteError('FODT0004', `No timezone is known for '${place}' at that time.`);
  return durationOf(minutes);
}

export const draftDateFunctions: Builtin[] = [
  builtin('fn:seconds($value as xs:decimal?) as xs:dayTimeDuration?', (value) =>
    value === undefined ? undefined : Duration.ofSeconds(toShortestDecimal(value)),
  ),
  builtin('fn:unix-dateTime($value? as xs:integer?) as xs:dateTimeStamp', (milliseconds = 0) => {
    if (milliseconds < 0)
      throw new XyliteError('XPTY0004', `The time ${milliseconds} is negative.`);
    return DateTime.fromEpoch(0, 0)
      .plusSeconds(Decimal.of(milliseconds).shift(-3))
      .as(xs.dateTimeStamp);
  }),
  // Contextual, as a value without a timezone takes that of the run.
  contextual(
    'fn:civil-timezone($value as xs:dateTime, $place? as xs:string?) as xs:dayTimeDuration',
    (_call, value, place) => civilTimezone(value, place),
  ),
  builtin('fn:parts-of-dateTime($value as xs:anyAtomicType?) as map(*)?', (value) =>
    value === undefined ? undefined : partsOfDateTime(value),
  ),
  builtin(
    'fn:build-dateTime($value as map(*)?) as xs:anyAtomicType?',
    (parts) => parts && buildDateTime(parts),
  ),
  builtin(
    'fn:dateTime-record($year? as xs:integer?, $month? as xs:integer?, $day? as xs:integer?, $hours? as xs:integer?, $minutes? as xs:integer?, $seconds? as xs:decimal?, $timezone? as xs:dayTimeDuration?) as map(*)',
    (...parts) => DATE_TIME_RECORD.of(...parts),
  ),
];
