import { SpecialCharacters } from './special-characters.js';

export function characterReference(character: string): string {
  return `&#x${(character.codePointAt(0) as number).toString(16).toUpperCase()};`;
}

function escapeCharacter(character: string): string {
  switch (character) {
    case '&':
      return '&amp;';
    case '<':
      return '&lt;';
    case '>':
      return '&gt;';
    case '"':
      return '&quot;';
    default:
      return characterReference(character);
  }
}

// Line separators and controls are escaped too, as other parsers would change or refuse them.
const IN_TEXT = new SpecialCharacters(/[\0-\x08\v-\x1f&<>\x7f-\x9f\u2028]/, escapeCharacter);
const IN_ATTRIBUTE = new SpecialCharacters(/[\0-\x1f"&<>\x7f-\x9f\u2028]/, escapeCharacter);

export function escapeText(text: string): string {
  return IN_TEXT.escape(text);
}

/** For a value between double quotes. */
export function escapeAttribute(value: string): string {
  return IN_ATTRIBUTE.escape(value);
}
