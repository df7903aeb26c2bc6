/** A zip entry's time: local, in steps of two seconds, packed as MS-DOS did. */
import { DateTime, Decimal, implicitTimezone, xs } from '../../../interface/index.js';
import { FIRST_DOS_YEAR, packDosTime } from '../containers/zip-format.js';

const LAST_DOS_YEAR = 2107;

/** A time outside the years that the format has becomes its first or last moment. */
export function toDosTime(value: DateTime): number {
  const { year, month, day, hour, minute, second } = value.inTimezone(implicitTimezone());
  if (year < FIRST_DOS_YEAR) return packDosTime([FIRST_DOS_YEAR, 1, 1], [0, 0, 0]);
  if (year > LAST_DOS_YEAR) return packDosTime([LAST_DOS_YEAR, 12, 31], [23, 59, 59]);
  return packDosTime([year, month, day], [hour, minute, second.toNumber()]);
}

export function fromDosTime(packed: number): DateTime {
  const bits = (shift: number, count: number): number => (packed >>> shift) & (2 ** count - 1);
  // Some writers leave the fields at zero. Adding them up gives a valid date whatever they hold.
  const seconds =
    (bits(16, 5) - 1) * 86_400 + bits(11, 5) * 3600 + bits(5, 6) * 60 + bits(0, 5) * 2;
  return DateTime.parse(`${FIRST_DOS_YEAR}-01-01T00:00:00`, xs.dateTime)
    .plusMonths(bits(25, 7) * 12 + bits(21, 4) - 1)
    .plusSeconds(Decimal.of(seconds))
    .inTimezone(implicitTimezone())
    .inTimezone(0);
}
