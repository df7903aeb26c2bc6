/** Whether and where a selection matches. Only filters and `not in` pay for the match model. */
import { countPhrase, phraseStarts, type Haystack } from './haystack.js';
import { MatchModel } from './match-model.js';
import type { Phrase, Selection } from './selection.js';

export function holds(selection: Selection, haystack: Haystack): boolean {
  switch (selection.kind) {
    case 'phrase':
      return countPhrase(selection, haystack, 1) > 0;
    case 'ftor':
      return selection.operands.some((operand) => holds(operand, haystack));
    case 'ftand':
      return selection.operands.every((operand) => holds(operand, haystack));
    case 'ftnot':
      return !holds(selection.operand, haystack);
    case 'weight':
      return holds(selection.operand, haystack);
    case 'occurs': {
      const count = countMatches(selection.operand, haystack);
      return count >= selection.times.min && count <= selection.times.max;
    }
    case 'not-in':
    case 'filtered':
      return new MatchModel(haystack).exists(selection);
  }
}

/** The operand of `occurs` is made of phrases, `ftor` and `ftand` alone. */
function countMatches(selection: Selection, haystack: Haystack): number {
  if (selection.kind === 'phrase') return countPhrase(selection, haystack);
  const operands = 'operands' in selection ? selection.operands : [];
  const counts = operands.map((operand) => countMatches(operand, haystack));
  if (selection.kind === 'ftor') return counts.reduce((sum, count) => sum + count, 0);
  return counts.includes(0) ? 0 : counts.reduce((product, count) => product * count, 1);
}

/** Visits the phrases that a match is made of, which leaves out those that it must not have. */
export function forEachWantedPhrase(
  selection: Selection,
  visit: (phrase: Phrase, weight: number) => void,
  weight = 1,
): void {
  switch (selection.kind) {
    case 'phrase':
      return visit(selection, weight);
    case 'ftor':
    case 'ftand':
      return selection.operands.forEach((operand) => forEachWantedPhrase(operand, visit, weight));
    case 'not-in':
      return forEachWantedPhrase(selection.operands[0], visit, weight);
    case 'ftnot':
      return undefined;
    case 'weight':
      return forEachWantedPhrase(selection.operand, visit, weight * selection.weight);
    default:
      return forEachWantedPhrase(selection.operand, visit, weight);
  }
}

/** The ascending positions of the tokens to highlight. */
export function matchedPositions(selection: Selection, haystack: Haystack): number[] {
  const positions = new Set<number>();
  const addPhrase = (phrase: Phrase): void => {
    for (const start of phraseStarts(phrase, haystack)) {
      phrase.terms.forEach((_, offset) => positions.add(start + offset));
    }
  };
  const add = (part: Selection): void => {
    if (part.kind === 'ftnot' || !holds(part, haystack)) return;
    if (part.kind === 'phrase') {
      addPhrase(part);
    } else if (part.kind === 'not-in' || part.kind === 'filtered') {
      const exact = new MatchModel(haystack).matchedPositions(part);
      if (exact) exact.forEach((position) => positions.add(position));
      else forEachWantedPhrase(part, addPhrase);
    } else {
      ('operands' in part ? part.operands : [part.operand]).forEach(add);
    }
  };
  add(selection);
  return [...positions].sort((left, right) => left - right);
}
