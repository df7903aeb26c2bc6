import {
  databases,
  optionValue,
  XyliteError,
  type Ast,
  type DynamicContext,
  type MatchOptionsPlan,
  type StaticContext,
} from '../../../interface/index.js';
import { languageCode, stemmerFor } from '../indexing/languages.js';
import { normalizerFor, type Normalizer } from '../indexing/normalizer.js';

export type MatchOptions = MatchOptionsPlan;

export const DEFAULT_OPTIONS: MatchOptions = {
  language: 'en',
  wildcards: false,
  thesauri: [],
  stemming: false,
  case: 'insensitive',
  diacriticsSensitive: false,
  stopWords: [],
  fuzzy: false,
};

const DB_NAMESPACE = 'http://basex.org/modules/db';
const LANGUAGE_TAG = /^\s*[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*\s*$/;

/** `outer` with the options that `inner` sets. One that is `undefined` is not set. */
export function withOptions(outer: MatchOptions, inner: Ast.MatchOptions): MatchOptions {
  const given = Object.fromEntries(
    Object.entries(inner).filter(([, value]) => value !== undefined),
  );
  const options: MatchOptions = { ...outer, ...given };
  if (options.fuzzy !== false && options.wildcards) {
    throw new XyliteError('ft:options', 'A search cannot use both wildcards and fuzzy matching.');
  }
  const language = inner.language === undefined ? outer.language : checkLanguage(inner.language);
  if (options.stemming) stemmerFor(language);
  // `default` stands for what the prolog has declared, if it has.
  const thesauri = options.thesauri.flatMap((each) =>
    each.uri === undefined && inner.thesauri && outer.thesauri.length > 0 ? outer.thesauri : each,
  );
  return { ...options, language, thesauri };
}

function checkLanguage(language: string): string {
  // BaseX also takes names, some of which are longer than a tag's parts may be.
  if (LANGUAGE_TAG.test(language) || /^[A-Za-z]+$/.test(language)) return languageCode(language);
  throw new XyliteError(
    'XPTY0004',
    `'${language}' is not a language code, such as 'en' or 'pt-BR'.`,
  );
}

/** The options that a module's `declare ft-option` declarations set. */
export function declaredMatchOptions(declarations: readonly Ast.MatchOptions[]): MatchOptions {
  return declarations.reduce(withOptions, DEFAULT_OPTIONS);
}

export function normalizerOf(options: MatchOptions, stemming = options.stemming): Normalizer {
  return normalizerFor({
    caseSensitive: options.case !== 'insensitive',
    diacriticsSensitive: options.diacriticsSensitive,
    stemming: stemming ? options.language : undefined,
  });
}

/** `lowercase` and `uppercase` change the query's text, and then compare with regard to case. */
export function inQueryCase(text: string, options: MatchOptions): string {
  if (options.case === 'lower') return text.toLowerCase();
  return options.case === 'upper' ? text.toUpperCase() : text;
}

/** With the number of errors that LSERROR allows, unless the options name one. */
export function withFuzzyErrors(
  options: MatchOptions,
  context: StaticContext,
  dynamic: DynamicContext,
): MatchOptions {
  if (options.fuzzy !== true) return options;
  const declared = context.options.findLast(
    ({ name }) => name.uri === DB_NAMESPACE && name.local.toLowerCase() === 'lserror',
  );
  const errors = declared
    ? Number(declared.value)
    : Number(optionValue(dynamic.peek(databases)?.options ?? {}, 'lserror'));
  return errors > 0 ? { ...options, fuzzy: errors } : options;
}
