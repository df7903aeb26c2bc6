import { XyliteError } from '../../../errors/xylite-error.js';
import loadStemmers, { type Stemmer } from '../../stemmers/stemmers.deferred.js';

/** `de` for `de-CH`, or for BaseX's `German`. */
export function languageCode(language: string): string {
  const wanted = language.trim().split('-')[0].toLowerCase();
  if (loadStemmers().has(wanted)) return wanted;
  const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  if (/^[a-z]{2,3}$/.test(wanted) && names.of(wanted) !== undefined) return wanted;
  const code = [...loadStemmers().keys()].find((each) => names.of(each)?.toLowerCase() === wanted);
  if (code !== undefined) return code;
  throw new XyliteError(
    'FTST0009',
    `The language '${language}' is unknown. Use a code such as 'en'.`,
  );
}

export function stemmerFor(code: string): Stemmer {
  const stemmer = loadStemmers().get(code);
  if (stemmer) return stemmer;
  const known = [...loadStemmers().keys()].join(', ');
  throw new XyliteError('FTST0009', `There is no stemmer for '${code}', only for: ${known}.`);
}
