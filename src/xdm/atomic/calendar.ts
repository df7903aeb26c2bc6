/** The proleptic Gregorian calendar with a year zero, beyond the range of JavaScript's `Date`. */

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export const MINUTES_PER_DAY = 1440;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_PER_YEAR = 365.2425;
const DAYS_FROM_YEAR_ONE_TO_1970 = 719_162;

/** The remainder that is never negative. */
export function floorMod(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function daysBeforeMonth(year: number, month: number): number {
  return DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0);
}

export function daysInMonth(year: number, month: number): number {
  return daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month);
}

/** Days since 1970-01-01. */
export function epochDayOf(year: number, month: number, day: number): number {
  const pastYears = year - 1;
  const leapDays =
    Math.floor(pastYears / 4) - Math.floor(pastYears / 100) + Math.floor(pastYears / 400);
  const sinceYearOne = pastYears * 365 + leapDays + daysBeforeMonth(year, month) + day - 1;
  return sinceYearOne - DAYS_FROM_YEAR_ONE_TO_1970;
}

export function dateOfEpochDay(epochDay: number): CalendarDate {
  // The estimate is off by a year at most.
  let year = 1970 + Math.floor(epochDay / DAYS_PER_YEAR) + 1;
  while (epochDayOf(year, 1, 1) > epochDay) year--;
  const daysIntoYear = epochDay - epochDayOf(year, 1, 1);
  let month = 12;
  while (daysBeforeMonth(year, month) > daysIntoYear) month--;
  return { year, month, day: daysIntoYear - daysBeforeMonth(year, month) + 1 };
}

/** 1 for Monday to 7 for Sunday. */
export function weekdayOf(epochDay: number): number {
  return floorMod(epochDay + 3, 7) + 1;
}
