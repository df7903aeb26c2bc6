/** The matches of a selection, for the operators that need positions. */
import { tick, XyliteError } from '../../../interface/index.js';
import { phraseStarts, type Haystack } from './haystack.js';
import { EMPTY_MATCH, joinsSpans, positionsIn, type Match } from './matches.js';
import type { Bounds, Filter, Filtered, Phrase, Selection } from './selection.js';
import {
  MAX_SLOTS,
  Sweep,
  tooManyTerms,
  type Goal,
  type MatchVisitor,
  type Slot,
} from './sweep.js';

const MAX_MATCHES = 1_000_000;
/** After so many steps, highlighting settles for all occurrences of the words. */
const MAX_MARKING_STEPS = 20_000;

export class MatchModel {
  /** Phrases are numbered as they are met, which is the order of the query. */
  #phrases = 0;

  constructor(private readonly haystack: Haystack) {}

  exists(selection: Selection): boolean {
    return this.#sweep(selection, 'any', (match) => (isClean(match) ? 'stop' : 'refused'));
  }

  /** The positions of the tokens that take part in a match; `undefined` if that is too much work. */
  matchedPositions(selection: Selection): Set<number> | undefined {
    const positions = new Set<number>();
    let steps = 0;
    const add = ({ includes }: Match): void => {
      steps++;
      for (const position of positionsIn(includes)) positions.add(position);
    };
    const visit: MatchVisitor = (match) => {
      if (isClean(match)) add(match);
      if (steps > MAX_MARKING_STEPS) return 'stop';
      return isClean(match) ? 'taken' : 'refused';
    };
    return this.#sweep(selection, 'tokens', visit, add) ? undefined : positions;
  }

  #sweep(
    selection: Selection,
    goal: Goal,
    visit: MatchVisitor,
    visitPart?: (match: Match) => void,
  ): boolean {
    const filters: readonly Filter[] = selection.kind === 'filtered' ? selection.filters : [];
    const operand = selection.kind === 'filtered' ? selection.operand : selection;
    return this.#alternatives(operand).some((slots) =>
      new Sweep(slots, filters, this.haystack, goal, visit, visitPart).run(),
    );
  }

  /** The selection as a disjunction of conjunctions, so that no product is formed before a filter. */
  #alternatives(selection: Selection): Slot[][] {
    switch (selection.kind) {
      case 'phrase':
        return only(this.#phraseMatches(selection));
      case 'weight':
        return this.#alternatives(selection.operand);
      case 'ftor':
        return disjunction(selection.operands.flatMap((operand) => this.#alternatives(operand)));
      case 'ftand':
        return selection.operands.map((operand) => this.#alternatives(operand)).reduce(conjunction);
      case 'ftnot':
        if (selection.operand.kind === 'ftnot')
          return this.#alternatives(selection.operand.operand);
        return negation(this.#all(selection.operand));
      case 'not-in':
        return only(selection.operands.map((operand) => this.#all(operand)).reduce(mildNot));
      case 'occurs':
        return repetition(this.#all(selection.operand), selection.times);
      case 'filtered':
        return only(this.#filteredMatches(selection));
    }
  }

  #phraseMatches(phrase: Phrase): Match[] {
    const order = this.#phrases++;
    return phraseStarts(phrase, this.haystack).map((start) => ({
      includes: [{ start, end: start + phrase.terms.length - 1, order }],
      exclusions: [],
    }));
  }

  #filteredMatches(selection: Filtered): Match[] {
    return this.#all(selection, joinsSpans(selection.filters) ? 'extents' : 'all');
  }

  #all(selection: Selection, goal: Goal = 'all'): Match[] {
    if (selection.kind === 'phrase') return this.#phraseMatches(selection);
    const matches: Match[] = [];
    this.#sweep(selection, goal, (match) => {
      checkCount(matches.push(match));
      return 'taken';
    });
    return matches;
  }
}

function isClean({ exclusions }: Match): boolean {
  return exclusions.length === 0;
}

function checkCount(count: number): void {
  if (count <= MAX_MATCHES) return;
  const message = `A part of the search matches in over ${MAX_MATCHES} ways. Narrow it with a window.`;
  throw new XyliteError('XPDY0130', message);
}

function only(matches: readonly Match[]): Slot[][] {
  return matches.length === 0 ? [] : [[{ matches }]];
}

function disjunction(alternatives: readonly Slot[][]): Slot[][] {
  const single = alternatives.filter((slots) => slots.length === 1);
  const several = alternatives.filter((slots) => slots.length !== 1);
  return [...only(single.flatMap(([slot]) => slot.matches)), ...several];
}

function conjunction(left: readonly Slot[][], right: readonly Slot[][]): Slot[][] {
  checkCount(left.length * right.length);
  return left.flatMap((first) => right.map((second) => [...first, ...second]));
}

/** Each match of the operand must go. One that is spoilt already need not. */
function negation(matches: readonly Match[]): Slot[][] {
  const exclusions = matches
    .filter(isClean)
    .map(({ includes }) => ({ spans: includes, needed: includes.length }));
  return only([{ includes: [], exclusions }]);
}

function repetition(matches: readonly Match[], { min, max }: Bounds): Slot[][] {
  if (min > matches.length || min > max || max < 0) return [];
  if (min > MAX_SLOTS) throw tooManyTerms();
  const slots: Slot[] = Array.from({ length: min }, (_, index) => ({
    matches,
    repeats: index > 0,
  }));
  if (matches.length > max) {
    const spans = matches.map(({ includes }) => includes[0]);
    slots.push({ matches: [{ includes: [], exclusions: [{ spans, needed: max + 1 }] }] });
  }
  return [slots.length === 0 ? [{ matches: [EMPTY_MATCH] }] : slots];
}

/** The matches of `wanted` that lie within no match of `unwanted`. */
function mildNot(wanted: readonly Match[], unwanted: readonly Match[]): Match[] {
  if (!wanted.every(isClean) || !unwanted.every(isClean)) {
    const message = "An operand of 'not in' cannot use 'ftnot', or 'occurs' with an upper bound.";
    throw new XyliteError('FTDY0017', message);
  }
  const coversAt = new Map<number, Set<number>[]>();
  for (const { includes } of unwanted) {
    const cover = new Set(positionsIn(includes));
    for (const position of cover) {
      const covers = coversAt.get(position) ?? [];
      covers.push(cover);
      coversAt.set(position, covers);
    }
  }
  return wanted.filter(({ includes }) => {
    const positions = positionsIn(includes);
    const covers = coversAt.get(positions[0]) ?? [];
    tick(covers.length + 1);
    return !covers.some((cover) => positions.every((position) => cover.has(position)));
  });
}
