import { builtin, editDistance, type Builtin } from '../../../interface/index.js';

/** From 0 for wholly different strings to 1 for equal ones. */
function levenshtein(first: string, second: string): number {
  const left = Array.from(first);
  const right = Array.from(second);
  const longest = Math.max(left.length, right.length);
  return longest === 0 ? 1 : (longest - editDistance(left, right)) / longest;
}

const SOUNDEX_GROUPS = ['BFPV', 'CGJKQSXZ', 'DT', 'L', 'MN', 'R'];

function soundexDigit(letter: string): number {
  return SOUNDEX_GROUPS.findIndex((group) => group.includes(letter)) + 1;
}

function soundex(text: string): string {
  const letters = text.replace(/[^A-Za-z]/g, '').toUpperCase();
  let code = letters.charAt(0);
  let previous = soundexDigit(code);
  // A vowel parts two letters with the same digit, but H and W do not.
  for (const letter of letters.slice(1).replace(/[HW]/g, '')) {
    const digit = soundexDigit(letter);
    if (digit !== 0 && digit !== previous) code += String(digit);
    if (code.length === 4) break;
    previous = digit;
  }
  return code.padEnd(4, '0');
}

/** Postel's table. The first rule that matches at a letter gives its digits. */
const COLOGNE_RULES: [RegExp, string][] = [
  [/[AEIJOUY]/y, '0'],
  [/[FVW]|PH/y, '3'],
  [/[BP]/y, '1'],
  [/[DT][CSZ]|(?<=[CKQ])X|(?<=[SZ])C/y, '8'],
  [/[DT]/y, '2'],
  [/[GKQ]|^C[LR]|C[AHKOQUX]/y, '4'],
  [/X/y, '48'],
  [/L/y, '5'],
  [/[MN]/y, '6'],
  [/R/y, '7'],
  [/[CSZ]/y, '8'],
  [/[H ]/y, '-'],
];

function colognePhonetic(text: string): string {
  const plain = text.toUpperCase().replace(/[ÄÖÜ]/g, (umlaut) => umlaut.normalize('NFD')[0]);
  const letters = plain.replace(/[^A-Z]+/g, ' ').replace(/^[H ]+/, '');
  let digits = '';
  for (let index = 0; index < letters.length; index++) {
    const rule = COLOGNE_RULES.find(([pattern]) => {
      pattern.lastIndex = index;
      return pattern.test(letters);
    });
    digits += rule?.[1] ?? '';
  }
  return digits.replace(/(.)\1+/g, '$1').replace(/-|(?<!^)0/g, '');
}

export const similarityFunctions: Builtin[] = [
  builtin(
    'strings:levenshtein($string1 as xs:string, $string2 as xs:string) as xs:double',
    levenshtein,
    { aliases: ['string:levenshtein'] },
  ),
  builtin('strings:soundex($string as xs:string) as xs:string', soundex, {
    aliases: ['string:soundex'],
  }),
  builtin('strings:cologne-phonetic($string as xs:string) as xs:string', colognePhonetic, {
    aliases: ['string:cologne-phonetic'],
  }),
];
