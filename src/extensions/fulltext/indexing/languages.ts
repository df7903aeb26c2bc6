import {
  extensionAdvice,
  ExtensionPoint,
  requireFrom,
  XyliteError,
} from '../../../interface/index.js';

/** Takes a word in lower case. */
export type Stemmer = (word: string) => string;

/** Gives the stemmers by language code. */
export const stemmers = new ExtensionPoint<() => ReadonlyMap<string, Stemmer>>();

/** Those of the extension `languages`. */
const MORE_LANGUAGES = 'bg ca cs el hi id lt'.split(' ');

/** Those that may also be given by their English names, as in BaseX. */
const NAMED_LANGUAGES = [
  ...'da de en es fi fr hu it ja nb nl no pt ro ru sv th tr zh'.split(' '),
  ...MORE_LANGUAGES,
];

/** `de` for `de-CH`, or for BaseX's `German`. */
export function languageCode(language: string): string {
  const wanted = language.trim().split('-')[0].toLowerCase();
  if (NAMED_LANGUAGES.includes(wanted)) return wanted;
  const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  if (/^[a-z]{2,3}$/.test(wanted) && names.of(wanted) !== undefined) return wanted;
  const code = NAMED_LANGUAGES.find((each) => names.of(each)?.toLowerCase() === wanted);
  if (code !== undefined) return code;
  throw new XyliteError(
    'FTST0009',
    `The language '${language}' is unknown. Use a code such as 'en'.`,
  );
}

export function stemmerFor(code: string): Stemmer {
  requireFrom(stemmers, 'stemmers', 'Stemming');
  for (const load of stemmers.all()) {
    const stemmer = load().get(code);
    if (stemmer) return stemmer;
  }
  if (MORE_LANGUAGES.includes(code)) {
    throw new XyliteError('FTST0009', extensionAdvice('languages', `Stemming '${code}'`));
  }
  const known = NAMED_LANGUAGES.join(', ');
  throw new XyliteError('FTST0009', `There is no stemmer for '${code}', only for: ${known}.`);
}
