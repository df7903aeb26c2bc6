/** What XML's syntax allows in a text, and the ways to report or mend what it does not. */

export const PREDEFINED_ENTITIES: ReadonlyMap<string, string> = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);

// V8 searches for a few listed characters seven times as fast as for all but the allowed ones.
const SUSPECT = /[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]/;
const ILLEGAL = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** The index of the first character that XML does not allow, or -1. */
export function findIllegalCharacter(text: string): number {
  // The search by UTF-16 unit is the faster, and settles it for text without surrogates.
  return SUSPECT.test(text) ? text.search(ILLEGAL) : -1;
}

/** The first such character, as in `U+001F`. */
export function describeIllegalCharacter(text: string): string | undefined {
  const index = findIllegalCharacter(text);
  return index < 0 ? undefined : describeCodePoint(text.charCodeAt(index));
}

export function replaceIllegalCharacters(text: string, by: (character: string) => string): string {
  return SUSPECT.test(text) ? text.replace(ILLEGAL, by) : text;
}

/** `U+001F`. */
export function describeCodePoint(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}

export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

/** Puts U+FFFD for each character that XML cannot hold, and says so. */
export function withLegalCharacters(text: string, warn?: (message: string) => void): string {
  return replaceIllegalCharacters(text, (character) => {
    const name = describeCodePoint(character.charCodeAt(0));
    warn?.(`XML cannot hold the character ${name}, so it was replaced with U+FFFD.`);
    return '\ufffd';
  });
}

export function isPublicId(text: string): boolean {
  return /^[ \r\n\w\-'()+,./:=?;!*#@$%]*$/.test(text);
}
