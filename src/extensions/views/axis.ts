import type { Axis } from '../../interface/index.js';
import { dateTicks, instantOf } from './dates.js';
import type { Field } from './field.js';

/** The share of the axis left free at each end, so that no point sits on the frame. */
const MARGIN = 0.04;

export interface Scale {
  readonly axis: Axis;
  /** For each record, from 0 to 1; NaN without a value. */
  readonly positions: Float64Array;
}

export function scaleOf(
  field: Field,
  records: number,
  tickCount: number,
  logarithmic: boolean | undefined,
): Scale {
  const values = field.firstValues(records);
  const { path, label, type } = field.info;
  const place = (): Placement => {
    if (type !== 'number') {
      return isTemporal(field) ? temporal(values, tickCount) : alphabetic(values, tickCount * 2);
    }
    const numbers = Float64Array.from(values, (value) => (value === '' ? NaN : Number(value)));
    return numberScale(numbers, tickCount, logarithmic);
  };
  const { positions, ...axis } = place();
  return { positions, axis: { path, label, ...axis } };
}

export function isTemporal({ occurrences: { values } }: Field): boolean {
  const isDate = (value: string): boolean => !Number.isNaN(instantOf(value.trim()));
  return values.every((value) => isDate(value) || value.trim() === '') && values.some(isDate);
}

type Placement = Pick<Axis, 'ticks' | 'logarithmic'> & Pick<Scale, 'positions'>;

function alphabetic(values: string[], tickCount: number): Placement {
  const distinct = [...new Set(values)].filter(Boolean).sort(new Intl.Collator().compare);
  const places = new Map(distinct.map((value, rank) => [value, (rank + 0.5) / distinct.length]));
  const every = Math.ceil(distinct.length / tickCount);
  return {
    positions: Float64Array.from(values, (value) => places.get(value) ?? NaN),
    ticks: [...places]
      .filter((_, rank) => rank % every === 0)
      .map(([value, at]) => ({ at, label: value.slice(0, 40) })),
  };
}

function temporal(values: string[], tickCount: number): Placement {
  const instants = Float64Array.from(values, instantOf);
  const sorted = instants.filter((instant) => !Number.isNaN(instant)).sort();
  const [first = 0, last = 0] = [sorted.at(0), sorted.at(-1)];
  const place = (instant: number): number => placeWithin(instant - first, last - first);
  return {
    positions: instants.map(place),
    ticks: dateTicks(first, last, tickCount).map(({ at, label }) => ({ at: place(at), label })),
  };
}

function placeWithin(distance: number, span: number): number {
  return span === 0 ? 0.5 + distance : MARGIN + ((1 - 2 * MARGIN) * distance) / span;
}

/** `wanted` says whether it should be logarithmic. Without it, the numbers decide. */
export function numberScale(
  numbers: Float64Array,
  tickCount: number,
  wanted: boolean | undefined,
): Placement {
  const sorted = numbers.filter((number) => !Number.isNaN(number)).sort();
  const least = sorted[0];
  const most = sorted[sorted.length - 1];
  // A linear axis would press the bulk of such values into a corner.
  const isSkewed = most > 25 * sorted[sorted.length >> 1];
  const logarithmic = least >= 0 && most > 0 ? (wanted ?? isSkewed) : undefined;
  const lowest = logarithmic ? (sorted.find((number) => number > 0) ?? most) : least;
  // Zero has no logarithm, so it is drawn at the axis's low end.
  const transform = logarithmic ? (n: number) => Math.log10(Math.max(n, lowest)) : (n: number) => n;
  const span = transform(most) - transform(lowest);
  const place = (number: number): number =>
    placeWithin(transform(number) - transform(lowest), span);
  const ticks =
    logarithmic && span >= 1.5 ? powers(lowest, most, tickCount) : steps(lowest, most, tickCount);
  const format = new Intl.NumberFormat('en', {
    notation: most - lowest >= 10_000 ? 'compact' : 'standard',
    maximumSignificantDigits: 8,
    useGrouping: false,
  });
  return {
    logarithmic,
    positions: numbers.map(place),
    ticks: ticks.map((tick) => ({ at: place(tick), label: format.format(tick || 0) })),
  };
}

/** Round numbers from `least` to `most`, one, two or five times a power of ten apart. */
function steps(least: number, most: number, count: number): number[] {
  const rough = (most - least) / count;
  if (!(rough > 0 && Number.isFinite(rough))) return [least];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(least / step);
  const length = Math.floor(most / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function powers(least: number, most: number, count: number): number[] {
  const first = Math.ceil(Math.log10(least));
  const length = Math.floor(Math.log10(most)) - first + 1;
  const every = Math.ceil(length / count);
  return Array.from({ length }, (_, index) => 10 ** (first + index)).filter(
    (_, index) => index % every === 0,
  );
}
