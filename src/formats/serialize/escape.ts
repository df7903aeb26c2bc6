// Line separators and controls are escaped too, as other parsers would change or refuse them.
const TEXT_SPECIALS = /[^\t\n -%'-;=?-~\xa0-\u2027\u2029-\uffff]/;
const ATTRIBUTE_SPECIALS = /[^ !#-%'-;=?-~\xa0-\u2027\u2029-\uffff]/;
const ALL_TEXT_SPECIALS = new RegExp(TEXT_SPECIALS, 'g');
const ALL_ATTRIBUTE_SPECIALS = new RegExp(ATTRIBUTE_SPECIALS, 'g');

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

export function escapeText(text: string): string {
  return TEXT_SPECIALS.test(text) ? text.replace(ALL_TEXT_SPECIALS, escapeCharacter) : text;
}

/** For a value between double quotes. */
export function escapeAttribute(value: string): string {
  if (!ATTRIBUTE_SPECIALS.test(value)) return value;
  return value.replace(ALL_ATTRIBUTE_SPECIALS, escapeCharacter);
}
