/**
 * Finds the combinations of matches that pass positional filters, without forming all of them. It
 * picks matches in text order, so a filter can cut off a branch as soon as it is out of reach, and
 * it remembers the states from which nothing was found. `applyFilters` still has the last word.
 */
import { lowerBound, tick, XyliteError } from '../../../interface/index.js';
import type { Haystack } from './haystack.js';
import {
  applyFilters,
  compareSpans,
  distance,
  isInOneUnit,
  joinMatches,
  type Match,
  type Span,
} from './matches.js';
import type { Filter } from './selection.js';

/** The matches of one operand of a conjunction. A combination takes one from each slot. */
export interface Slot {
  readonly matches: readonly Match[];
  /** For `occurs`: it has the matches of the slot before it, and must take a later one. */
  readonly repeats?: boolean;
}

/** Takes a match, and tells whether it is wanted and whether to look for more. */
export type MatchVisitor = (match: Match) => 'stop' | 'taken' | 'refused';

/** What the visitor needs: one match, one for each extent, each token that is in one, or all. */
export type Goal = 'any' | 'extents' | 'tokens' | 'all';

interface SortedSlot extends Slot {
  /** The first span of each match; none for a match that only excludes. */
  readonly firsts: readonly (Span | undefined)[];
  readonly starts: readonly number[];
  /** Whether each match is one unbroken span, and excludes nothing. */
  readonly isPlain: boolean;
  readonly hasOneSpan: boolean;
  /** Whether its matches are equally long. */
  readonly isUniform: boolean;
}

const NO_START = -1;
/** Each slot is a level of recursion. */
export const MAX_SLOTS = 500;
const MAX_REMEMBERED_STATES = 1_000_000;

export class Sweep {
  readonly #slots: readonly SortedSlot[];
  /** The index of the match taken from each slot, or -1. */
  readonly #taken: number[];
  /** Whether anything was found from a state. */
  readonly #outcomes = new Map<string, boolean>();
  readonly #isOrdered: boolean;
  readonly #isPlain: boolean;
  /** Whether the earliest match that fits is as good as any later one. */
  readonly #isGreedy: boolean;
  readonly #dependsOnFirst: boolean;
  #stopped = false;

  constructor(
    slots: readonly Slot[],
    private readonly filters: readonly Filter[],
    private readonly haystack: Haystack,
    private readonly goal: Goal,
    private readonly visit: MatchVisitor,
    /** For the goal `tokens`: takes the matches that lead to a state already known to succeed. */
    private readonly visitPart: (match: Match) => void = () => undefined,
  ) {
    if (slots.length > MAX_SLOTS) throw tooManyTerms();
    const has = (kind: Filter['kind']): boolean => filters.some((filter) => filter.kind === kind);
    this.#slots = slots.map(sorted);
    this.#taken = slots.map(() => -1);
    this.#isOrdered = has('ordered');
    this.#isPlain = this.#slots.every(({ isPlain }) => isPlain);
    this.#dependsOnFirst = has('window') || goal === 'extents';
    this.#isGreedy =
      goal === 'any' &&
      this.#isPlain &&
      this.#slots.every(({ isUniform }) => isUniform) &&
      !has('at end') &&
      !has('entire content') &&
      !filters.some((filter) => filter.kind === 'distance' && filter.bounds.max < Infinity);
  }

  /** Tells whether the visitor stopped it. */
  run(): boolean {
    if (this.#slots.every(({ matches }) => matches.length > 0)) {
      this.#extend(this.#slots.length, undefined, undefined, NO_START);
    }
    return this.#stopped;
  }

  /** `first` and `last` are the earliest and latest span taken; `reach` is where the spans end. */
  #extend(open: number, first: Span | undefined, last: Span | undefined, reach: number): boolean {
    if (open === 0) return this.#complete();
    const state =
      this.#isPlain && last && open < this.#slots.length - 1 ? this.#state(last, reach) : '';
    const known = this.#outcomes.get(state);
    if (known === false || (known && this.goal !== 'all')) {
      if (known) this.visitPart(this.#combination());
      return known;
    }
    let found = false;
    if (!first || !last || this.#canFinish(first, last)) {
      for (let slot = 0; slot < this.#slots.length && !this.#stopped; slot++) {
        if (!this.#isNext(slot)) continue;
        found = this.#fill(slot, open, first, last, reach) || found;
        if (this.#isOrdered && this.#isPlain) break;
      }
    }
    if (state !== '' && this.#outcomes.size < MAX_REMEMBERED_STATES)
      this.#outcomes.set(state, found);
    return found;
  }

  #fill(
    slot: number,
    open: number,
    first: Span | undefined,
    last: Span | undefined,
    reach: number,
  ): boolean {
    const { firsts, starts, repeats } = this.#slots[slot];
    let index = lowerBound(starts, last?.start ?? NO_START);
    if (repeats) index = Math.max(index, this.#taken[slot - 1] + 1);
    let found = false;
    for (; index < starts.length && !this.#stopped; index++) {
      tick();
      const span = firsts[index];
      if (span && this.#isBeyond(span, first, last, reach)) break;
      if (span && last && this.#isPlain && this.#isTooNear(span, last)) continue;
      if (!first && this.#dependsOnFirst) this.#outcomes.clear();
      this.#taken[slot] = index;
      const end = Math.max(reach, span?.end ?? reach);
      found = this.#extend(open - 1, first ?? span, span ?? last, end) || found;
      this.#taken[slot] = -1;
      if (this.#isGreedy && first) break;
    }
    return found;
  }

  #isNext(slot: number): boolean {
    if (this.#taken[slot] >= 0) return false;
    return !this.#slots[slot].repeats || this.#taken[slot - 1] >= 0;
  }

  /** Whether each open slot still has a match that the window or the scope could hold. */
  #canFinish(first: Span, last: Span): boolean {
    return this.#slots.every(({ firsts, starts }, slot) => {
      if (this.#taken[slot] >= 0) return true;
      const next = firsts.at(lowerBound(starts, last.start));
      return (
        next !== undefined && !this.filters.some((filter) => this.#leaves(filter, first, next))
      );
    });
  }

  #leaves(filter: Filter, first: Span, span: Span): boolean {
    if (filter.kind !== 'window' && filter.kind !== 'same') return false;
    const { haystack } = this;
    const units =
      haystack.unitAt(span.start, filter.unit) - haystack.unitAt(first.start, filter.unit);
    return units >= (filter.kind === 'window' ? filter.size : 1);
  }

  /** Whether neither this span nor any later one can come next. */
  #isBeyond(span: Span, first: Span | undefined, last: Span | undefined, reach: number): boolean {
    return this.filters.some((filter) => {
      if (!first || !last) {
        const isAnchored = filter.kind === 'at start' || filter.kind === 'entire content';
        return isAnchored && span.start > this.haystack.start;
      }
      if (this.#leaves(filter, first, span)) return true;
      // Other spans of the matches taken may bridge the gap.
      if (!this.#slots.every(({ hasOneSpan }) => hasOneSpan)) return false;
      if (filter.kind === 'entire content') return span.start > reach + 1;
      if (filter.kind !== 'distance' || span.start <= last.start) return false;
      return distance(last, span, filter.unit, this.haystack) > filter.bounds.max;
    });
  }

  #isTooNear(span: Span, last: Span): boolean {
    if (!this.#isOrdered && compareSpans(span, last) < 0) return true;
    return this.filters.some((filter) => {
      if (filter.kind === 'different') return isInOneUnit([last, span], filter.unit, this.haystack);
      if (filter.kind !== 'distance') return false;
      return distance(last, span, filter.unit, this.haystack) < filter.bounds.min;
    });
  }

  #state(last: Span, reach: number): string {
    const slots = this.#taken.map((index, slot) => {
      // What a repeated slot may take depends on what the one before it took.
      if (index >= 0 && this.#slots.at(slot + 1)?.repeats && this.#taken[slot + 1] < 0)
        return `(${index})`;
      return index < 0 ? '0' : '1';
    });
    return `${slots.join('')} ${last.start} ${last.end} ${reach}`;
  }

  #combination(): Match {
    return joinMatches(
      this.#slots.flatMap(({ matches }, slot) => matches[this.#taken[slot]] ?? []),
    );
  }

  #complete(): boolean {
    const match = applyFilters(this.#combination(), this.filters, this.haystack);
    const answer = match ? this.visit(match) : 'refused';
    this.#stopped = answer === 'stop';
    return answer !== 'refused';
  }
}

export function tooManyTerms(): XyliteError {
  return new XyliteError('XPDY0130', `A positional filter can span at most ${MAX_SLOTS} terms.`);
}

function sorted({ matches, repeats }: Slot): SortedSlot {
  const entries = matches.map((match) => ({
    match,
    first: match.includes.toSorted(compareSpans).at(0),
  }));
  const startOf = (first: Span | undefined): number => first?.start ?? NO_START;
  entries.sort((left, right) => startOf(left.first) - startOf(right.first));
  const widths = entries.map(({ first }) => (first ? first.end - first.start + 1 : 0));
  return {
    repeats,
    matches: entries.map(({ match }) => match),
    firsts: entries.map(({ first }) => first),
    starts: entries.map(({ first }) => startOf(first)),
    isPlain: matches.every(
      ({ includes, exclusions }) =>
        includes.length === 1 && exclusions.length === 0 && !includes[0].parts,
    ),
    hasOneSpan: matches.every(({ includes }) => includes.length <= 1),
    isUniform: widths.every((width) => width === widths[0]),
  };
}
