/** XML 1.0's characters, names and whitespace, which differ from JavaScript's. */

/** The inside of a character class, for the `u` flag. Like `NAME_CLASS`, it lacks the colon. */
export const NAME_START_CLASS =
  'A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF' +
  '\\u200C-\\u200D\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD' +
  '\\u{10000}-\\u{EFFFF}';
export const NAME_CLASS = `\\u0300-\\u036F\\-.0-9\\u00B7\\u203F-\\u2040${NAME_START_CLASS}`;

/** The source of a regular expression for a name without a colon. It needs the `u` flag. */
export const NCNAME_PATTERN = `[${NAME_START_CLASS}][${NAME_CLASS}]*`;

/** The same for a name that may have colons. */
export const NAME_PATTERN = `[${NAME_START_CLASS}:][${NAME_CLASS}:]*`;

const NCNAME = new RegExp(`^${NCNAME_PATTERN}$`, 'u');
const NAME = new RegExp(`^${NAME_PATTERN}$`, 'u');
const NAME_TOKEN = new RegExp(`^[${NAME_CLASS}:]+$`, 'u');

export function isNCName(text: string): boolean {
  return NCNAME.test(text);
}

export function isName(text: string): boolean {
  return NAME.test(text);
}

export function isNameToken(text: string): boolean {
  return NAME_TOKEN.test(text);
}

export function isXmlChar(codePoint: number): boolean {
  if (codePoint < 0x20) return codePoint === 0x9 || codePoint === 0xa || codePoint === 0xd;
  if (codePoint <= 0xd7ff) return true;
  if (codePoint <= 0xfffd) return codePoint >= 0xe000;
  return codePoint >= 0x10000 && codePoint <= 0x10ffff;
}

export function isSpaceCode(codePoint: number): boolean {
  return codePoint === 0x20 || codePoint === 0xa || codePoint === 0x9 || codePoint === 0xd;
}

export function isAllWhitespace(text: string): boolean {
  return !/[^ \t\n\r]/.test(text);
}

/** Unlike `trim()`, it keeps a no-break space. */
export function trimWhitespace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpaceCode(text.charCodeAt(start))) start++;
  while (start < end && isSpaceCode(text.charCodeAt(end - 1))) end--;
  return end - start === text.length ? text : text.slice(start, end);
}

// A lone space is left unmatched, so text that is already normal is not rebuilt.
const IRREGULAR_WHITESPACE = /[\t\n\r][ \t\n\r]*| [ \t\n\r]+/g;

/** Trims, and turns each run of whitespace into one space. */
export function collapseWhitespace(text: string): string {
  return trimWhitespace(text).replace(IRREGULAR_WHITESPACE, ' ');
}

export function splitOnWhitespace(text = ''): string[] {
  const collapsed = collapseWhitespace(text);
  if (collapsed.includes(' ')) return collapsed.split(' ');
  return collapsed === '' ? [] : [collapsed];
}

/** The parts of `prefix:local` or `local`; `undefined` if the text is neither. */
export function splitQName(text: string): { prefix: string; local: string } | undefined {
  const colon = text.indexOf(':');
  if (colon < 0) return isNCName(text) ? { prefix: '', local: text } : undefined;
  const prefix = text.slice(0, colon);
  const local = text.slice(colon + 1);
  return isNCName(prefix) && isNCName(local) ? { prefix, local } : undefined;
}
