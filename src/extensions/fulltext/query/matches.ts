/** The match model of the specification, and what the positional filters make of one match. */
import { tick, type TextUnit } from '../../../interface/index.js';
import type { Haystack } from './haystack.js';
import type { Filter } from './selection.js';

/** The tokens from `start` to `end`, both included. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** The place in the query of the phrase that it matched. */
  readonly order: number;
  /** The spans that a window or a distance has joined into this one. */
  readonly parts?: readonly Span[];
}

/** Spoils a match for as long as at least `needed` of its spans are within the filters' reach. */
export interface Exclusion {
  readonly spans: readonly Span[];
  readonly needed: number;
}

/** One way in which a selection is found. It counts only if no exclusion is left at the end. */
export interface Match {
  readonly includes: readonly Span[];
  readonly exclusions: readonly Exclusion[];
}

export const EMPTY_MATCH: Match = { includes: [], exclusions: [] };

export function joinMatches(matches: readonly Match[]): Match {
  return {
    includes: matches.flatMap(({ includes }) => includes),
    exclusions: matches.flatMap(({ exclusions }) => exclusions),
  };
}

export function compareSpans(left: Span, right: Span): number {
  return left.start - right.start || left.end - right.end;
}

/** The positions of the tokens that were matched. */
export function positionsIn(spans: readonly Span[]): number[] {
  return spans.flatMap(({ start, end, parts }) =>
    parts
      ? positionsIn(parts)
      : Array.from({ length: end - start + 1 }, (_, index) => start + index),
  );
}

/** How many whole units lie between two spans: 0 for neighbours, and less if they overlap. */
export function distance(first: Span, second: Span, unit: TextUnit, haystack: Haystack): number {
  const [earlier, later] = compareSpans(first, second) <= 0 ? [first, second] : [second, first];
  return haystack.unitAt(later.start, unit) - haystack.unitAt(earlier.end, unit) - 1;
}

/** Whether the filters make one span of a match, for the filters around them. */
export function joinsSpans(filters: readonly Filter[]): boolean {
  return filters.some(({ kind }) => kind === 'window' || kind === 'distance');
}

/** The match with the exclusions that remain, or `undefined` if a filter refuses it. */
export function applyFilters(
  match: Match,
  filters: readonly Filter[],
  haystack: Haystack,
): Match | undefined {
  const spans = match.includes.toSorted(compareSpans);
  if (!filters.every((filter) => accepts(filter, spans, haystack))) return undefined;
  let { exclusions } = match;
  // It takes two to be in different sentences.
  const isAlone = spans.length < 2 && exclusions.length === 0;
  if (isAlone && filters.some(({ kind }) => kind === 'different')) return undefined;
  for (const filter of filters) {
    if (exclusions.length > 0) exclusions = remaining(filter, spans, exclusions, haystack);
  }
  if (!joinsSpans(filters) || spans.length < 2) return { includes: spans, exclusions };
  const { order } = match.includes[0];
  return {
    includes: [{ start: spans[0].start, end: reachOf(spans), order, parts: spans }],
    exclusions,
  };
}

export function isInOneUnit(spans: readonly Span[], unit: TextUnit, haystack: Haystack): boolean {
  const isInFirst = (position: number): boolean =>
    haystack.unitAt(position, unit) === haystack.unitAt(spans[0].start, unit);
  return spans.every(({ start, end }) => isInFirst(start) && isInFirst(end));
}

function isUnbroken(span: Span): boolean {
  return !span.parts || new Set(positionsIn([span])).size === span.end - span.start + 1;
}

function reachOf(spans: readonly Span[]): number {
  return spans.reduce((reach, { end }) => Math.max(reach, end), -1);
}

function isInOrder(first: Span, second: Span): boolean {
  return (first.start - second.start) * (first.order - second.order) >= 0;
}

/** `spans` are sorted. */
function accepts(filter: Filter, spans: readonly Span[], haystack: Haystack): boolean {
  const neighbours = (test: (first: Span, second: Span) => boolean): boolean =>
    spans.every((span, index) => index === 0 || test(spans[index - 1], span));
  const extent = (unit: TextUnit): number =>
    haystack.unitAt(reachOf(spans), unit) - haystack.unitAt(spans[0].start, unit) + 1;
  switch (filter.kind) {
    case 'ordered':
      return spans.every((first) => spans.every((second) => isInOrder(first, second)));
    case 'at start':
      return spans.at(0)?.start === haystack.start;
    case 'at end':
      return spans.length > 0 && reachOf(spans) === haystack.end - 1;
    case 'entire content':
      return new Set(positionsIn(spans.filter(isUnbroken))).size === haystack.end - haystack.start;
    case 'window':
      return spans.length > 0 && extent(filter.unit) <= filter.size;
    case 'distance':
      return neighbours((first, second) => isWithin(filter, first, second, haystack));
    case 'same':
      return isInOneUnit(spans, filter.unit, haystack);
    case 'different':
      return spans.every((first, index) =>
        spans
          .slice(index + 1)
          .every((second) => !isInOneUnit([first, second], filter.unit, haystack)),
      );
  }
}

function isWithin(
  { bounds, unit }: Filter & { kind: 'distance' },
  first: Span,
  second: Span,
  haystack: Haystack,
): boolean {
  const between = distance(first, second, unit, haystack);
  return between >= bounds.min && between <= bounds.max;
}

function remaining(
  filter: Filter,
  spans: readonly Span[],
  exclusions: readonly Exclusion[],
  haystack: Haystack,
): readonly Exclusion[] {
  switch (filter.kind) {
    case 'ordered':
      return narrowed(exclusions, (excluded) => spans.every((span) => isInOrder(span, excluded)));
    case 'window':
      return remainingInWindow(filter, spans, exclusions, haystack);
    case 'distance':
      return narrowed(exclusions, (excluded) =>
        spans.some((span) => isWithin(filter, span, excluded, haystack)),
      );
    case 'same':
      return narrowed(exclusions, (excluded) =>
        isInOneUnit([excluded, ...spans], filter.unit, haystack),
      );
    case 'different':
      return narrowed(exclusions, (excluded) =>
        spans.every((span) => !isInOneUnit([span, excluded], filter.unit, haystack)),
      );
    default:
      return exclusions;
  }
}

/** The window may slide for as long as it holds the match, and takes the place that suits best. */
function remainingInWindow(
  { size, unit }: Filter & { kind: 'window' },
  spans: readonly Span[],
  exclusions: readonly Exclusion[],
  haystack: Haystack,
): readonly Exclusion[] {
  const unitAt = (position: number): number => haystack.unitAt(position, unit);
  const inside = (among: readonly Exclusion[], first: number, last: number): Exclusion[] =>
    narrowed(among, ({ start, end }) => unitAt(start) >= first && unitAt(end) <= last);
  const earliest = unitAt(reachOf(spans)) - size + 1;
  const latest = unitAt(spans[0].start);
  const near = inside(exclusions, earliest, latest + size - 1);
  let best = inside(near, earliest, earliest + size - 1);
  // Moving it on helps only where it leaves an excluded span behind.
  for (const { start } of near.flatMap((exclusion) => exclusion.spans)) {
    const first = unitAt(start) + 1;
    const left = first <= latest ? inside(near, first, first + size - 1) : best;
    if (left.length < best.length) best = left;
  }
  return best;
}

function narrowed(exclusions: readonly Exclusion[], keeps: (span: Span) => boolean): Exclusion[] {
  tick(exclusions.length);
  return exclusions
    .map(({ spans, needed }) => ({ spans: spans.filter(keeps), needed }))
    .filter(({ spans, needed }) => spans.length >= needed);
}
