/** IANA timezones and their names, from the platform's `Intl`. */
import { tickForSlowStep } from '../../../errors/watchdog.js';
import type { DateTime } from '../../../xdm/atomic/date-time.js';
import { memoized } from '../../../xdm/atomic/memoized.js';
import { xs } from '../../../xdm/atomic/types.js';

type ZoneStyle = 'short' | 'longOffset';

/** Each locale abbreviates only the zones that its speakers know. */
const NAMING_LOCALES = ['en-US', 'en-GB', 'en-IN', 'en-AU', 'en-CA', 'en-ZA'];
/** Where to look for an offset's name when the place does not give one. */
const COMMON_ZONES = [
  'Etc/GMT',
  'America/New_York',
  'America/Chicago',
  'America/Denver',
  'America/Los_Angeles',
  'America/Anchorage',
  'Pacific/Honolulu',
  'Europe/Paris',
  'Europe/Athens',
  'Asia/Kolkata',
  'Australia/Sydney',
];
const LATEST_INSTANT = 8e15;
/** A time has no date, so it takes the standard time of this day. */
const WINTER_DAY = Date.UTC(2024, 0, 15);

/** For each locale and style, the format of a zone; `undefined` if there is no such zone. */
const zoneFormats = memoized((key) => {
  const [locale, style] = key.split(' ');
  const timeZoneName = style as ZoneStyle;
  return memoized((timeZone) => {
    tickForSlowStep();
    try {
      return new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
    } catch {
      return undefined;
    }
  });
});

function zoneLabel(
  zone: string,
  value: DateTime,
  locale: string,
  style: ZoneStyle,
): string | undefined {
  const instant = value.type === xs.time ? WINTER_DAY : value.epochMinutes * 60_000;
  if (Math.abs(instant) > LATEST_INSTANT) return undefined;
  const parts = zoneFormats(`${locale} ${style}`)(zone)?.formatToParts(instant);
  return parts?.find((part) => part.type === 'timeZoneName')?.value;
}

/** The zone's offset in minutes at that moment; `undefined` if there is no such zone. */
export function offsetOf(zone: string, value: DateTime): number | undefined {
  const label = zoneLabel(zone, value, 'en-US', 'longOffset');
  if (label === undefined) return undefined;
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d+):(\d+)/.exec(label) ?? [];
  const offset = Number(hours) * 60 + Number(minutes);
  return sign === '-' ? 0 - offset : offset;
}

function isCountry(place: string): boolean {
  return /^[a-z]{2}$/i.test(place);
}

function zonesOf(place: string | undefined): string[] {
  if (place === undefined || place.toLowerCase() === 'us') return [];
  if (!isCountry(place)) return [place];
  // Engines offer a method, a property, or neither.
  const locale: Intl.Locale & { getTimeZones?(): string[] | undefined; timeZones?: string[] } =
    new Intl.Locale('und', { region: place });
  return locale.getTimeZones?.() ?? locale.timeZones ?? [];
}

/** The value on the clock of `place`, if that is an IANA timezone and the value has a timezone. */
export function atPlace(value: DateTime, place: string | undefined): DateTime {
  if (place === undefined || isCountry(place) || value.timezone === undefined) return value;
  const offset = offsetOf(place, value);
  return offset === undefined ? value : value.inTimezone(offset);
}

/** An abbreviation such as `CET` for the value's timezone, if one is known. */
export function timezoneName(value: DateTime, place: string | undefined): string | undefined {
  const zones = [...zonesOf(place), ...COMMON_ZONES];
  const zone = zones.find((each) => offsetOf(each, value) === value.timezone);
  if (zone === undefined) return undefined;
  for (const locale of NAMING_LOCALES) {
    const name = zoneLabel(zone, value, locale, 'short');
    if (name !== undefined && /^[A-Z]+$/i.test(name)) return name;
  }
  return undefined;
}
