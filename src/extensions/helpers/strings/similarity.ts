import { builtin, editDistance, tick, type Builtin } from '../../../interface/index.js';

/** From 0 for wholly different strings to 1 for equal ones. */
function levenshtein(first: string, second: string): number {
  const left = Array.from(first);
  const right = Array.from(second);
  const longest = Math.max(left.length, right.length);
  return longest === 0 ? 1 : (longest - editDistance(left, right)) / longest;
}

/** The characters of `own` that `other` has nearby, each of which is used once. */
function jaroMatches(own: readonly string[], other: readonly string[]): [string[], string[]] {
  const reach = Math.max((other.length >> 1) - 1, 0);
  const isTaken = other.map(() => false);
  const matches = own.filter((character, index) => {
    tick(reach + 1);
    const end = Math.min(index + reach + 1, other.length);
    for (let at = Math.max(index - reach, 0); at < end; at++) {
      if (!isTaken[at] && other[at] === character) return (isTaken[at] = true);
    }
    return false;
  });
  return [matches, other.filter((_, at) => isTaken[at])];
}

/** To two places, as in BaseX. */
function jaroWinkler(first: string, second: string): number {
  if (first === second) return 1;
  const [short, long] = [Array.from(first), Array.from(second)].sort((a, b) => a.length - b.length);
  const [inShort, inLong] = jaroMatches(short, long);
  const count = inShort.length;
  if (count === 0) return 0;
  const swaps = inShort.filter((character, index) => character !== inLong[index]).length >> 1;
  const jaro = (count / short.length + count / long.length + (count - swaps) / count) / 3;
  let prefix = 0;
  while (prefix < Math.min(short.length, 4) && short[prefix] === long[prefix]) prefix++;
  return Math.round((jaro < 0.7 ? jaro : jaro + 0.1 * prefix * (1 - jaro)) * 100) / 100;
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
  builtin(
    'string:jaro-winkler($string1 as xs:string, $string2 as xs:string) as xs:double',
    jaroWinkler,
  ),
  builtin('strings:soundex($string as xs:string) as xs:string', soundex, {
    aliases: ['string:soundex'],
  }),
  builtin('strings:cologne-phonetic($string as xs:string) as xs:string', colognePhonetic, {
    aliases: ['string:cologne-phonetic'],
  }),
];
