/** Numbers as words, in lower case, and the endings of ordinals. */

export interface NumberWords {
  cardinal(value: number): string;
  /** `variant` is what stood in parentheses after the `o`, such as `-er`. */
  ordinal(value: number, variant?: string): string;
  /** What follows the digits of an ordinal. */
  suffix(digits: string): string;
}

const ENGLISH_SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen
  fourteen fifteen sixteen seventeen eighteen nineteen`.split(/\s+/);
const ENGLISH_TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const ENGLISH_SCALES: [number, string][] = [
  [1e15, 'quadrillion'],
  [1e12, 'trillion'],
  [1e9, 'billion'],
  [1e6, 'million'],
  [1000, 'thousand'],
  [100, 'hundred'],
];
const ENGLISH_IRREGULAR_ORDINALS = new Map([
  ['one', 'first'],
  ['two', 'second'],
  ['three', 'third'],
  ['five', 'fifth'],
  ['eight', 'eighth'],
  ['nine', 'ninth'],
  ['twelve', 'twelfth'],
]);

function english(value: number): string {
  for (const [size, name] of ENGLISH_SCALES) {
    if (value < size) continue;
    const rest = value % size;
    const head = `${english((value - rest) / size)} ${name}`;
    return rest === 0 ? head : `${head} ${english(rest)}`;
  }
  if (value < 20) return ENGLISH_SMALL[value];
  const tens = ENGLISH_TENS[Math.floor(value / 10) - 2];
  return value % 10 === 0 ? tens : `${tens}-${ENGLISH_SMALL[value % 10]}`;
}

export const ENGLISH: NumberWords = {
  cardinal: english,
  ordinal: (value) =>
    english(value).replace(
      /[a-z]+$/,
      (word) => ENGLISH_IRREGULAR_ORDINALS.get(word) ?? `${word.replace(/y$/, 'ie')}th`,
    ),
  suffix: (digits) => {
    const isTeen = digits.at(-2) === '1';
    return (isTeen ? undefined : ['th', 'st', 'nd', 'rd'].at(Number(digits.at(-1)))) ?? 'th';
  },
};

const GERMAN_SMALL = `null eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn
  vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn`.split(/\s+/);
const GERMAN_TENS = 'zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig'.split(' ');
const GERMAN_SCALES: [number, string, string][] = [
  [1e15, 'billiarde', 'billiarden'],
  [1e12, 'billion', 'billionen'],
  [1e9, 'milliarde', 'milliarden'],
  [1e6, 'million', 'millionen'],
];
const GERMAN_IRREGULAR_STEMS = new Map([
  [1, 'erst'],
  [3, 'dritt'],
  [7, 'siebt'],
  [8, 'acht'],
]);

/** In front of another part of the word, "eins" loses its s. */
function germanPrefix(value: number): string {
  return german(value).replace(/eins$/, 'ein');
}

function german(value: number): string {
  for (const [size, singular, plural] of GERMAN_SCALES) {
    if (value < size) continue;
    const rest = value % size;
    const count = (value - rest) / size;
    const head = count === 1 ? `eine ${singular}` : `${germanPrefix(count)} ${plural}`;
    return rest === 0 ? head : `${head} ${german(rest)}`;
  }
  if (value >= 100) {
    const [size, name] = value >= 1000 ? [1000, 'tausend'] : [100, 'hundert'];
    const rest = value % size;
    return germanPrefix((value - rest) / size) + name + (rest === 0 ? '' : german(rest));
  }
  if (value < 20) return GERMAN_SMALL[value];
  const tens = GERMAN_TENS[Math.floor(value / 10) - 2];
  return value % 10 === 0 ? tens : `${germanPrefix(value % 10)}und${tens}`;
}

function germanOrdinalStem(value: number): string {
  const cardinal = german(value);
  const last = value % 100;
  const irregular = GERMAN_IRREGULAR_STEMS.get(last);
  if (irregular !== undefined) return cardinal.slice(0, -GERMAN_SMALL[last].length) + irregular;
  if (value > 0 && value % 1e6 === 0) return `${cardinal.replace(/en?$/, '')}st`;
  return cardinal + (value < 20 || (last > 0 && last < 20) ? 't' : 'st');
}

const GERMAN: NumberWords = {
  cardinal: german,
  ordinal: (value, variant) =>
    germanOrdinalStem(value) + (variant?.startsWith('-') ? variant.slice(1) : 'e'),
  suffix: () => '.',
};

const FRENCH_SMALL = `zéro un deux trois quatre cinq six sept huit neuf dix onze douze treize
  quatorze quinze seize dix-sept dix-huit dix-neuf`.split(/\s+/);
const FRENCH_TENS = 'vingt trente quarante cinquante soixante'.split(' ');
const FRENCH_SCALES: [number, string][] = [
  [1e15, 'billiard'],
  [1e12, 'billion'],
  [1e9, 'milliard'],
  [1e6, 'million'],
  [1000, 'mille'],
  [100, 'cent'],
];

function frenchMultiple(count: number, name: string, isLast: boolean): string {
  if (count === 1) return name === 'mille' || name === 'cent' ? name : `un ${name}`;
  if (name === 'mille') return `${french(count).replace(/(cent|vingt)s$/, '$1')} mille`;
  return `${french(count)} ${name}${name !== 'cent' || isLast ? 's' : ''}`;
}

function french(value: number): string {
  for (const [size, name] of FRENCH_SCALES) {
    if (value < size) continue;
    const rest = value % size;
    const head = frenchMultiple((value - rest) / size, name, rest === 0);
    return rest === 0 ? head : `${head} ${french(rest)}`;
  }
  if (value < 20) return FRENCH_SMALL[value];
  if (value >= 80) return value === 80 ? 'quatre-vingts' : `quatre-vingt-${french(value - 80)}`;
  const tens = Math.min(Math.floor(value / 10), 6);
  const rest = value - tens * 10;
  const joint = rest % 10 === 1 ? ' et ' : '-';
  return FRENCH_TENS[tens - 2] + (rest === 0 ? '' : joint + french(rest));
}

const FRENCH: NumberWords = {
  cardinal: french,
  ordinal: (value) => {
    if (value === 1) return 'premier';
    const stem = french(value).replace(/e$|(?<=[tnd])s$/, '');
    return `${stem.replace(/q$/, 'qu').replace(/f$/, 'v')}ième`;
  },
  suffix: (digits) => (digits === '1' ? 'er' : 'e'),
};

const WORDS_BY_LANGUAGE = new Map([
  ['en', ENGLISH],
  ['de', GERMAN],
  ['fr', FRENCH],
]);

/** `undefined` for a language whose number words are not known. */
export function numberWordsOf(language: string): NumberWords | undefined {
  return WORDS_BY_LANGUAGE.get(language.toLowerCase().split('-')[0]);
}
