import {
  builtin,
  checkLength,
  contextual,
  effectiveBooleanValue,
  ELEMENT,
  names,
  percentEncode,
  stringValueOf,
  tick,
  toArray,
  withLegalCharacters,
  type Builtin,
  type Call,
  type Sequence,
} from '../../../../interface/index.js';
import { runOf } from '../../run/transformation.js';
import { textElements } from './common.js';

const STRINGS = 'Q{http://exslt.org/strings}';
const MAKES_NODES = { constructs: true };

function tokenElements(call: Call, tokens: readonly string[]): Sequence {
  const name = names.intern(ELEMENT, 'token');
  return textElements(
    runOf(call),
    tokens.filter(Boolean).map((token) => [name, token] as const),
  );
}

function tokenize(text: string, delimiters: string): string[] {
  if (delimiters === '') return [...text];
  const isDelimiter = new Set(delimiters);
  const tokens = [''];
  for (const character of text) {
    if (isDelimiter.has(character)) tokens.push('');
    else tokens[tokens.length - 1] += character;
  }
  return tokens;
}

function padding(length: number, filler: string): string {
  const characters = [...filler];
  if (characters.length === 0 || !(length >= 1)) return '';
  checkLength(length);
  const whole = Math.floor(length / characters.length);
  return (
    filler.repeat(whole) + characters.slice(0, Math.floor(length) % characters.length).join('')
  );
}

function align(text: string, background: string, alignment: string | undefined): string {
  const [characters, field] = [[...text], [...background]];
  const room = field.length - characters.length;
  if (room <= 0) return characters.slice(0, field.length).join('');
  const start = alignment === 'right' ? room : alignment === 'center' ? room >> 1 : 0;
  return [...field.slice(0, start), text, ...field.slice(start + characters.length)].join('');
}

/** At each place the longest of the search strings that is there gives way to its replacement. */
function replace(text: string, searches: Sequence, replacements: Sequence): string {
  const substitutes = toArray(replacements).map(stringValueOf);
  const pairs = toArray(searches)
    .map((search, index) => ({ from: stringValueOf(search), to: substitutes.at(index) ?? '' }))
    .sort((left, right) => right.from.length - left.from.length);
  let result = '';
  for (let offset = 0; offset < text.length;) {
    tick(pairs.length);
    const pair = pairs.find(({ from }) => text.startsWith(from, offset));
    if (pair?.from) {
      result += pair.to;
      offset += pair.from.length;
      continue;
    }
    // An empty search string stands between any two characters.
    const character = String.fromCodePoint(text.codePointAt(offset) as number);
    result += (pair && offset > 0 ? pair.to : '') + character;
    offset += character.length;
  }
  return result;
}

function decodeUri(text: string): string {
  try {
    return withLegalCharacters(decodeURIComponent(text));
  } catch (error) {
    if (error instanceof URIError) return '';
    throw error;
  }
}

/** EXSLT gives the empty string for an encoding that is not supported. */
function isUtf8(encoding = 'UTF-8'): boolean {
  return encoding.toUpperCase() === 'UTF-8';
}

export const exsltStringFunctions: Builtin[] = [
  contextual(
    `${STRINGS}tokenize($text as xs:string, $delimiters? as xs:string) as element()*`,
    (call, text, delimiters = ' \t\r\n') => tokenElements(call, tokenize(text, delimiters)),
    MAKES_NODES,
  ),
  contextual(
    `${STRINGS}split($text as xs:string, $separator? as xs:string) as element()*`,
    (call, text, separator = ' ') =>
      tokenElements(call, separator === '' ? [...text] : text.split(separator)),
    MAKES_NODES,
  ),
  builtin(`${STRINGS}concat($nodes as item()*) as xs:string`, (items) =>
    toArray(items).map(stringValueOf).join(''),
  ),
  builtin(
    `${STRINGS}padding($length as xs:double, $filler? as xs:string) as xs:string`,
    (length, filler = ' ') => padding(length, filler),
  ),
  builtin(
    `${STRINGS}align($text as xs:string, $padding as xs:string, $alignment? as xs:string) as xs:string`,
    align,
  ),
  builtin(
    `${STRINGS}replace($text as xs:string, $search as item()*, $replace as item()*) as xs:string`,
    replace,
  ),
  builtin(
    `${STRINGS}encode-uri($text as xs:string, $escape-reserved as item()*, $encoding? as xs:string) as xs:string`,
    (text, escapesReserved, encoding) => {
      const escaped = effectiveBooleanValue(escapesReserved)
        ? /[^\w.!~*'()-]+/g
        : /[^\w.!~*'();/?:@&=+$,[\]-]+/g;
      return isUtf8(encoding) ? text.replace(escaped, percentEncode) : '';
    },
  ),
  builtin(
    `${STRINGS}decode-uri($text as xs:string, $encoding? as xs:string) as xs:string`,
    (text, encoding) => (isUtf8(encoding) ? decodeUri(text) : ''),
  ),
];
