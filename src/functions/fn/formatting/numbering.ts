/** The numbering sequences other than decimal digits: letters, Roman numerals, words and symbols. */
import type { NumberWords } from './number-words.js';

export interface NumberingStyle {
  readonly words: NumberWords;
  readonly ordinal: boolean;
  readonly variant?: string;
}

/** `undefined` for a value outside the sequence. */
type Numbering = (value: number, style: NumberingStyle) => string | undefined;

const ROMAN_NUMERALS = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const KANJI_DIGITS = '〇一二三四五六七八九';
const KANJI_UNITS = Object.entries({ 兆: 1e12, 億: 1e8, 万: 1e4, 千: 1000, 百: 100, 十: 10 });

function alphabetic(alphabet: string): Numbering {
  return (value) => {
    let text = '';
    for (let rest = value; rest > 0; rest = Math.floor((rest - 1) / alphabet.length)) {
      text = alphabet[(rest - 1) % alphabet.length] + text;
    }
    return text || undefined;
  };
}

function roman(value: number): string | undefined {
  if (value < 1 || value >= 5000) return undefined;
  let text = '';
  let rest = value;
  for (const [numeral, size] of ROMAN_NUMERALS) {
    text += numeral.repeat(Math.floor(rest / size));
    rest %= size;
  }
  return text;
}

function kanji(value: number): string {
  for (const [unit, size] of KANJI_UNITS) {
    if (value < size) continue;
    const rest = value % size;
    const count = (value - rest) / size;
    return (count === 1 && size < 1e4 ? '' : kanji(count)) + unit + (rest === 0 ? '' : kanji(rest));
  }
  return KANJI_DIGITS[value];
}

function words(value: number, style: NumberingStyle): string {
  return style.ordinal ? style.words.ordinal(value, style.variant) : style.words.cardinal(value);
}

function titleCaseWords(value: number, style: NumberingStyle): string {
  return words(value, style).replace(/\p{L}+/gu, (word) =>
    word === 'et' ? word : word[0].toUpperCase() + word.slice(1),
  );
}

/** One symbol a number, in runs of code points: each is `[first value, last value, first symbol]`. */
function symbols(...runs: [number, number, string][]): Numbering {
  return (value) => {
    const run = runs.find(([first, last]) => value >= first && value <= last);
    return run && String.fromCharCode(run[2].charCodeAt(0) + value - run[0]);
  };
}

function inBothCases(token: string, numbering: Numbering): [string, Numbering][] {
  return [
    [token, numbering],
    [token.toUpperCase(), (value, style) => numbering(value, style)?.toUpperCase()],
  ];
}

/** By the token that stands for the number one. */
export const NUMBERINGS: ReadonlyMap<string, Numbering> = new Map([
  ...inBothCases('a', alphabetic('abcdefghijklmnopqrstuvwxyz')),
  ...inBothCases('α', alphabetic('αβγδεζηθικλμνξοπρστυφχψω')),
  ...inBothCases('а', alphabetic('абвгдежзиклмнопрстуфхцчшщэюя')),
  ...inBothCases('i', roman),
  ...inBothCases('w', words),
  ['Ww', titleCaseWords],
  ['一', kanji],
  ['①', symbols([0, 0, '⓪'], [1, 20, '①'], [21, 35, '㉑'], [36, 50, '㊱'])],
  ['⑴', symbols([1, 20, '⑴'])],
  ['⒈', symbols([1, 20, '⒈'])],
]);
