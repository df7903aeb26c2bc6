import { XyliteError } from '../../errors/xylite-error.js';
import { xs, type AtomicType } from './types.js';

const LONGEST_QUOTE = 60;

const EXAMPLES = new Map<AtomicType, string>([
  [xs.boolean, 'true, false, 1 or 0'],
  [xs.dateTime, '2024-12-31T23:59:00'],
  [xs.dateTimeStamp, '2024-12-31T23:59:00Z'],
  [xs.date, '2024-12-31'],
  [xs.time, '23:59:00'],
  [xs.gYearMonth, '2024-12'],
  [xs.gYear, '2024'],
  [xs.gMonthDay, '--12-31'],
  [xs.gMonth, '--12'],
  [xs.gDay, '---31'],
  [xs.duration, 'P1Y2M3DT4H5M6S'],
  [xs.yearMonthDuration, 'P1Y2M'],
  [xs.dayTimeDuration, 'P3DT4H5M6S'],
]);

/** The text in quotes for a message, shortened if it is long. */
export function quoted(text: string): string {
  if (text.length <= LONGEST_QUOTE) return `"${text}"`;
  return `"${text.slice(0, LONGEST_QUOTE).replace(/[\uD800-\uDBFF]$/, '')}…"`;
}

export function invalidValue(text: string, type: AtomicType): XyliteError {
  const example = EXAMPLES.get(type);
  const advice = example === undefined ? '' : ` A valid one looks like ${example}.`;
  return new XyliteError('FORG0001', `${quoted(text)} is not a valid xs:${type.name}.${advice}`);
}
