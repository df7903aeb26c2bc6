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

/** Up to this length, a loop is done before a regular expression has started. */
const SHORT = 20;

function asciiTable(specials: RegExp): Uint8Array {
  return new Uint8Array(0x80).map((_, code) => Number(specials.test(String.fromCharCode(code))));
}

const ASCII_TEXT_SPECIALS = asciiTable(TEXT_SPECIALS);
const ASCII_ATTRIBUTE_SPECIALS = asciiTable(ATTRIBUTE_SPECIALS);

function hasAny(text: string, specials: RegExp, asciiSpecials: Uint8Array): boolean {
  const { length } = text;
  if (length > SHORT) return specials.test(text);
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x80) return specials.test(text);
    if (asciiSpecials[code] !== 0) return true;
  }
  return false;
}

export function escapeText(text: string): string {
  if (!hasAny(text, TEXT_SPECIALS, ASCII_TEXT_SPECIALS)) return text;
  return text.replace(ALL_TEXT_SPECIALS, escapeCharacter);
}

/** For a value between double quotes. */
export function escapeAttribute(value: string): string {
  if (!hasAny(value, ATTRIBUTE_SPECIALS, ASCII_ATTRIBUTE_SPECIALS)) return value;
  return value.replace(ALL_ATTRIBUTE_SPECIALS, escapeCharacter);
}
