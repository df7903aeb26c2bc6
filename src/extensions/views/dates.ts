/** Dates on an axis. Each is placed as it is written, whatever its timezone. */

const DATE = /^(\d{4}-\d\d(?:-\d\d)?)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?(?:Z|[+-]\d\d:\d\d)?$/;

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const MONTH = 30.44 * DAY;
const SECOND_STEPS = [1, 5, 15, 60, 300, 900, 3600, 10_800, 21_600, 43_200, 86_400, 172_800];
const STEPS = [...SECOND_STEPS.map((seconds) => seconds * 1000), 7 * DAY, 14 * DAY];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000];

interface Tick {
  readonly at: number;
  readonly label: string;
}

/** In milliseconds, or NaN for what is no ISO month, date or date with a time. */
export function instantOf(text: string): number {
  const [, date, time = '00:00'] = DATE.exec(text) ?? [];
  return date ? Date.parse(`${date}T${time}Z`) : NaN;
}

/** About `count` round instants, each written as briefly as the span allows. */
export function dateTicks(first: number, last: number, count: number): Tick[] {
  if (first === last) return [tickAt(first, 0, 10)];
  const isInDays = first % DAY === 0 && last % DAY === 0;
  const rough = Math.max((last - first) / count, isInDays ? DAY : 0);
  const step = STEPS.find((each) => each >= rough);
  if (!step)
    return monthTicks(
      first,
      last,
      MONTH_STEPS.find((each) => each * MONTH >= rough),
    );
  const ticks: Tick[] = [];
  for (
    let at = first % DAY === 0 ? first : Math.ceil(first / step) * step;
    at <= last;
    at += step
  ) {
    const isDay = at % DAY === 0;
    ticks.push(isDay ? tickAt(at, 0, 10) : tickAt(at, 11, step < MINUTE ? 19 : 16));
  }
  return ticks;
}

function monthTicks(first: number, last: number, step = 60_000): Tick[] {
  const start = new Date(first);
  const months = start.getUTCFullYear() * 12 + start.getUTCMonth();
  const ticks: Tick[] = [];
  for (let month = months - (months % step); ; month += step) {
    const at = new Date(0).setUTCFullYear(0, month);
    if (at > last) return ticks;
    if (at >= first) ticks.push(tickAt(at, 0, step < 12 ? 7 : 4));
  }
}

/** Its label is this part of the instant's ISO form. */
function tickAt(at: number, from: number, to: number): Tick {
  return { at, label: new Date(at).toISOString().slice(from, to) };
}
