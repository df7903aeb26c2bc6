import { detached } from '../../../interface/index.js';
import { stemmerFor } from './languages.js';
import type { Stemmer } from './languages.js';

/** Which differences between two tokens count. */
export interface Sensitivity {
  readonly caseSensitive: boolean;
  readonly diacriticsSensitive: boolean;
  /** The code of the language whose stems are compared, if stems are. */
  readonly stemming?: string;
}

/** Turns a token into a key that is the same for all tokens that match each other. */
export type Normalizer = (token: string) => string;

const NON_ASCII = /[\u0080-\uffff]/;
// Accents, and the optional vowel points of Hebrew and Arabic. Other scripts' marks are letters.
const DIACRITICS = /\p{sc=Inherited}(?<![\u3099\u309a])|(?=\p{M})\p{sc=Hebrew}/gu;
const MAX_REMEMBERED_STEMS = 20_000;

/** Letters that Unicode does not take apart. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  Æ: 'AE',
  œ: 'oe',
  Œ: 'OE',
  ø: 'o',
  Ø: 'O',
  ł: 'l',
  Ł: 'L',
  đ: 'd',
  Đ: 'D',
  ı: 'i',
};
const COMPOUND_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');

const normalizers = new Map<string, Normalizer>();

/** The same function for the same settings, so it may serve as the key of a cache. */
export function normalizerFor(sensitivity: Sensitivity): Normalizer {
  const { caseSensitive, diacriticsSensitive, stemming } = sensitivity;
  const key = `${caseSensitive} ${diacriticsSensitive} ${stemming}`;
  // Stores in one process share the cache, but not their stemmers.
  const stemmer = stemming === undefined ? undefined : stemmerFor(stemming);
  let normalizer = normalizers.get(key);
  if (!normalizer) {
    const fold: Normalizer = (token) => foldToken(token, sensitivity);
    normalizer = stemmer ? stemmingNormalizer(stemmer, fold) : fold;
    normalizers.set(key, normalizer);
  }
  return normalizer;
}

export function isAscii(text: string): boolean {
  return !NON_ASCII.test(text);
}

function foldToken(token: string, { caseSensitive, diacriticsSensitive }: Sensitivity): string {
  let key = caseSensitive ? token : token.toLowerCase();
  if (isAscii(key)) return key;
  if (!caseSensitive) key = key.replaceAll('ς', 'σ');
  if (!diacriticsSensitive) {
    key = key.normalize('NFKD').replace(DIACRITICS, '');
    key = key.replace(COMPOUND_LETTER, (letter) => PLAIN_LETTERS[letter]);
  }
  return key.normalize('NFC');
}

/** Stems first, as a stemmer needs the accents to recognise an ending. */
function stemmingNormalizer(stemmer: Stemmer, fold: Normalizer): Normalizer {
  const remembered = new Map<string, string>();
  return (token) => {
    let key = remembered.get(token);
    if (key === undefined) {
      const word = token.normalize('NFC');
      key = fold(withCaseOf(word, stemmer(word.toLowerCase())));
      if (remembered.size === MAX_REMEMBERED_STEMS) remembered.clear();
      remembered.set(detached(token), detached(key));
    }
    return key;
  };
}

function withCaseOf(word: string, stem: string): string {
  if (word === word.toLowerCase()) return stem;
  return stem.replace(/./gu, (letter, index: number) => {
    const original = word.charAt(index);
    return original === original.toLowerCase() ? letter : letter.toUpperCase();
  });
}
