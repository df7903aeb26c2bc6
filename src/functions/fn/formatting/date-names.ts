/** The names of months and days, from the platform's `Intl`. */
import { tickForSlowStep } from '../../../errors/watchdog.js';
import { memoized } from '../../../xdm/atomic/memoized.js';

export type NamedField = 'month' | 'weekday';
export type NameLength = 'long' | 'short';

export const isKnownLanguage = memoized((language) => {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(language).length > 0;
  } catch {
    return false;
  }
});

const namesFor = memoized((key) => {
  const [field, length, language] = key.split(' ');
  const options = { [field]: length, calendar: 'gregory', timeZone: 'UTC' };
  tickForSlowStep();
  const format = new Intl.DateTimeFormat(language, options);
  // The year 2024 began on a Monday.
  return Array.from({ length: 12 }, (_, index) =>
    format.format(field === 'month' ? Date.UTC(2024, index) : Date.UTC(2024, 0, index + 1)),
  );
});

/** `number` counts from January or Monday as 1. */
export function nameOf(
  field: NamedField,
  number: number,
  language: string,
  length: NameLength,
): string {
  return namesFor(`${field} ${length} ${language}`)[number - 1];
}
