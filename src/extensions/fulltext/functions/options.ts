/** The option maps of the `ft:` functions, which say what the keywords of `contains text` do. */
import {
  booleanOption,
  choiceOption,
  integerOption,
  optionsAt,
  readOptions,
  stringOption,
  type Call,
  type Options,
  type OptionType,
  type OptionValues,
} from '../../../interface/index.js';
import { DEFAULT_OPTIONS, declaredMatchOptions, withOptions } from '../query/options.js';
import type { MatchOptions } from '../query/options.js';
import { filtered, type Filter, type Selection } from '../query/selection.js';
import { wordsParser } from '../query/words.js';

const unitOption = choiceOption('words', 'sentences', 'paragraphs');

function nested<Types extends Record<string, OptionType<unknown>>>(
  types: Types,
): OptionType<Options<Types>> {
  return (value, name, { owner }) => readOptions(value, types, { owner: `'${name}' of ${owner}` });
}

export const TOKEN_OPTIONS = {
  case: choiceOption('insensitive', 'sensitive', 'upper', 'lower'),
  diacritics: choiceOption('insensitive', 'sensitive'),
  stemming: booleanOption,
  language: stringOption,
};

export const SEARCH_OPTIONS = {
  mode: choiceOption('any', 'any word', 'all', 'all words', 'phrase'),
  fuzzy: booleanOption,
  errors: integerOption,
  wildcards: booleanOption,
  ordered: booleanOption,
  content: choiceOption('start', 'end', 'entire'),
  scope: nested({ same: booleanOption, unit: choiceOption('sentence', 'paragraph') }),
  window: nested({ size: integerOption, unit: unitOption }),
  distance: nested({ min: integerOption, max: integerOption, unit: unitOption }),
};

const ANCHORS = { start: 'at start', end: 'at end', entire: 'entire content' } as const;

/** The prolog's match options, with those that the caller gave. */
export function tokenOptions(call: Call, given: Options<typeof TOKEN_OPTIONS>): MatchOptions {
  const { case: letterCase, diacritics, stemming, language } = given;
  return withOptions(declaredMatchOptions(call.static.scope.matchOptions), {
    case: letterCase,
    diacriticsSensitive: diacritics && diacritics === 'sensitive',
    stemming,
    language,
  });
}

/** How a database's full-text options say that words are compared. */
export function databaseMatchOptions(options: OptionValues): MatchOptions {
  const { casesens, diacritics, stemming, language, stopwords } = options as Partial<OptionValues>;
  return withOptions(DEFAULT_OPTIONS, {
    case: casesens ? 'sensitive' : undefined,
    diacriticsSensitive: diacritics === true,
    stemming: stemming === true,
    language: language ? String(language) : undefined,
    stopWords: stopwords ? [{ except: false, uri: String(stopwords) }] : undefined,
  });
}

export function selectionOf(
  call: Call,
  terms: readonly string[],
  matchOptions: MatchOptions,
  given: Options<typeof SEARCH_OPTIONS>,
): Selection {
  const { mode = 'any', wildcards, fuzzy = matchOptions.fuzzy !== false } = given;
  const errors = fuzzy ? (given.errors ?? Number(optionsAt(call).lserror)) : 0;
  const options = withOptions(matchOptions, { wildcards, fuzzy: errors > 0 ? errors : fuzzy });
  const parse = wordsParser(options, { dynamic: call.dynamic, baseUri: call.static.baseUri });
  return filtered(parse(terms, mode), filtersOf(given));
}

function filtersOf({
  ordered,
  content,
  scope,
  window,
  distance,
}: Options<typeof SEARCH_OPTIONS>): Filter[] {
  const filters: Filter[] = [];
  if (ordered) filters.push({ kind: 'ordered' });
  if (content) filters.push({ kind: ANCHORS[content] });
  if (scope) {
    const { same = true, unit = 'sentence' } = scope;
    filters.push({ kind: same ? 'same' : 'different', unit: `${unit}s` });
  }
  if (distance) {
    const { min = 0, max = Infinity, unit = 'words' } = distance;
    filters.push({ kind: 'distance', bounds: { min, max }, unit });
  }
  if (window)
    filters.push({ kind: 'window', size: window.size ?? 0, unit: window.unit ?? 'words' });
  return filters;
}
