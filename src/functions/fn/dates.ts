/** Parts of dates, times and durations, timezones, and the clock. */
import { XyliteError } from '../../errors/xylite-error.js';
import type { Atomic } from '../../xdm/atomic/atomic.js';
import { DateTime } from '../../xdm/atomic/date-time.js';
import { Decimal } from '../../xdm/atomic/decimal.js';
import { Duration, type DurationParts } from '../../xdm/atomic/duration.js';
import { implicitTimezone } from '../../xdm/atomic/timezone.js';
import { xs, type AtomicType } from '../../xdm/atomic/types.js';
import { builtin, contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';

type MomentType = 'dateTime' | 'date' | 'time';

const LARGEST_TIMEZONE = 14 * 60;

function timezoneDuration(minutes: number): Duration {
  return Duration.ofSeconds(Decimal.of(minutes * 60));
}

export function timezoneMinutes(timezone: Duration): number {
  const minutes = timezone.seconds.toNumber() / 60;
  const whole = timezone.seconds.scale === 0 && Number.isInteger(minutes);
  if (whole && Math.abs(minutes) <= LARGEST_TIMEZONE) return minutes;
  throw new XyliteError(
    'FODT0003',
    `${timezone.toString()} is no timezone: it must be whole minutes from -PT14H to PT14H.`,
  );
}

function accessors(
  part: string,
  result: string,
  types: MomentType[],
  read: (value: DateTime) => Atomic | undefined,
): Builtin[] {
  return types.map((type) =>
    builtin(
      // The three types arrive as one class, so one of them stands for all in the body's type.
      `fn:${part}-from-${type}($arg as xs:${type}?) as ${result}?` as 'fn:part($arg as xs:date?) as item()',
      (arg) => arg && read(arg),
    ),
  );
}

function durationAccessor(part: keyof DurationParts): Builtin {
  const result = part === 'seconds' ? 'xs:decimal' : 'xs:integer';
  return builtin(
    `fn:${part}-from-duration($arg as xs:duration?) as ${result}?` as const,
    (arg) => arg?.parts[part],
  );
}

function adjuster(type: MomentType): Builtin {
  return contextual(
    `fn:adjust-${type}-to-timezone($arg as xs:${type}?, $timezone? as xs:dayTimeDuration?) as xs:${type}?` as const,
    (call, arg, timezone) => {
      if (call.arity === 1) return arg?.inTimezone(implicitTimezone());
      const minutes = timezone && timezoneMinutes(timezone);
      return arg?.inTimezone(minutes);
    },
  );
}

function combine(date: DateTime | undefined, time: DateTime | undefined): DateTime | undefined {
  if (date === undefined || time === undefined) return undefined;
  const timezone = date.timezone ?? time.timezone;
  if (time.timezone !== undefined && time.timezone !== timezone) {
    const values = `${date.toString()} and ${time.toString()}`;
    throw new XyliteError('FORG0008', `The timezones of ${values} differ.`);
  }
  const { year, month, day } = date;
  const { hour, minute, second } = time;
  return new DateTime(xs.dateTime, { year, month, day, hour, minute, second, timezone });
}

function now(call: Call, type: AtomicType): DateTime {
  return DateTime.fromEpoch(call.dynamic.now, implicitTimezone()).as(type);
}

const WITH_DATE: MomentType[] = ['dateTime', 'date'];
const WITH_TIME: MomentType[] = ['dateTime', 'time'];
const ALL: MomentType[] = ['dateTime', 'date', 'time'];

export const dateFunctions: Builtin[] = [
  ...accessors('year', 'xs:integer', WITH_DATE, (value) => value.year),
  ...accessors('month', 'xs:integer', WITH_DATE, (value) => value.month),
  ...accessors('day', 'xs:integer', WITH_DATE, (value) => value.day),
  ...accessors('hours', 'xs:integer', WITH_TIME, (value) => value.hour),
  ...accessors('minutes', 'xs:integer', WITH_TIME, (value) => value.minute),
  ...accessors('seconds', 'xs:decimal', WITH_TIME, (value) => value.second),
  ...accessors('timezone', 'xs:dayTimeDuration', ALL, ({ timezone }) =>
    timezone === undefined ? undefined : timezoneDuration(timezone),
  ),
  ...(['years', 'months', 'days', 'hours', 'minutes', 'seconds'] as const).map(durationAccessor),
  ...ALL.map(adjuster),
  builtin('fn:dateTime($arg1 as xs:date?, $arg2 as xs:time?) as xs:dateTime?', combine),
  contextual('fn:current-dateTime() as xs:dateTimeStamp', (call) => now(call, xs.dateTimeStamp)),
  contextual('fn:current-date() as xs:date', (call) => now(call, xs.date)),
  contextual('fn:current-time() as xs:time', (call) => now(call, xs.time)),
  // Contextual, so that it is not evaluated before the run has fixed the timezone.
  contextual('fn:implicit-timezone() as xs:dayTimeDuration', () =>
    timezoneDuration(implicitTimezone()),
  ),
];
