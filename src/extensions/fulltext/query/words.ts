/** Turns search words into a selection, under the match options. */
import type { WordsMode } from '../../../interface/index.js';
import { eitherTerm, exactTerm, fuzzyTerm, stemmedTerm, wildcardTerm } from '../indexing/terms.js';
import type { Term } from '../indexing/terms.js';
import { tokenize } from '../indexing/tokenizer.js';
import { inQueryCase, normalizerOf, type MatchOptions } from './options.js';
import { combined, NO_MATCH, type Selection } from './selection.js';
import { tokenizePattern, type QueryToken } from './wildcards.js';
import { loadStopWords, loadThesauri, type WordListSource } from './word-lists.js';

export type WordsParser = (texts: readonly string[], mode: WordsMode) => Selection;

/** Loads the stop words and thesauri at once, so a missing one is an error before any search. */
export function wordsParser(options: MatchOptions, source: WordListSource): WordsParser {
  const normalize = normalizerOf(options, false);
  const stopWords = new Set(Array.from(loadStopWords(options.stopWords, source), normalize));
  const relatedTo = loadThesauri(options, source);
  const errors = typeof options.fuzzy === 'number' ? options.fuzzy : 0;

  const termOf = (token: QueryToken): Term | undefined => {
    if (typeof token !== 'string') return wildcardTerm(token, normalize);
    if (stopWords.has(normalize(token))) return undefined;
    const term = plainTerm(token, options);
    return options.fuzzy === false ? term : orFuzzy(term, token, options, errors);
  };
  const phraseOf = (tokens: readonly QueryToken[]): Selection =>
    tokens.length === 0 ? NO_MATCH : { kind: 'phrase', terms: tokens.map(termOf) };
  const withRelated = (tokens: readonly QueryToken[]): Selection => {
    const related = tokens.every((token) => typeof token === 'string') ? relatedTo(tokens) : [];
    const alternatives = related.map((text) => tokenize(inQueryCase(text, options)));
    return combined('ftor', [tokens, ...alternatives].map(phraseOf));
  };

  return (texts, mode) => {
    const split = options.wildcards ? tokenizePattern : tokenize;
    const phrases: QueryToken[][] = texts.map((text) => split(inQueryCase(text, options)));
    if (mode === 'phrase') return withRelated(phrases.flat());
    const parts =
      mode === 'any' || mode === 'all' ? phrases : phrases.flat().map((token) => [token]);
    return combined(mode.startsWith('any') ? 'ftor' : 'ftand', parts.map(withRelated));
  };
}

export function plainTerm(token: string, options: MatchOptions): Term {
  const normalize = normalizerOf(options, false);
  if (!options.stemming) return exactTerm(token, normalize);
  return stemmedTerm(token, normalizerOf(options), normalize);
}

export function orFuzzy(term: Term, token: string, options: MatchOptions, errors: number): Term {
  return eitherTerm(term, fuzzyTerm(token, normalizerOf(options, false), errors));
}
