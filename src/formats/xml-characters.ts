const NAME_START =
  'A-Z_a-z\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff' +
  '\\u200c-\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd' +
  '\\u{10000}-\\u{effff}';

/** The insides of character classes, for the `u` flag. Neither has the colon. */
export const NAME_START_CLASS = NAME_START;
export const NAME_CLASS = `\\u0300-\\u036f${NAME_START}\\-.0-9\\u00b7\\u203f\\u2040`;

/** The source of a pattern for a name that may have colons. */
export const XML_NAME = `[:${NAME_START}][${NAME_CLASS}:]*`;

const NAME_WITHOUT_COLON = new RegExp(`^[${NAME_START}][${NAME_CLASS}]*$`, 'u');
const SUSPECT = /[^\t\n\r -\ud7ff\ue000-\ufffd]/;
const ILLEGAL = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function isLocalName(text: string): boolean {
  return NAME_WITHOUT_COLON.test(text);
}

/** The index of the first character that XML does not allow, or -1. */
export function findIllegalCharacter(text: string): number {
  // The search by UTF-16 unit is the faster, and settles it for text without surrogates.
  return SUSPECT.test(text) ? text.search(ILLEGAL) : -1;
}

export function replaceIllegalCharacters(text: string, by: (character: string) => string): string {
  return SUSPECT.test(text) ? text.replace(ILLEGAL, by) : text;
}

export function isWhitespace(text: string): boolean {
  return !/[^ \t\n\r]/.test(text);
}

export function isSpaceCode(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

/** `U+001F`. */
export function describeCodePoint(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}

export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** Puts U+FFFD for each character that XML cannot hold, and says so. */
export function withLegalCharacters(text: string, warn?: (message: string) => void): string {
  return replaceIllegalCharacters(text, (character) => {
    const name = describeCodePoint(character.charCodeAt(0));
    warn?.(`XML cannot hold the character ${name}, so it was replaced with U+FFFD.`);
    return '\ufffd';
  });
}
