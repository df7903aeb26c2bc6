/** The names of months and days, from the platform's `Intl`. */

export type NamedField = 'month' | 'weekday';
export type NameLength = 'long' | 'short';

const MOST_CACHED = 100;

const cache = new Map<string, string[]>();

export function isKnownLanguage(language: string): boolean {
  try {
    return language === 'en' || Intl.DateTimeFormat.supportedLocalesOf(language).length > 0;
  } catch {
    return false;
  }
}

/** `number` counts from January or Monday as 1. */
export function nameOf(
  field: NamedField,
  number: number,
  language: string,
  length: NameLength,
): string {
  const key = `${field} ${length} ${language}`;
  let names = cache.get(key);
  if (names === undefined) {
    const format = new Intl.DateTimeFormat(language, {
      [field]: length,
      calendar: 'gregory',
      timeZone: 'UTC',
    });
    // The year 2024 began on a Monday.
    names = Array.from({ length: 12 }, (_, index) =>
      format.format(field === 'month' ? Date.UTC(2024, index) : Date.UTC(2024, 0, index + 1)),
    );
    if (cache.size === MOST_CACHED) cache.clear();
    cache.set(key, names);
  }
  return names[number - 1];
}
