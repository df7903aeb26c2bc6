import { findIllegalCharacter, replaceIllegalCharacters } from '../common/xml-characters.js';
import { SpecialCharacters } from '../common/special-characters.js';

const CHARACTERS = new Map([
  ['\\"', '"'],
  ['\\\\', '\\'],
  ['\\/', '/'],
  ['\\b', '\b'],
  ['\\f', '\f'],
  ['\\n', '\n'],
  ['\\r', '\r'],
  ['\\t', '\t'],
]);
const ESCAPES = new Map([...CHARACTERS].map(([escape, character]) => [character, escape]));

/** A surrogate pair counts as one sequence. A backslash alone matches too, and is invalid. */
const ESCAPE_SEQUENCE =
  /\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\.?/gs;

const IN_STRING = new SpecialCharacters(/[\0-\x1f"/\\\x7f-\x9f]/, escapeSequence);

export function escapeSequence(character: string): string {
  const unitEscape = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return ESCAPES.get(character) ?? character.split('').map(unitEscape).join('');
}

/** For the inside of a JSON string. As the W3C asks, `/` is escaped too. */
export function escapeJson(text: string): string {
  return IN_STRING.escape(text);
}

/** The form that the option `escape` asks for: only backslashes and unprintables are escaped. */
export function escapeSpecials(text: string): string {
  const escaped = text.replace(/[^ -[\]-~\xa0-\uffff]/g, escapeSequence);
  return replaceIllegalCharacters(escaped, escapeSequence);
}

export interface UnescapeHandlers {
  invalid(sequence: string, index: number): never;
  /** Replaces a sequence whose character XML cannot hold. */
  readonly fallback?: (sequence: string) => string;
}

export function unescapeJson(text: string, { invalid, fallback }: UnescapeHandlers): string {
  return text.replace(ESCAPE_SEQUENCE, (sequence, index: number) => {
    const character =
      sequence.length > 2
        ? (JSON.parse(`"${sequence}"`) as string)
        : (CHARACTERS.get(sequence) ?? invalid(sequence, index));
    return fallback && findIllegalCharacter(character) >= 0 ? fallback(sequence) : character;
  });
}
