/** Okapi BM25, with text nodes for its documents. */
import type { FullTextIndex } from '../indexing/full-text-index.js';
import type { Term } from '../indexing/terms.js';
import { countPhrase, type Haystack } from './haystack.js';
import { forEachWantedPhrase } from './matching.js';
import type { Phrase, Selection } from './selection.js';

/** How soon repeating a word stops adding to the score: k1. */
const SATURATION = 1.2;
/** How much a long text is marked down: b. */
const LENGTH_EFFECT = 0.75;
/** For strings and constructed nodes, which belong to no collection. */
const TYPICAL_LENGTH = 20;
/** A match always scores above 0, even with a negative weight or no word to count. */
const LEAST_SCORE = 1e-6;

/** Scores texts that the selection matches, from 0 to 1. */
export type Scorer = (haystack: Haystack) => number;

/** Words weigh more the rarer they are in `collection`. */
export function scorerFor(selection: Selection, collection: readonly FullTextIndex[]): Scorer {
  const sum = (count: (index: FullTextIndex) => number): number =>
    collection.reduce((total, index) => total + count(index), 0);
  const texts = sum(({ totals }) => totals.texts);
  const averageLength = texts === 0 ? TYPICAL_LENGTH : sum(({ totals }) => totals.tokens) / texts;
  const rarity = (term: Term | undefined): number => {
    if (!term) return 0;
    const holders = sum((index) => index.textsWith(term));
    return Math.log(1 + (texts - holders + 0.5) / (holders + 0.5));
  };
  const parts: { phrase: Phrase; weight: number }[] = [];
  forEachWantedPhrase(selection, (phrase, weight) => {
    parts.push({
      phrase,
      weight: weight * phrase.terms.reduce((total, term) => total + rarity(term), 0),
    });
  });

  return (haystack) => {
    const relativeLength = (haystack.end - haystack.start) / averageLength;
    const damping = SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * relativeLength);
    let relevance = 0;
    for (const { phrase, weight } of parts) {
      const frequency = countPhrase(phrase, haystack);
      relevance += (weight * frequency * (SATURATION + 1)) / (frequency + damping);
    }
    return relevance > LEAST_SCORE ? relevance / (relevance + 1) : LEAST_SCORE;
  };
}

/** The score of two findings together: above either, and still at most 1. */
export function combineScores(first: number, second: number): number {
  return first + second - first * second;
}
