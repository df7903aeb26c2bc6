import {
  cast,
  DateTime,
  Duration,
  implicitTimezone,
  xs,
  XyliteError,
} from '../../interface/index.js';
import type { Schedule } from './scheduler.js';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** As `jobs:eval` takes them, which is also how a service keeps them. */
export interface ScheduleOptions {
  readonly start?: string;
  readonly interval?: string;
  readonly end?: string;
}

export function readSchedule({ start, interval, end }: ScheduleOptions, now: number): Schedule {
  const period = interval ? durationOf(interval) : undefined;
  if (period !== undefined && period < SECOND) throw outOfRange('an interval under a second');
  let first = start ? timeOf(start, now) : now;
  if (first < now && period === undefined) throw outOfRange('a start in the past');
  if (first < now && period) first += Math.ceil((now - first) / period) * period;
  const last = end ? timeOf(end, now) : undefined;
  if (last !== undefined && last <= first) throw outOfRange('an end before its start');
  return { start: first, interval: period, end: last };
}

export function durationText(milliseconds: number): string {
  return String(cast(`PT${(milliseconds / SECOND).toFixed(3)}S`, xs.dayTimeDuration));
}

/** A delay, the next such time of day, the next such minute of an hour, or a date and time. */
function timeOf(text: string, now: number): number {
  if (/^-?P/.test(text)) return now + durationOf(text);
  const next = (time: number, period: number): number => now + modulo(time - now, period);
  if (/^\d+$/.test(text)) return next((Number(text) - implicitTimezone()) * MINUTE, HOUR);
  if (/^\d\d:/.test(text)) return next(epochOf(`1970-01-01T${text}`), DAY);
  return epochOf(text);
}

function epochOf(text: string): number {
  return Number(String(DateTime.parse(text, xs.dateTime).epochSeconds)) * SECOND;
}

function durationOf(text: string): number {
  return Number(String(Duration.parse(text, xs.dayTimeDuration).seconds)) * SECOND;
}

function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

function outOfRange(what: string): XyliteError {
  return new XyliteError('jobs:range', `A job cannot have ${what}.`);
}
