import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { describeCodePoint } from '../common/xml-characters.js';

export function malformed(message: string, position?: SourcePosition): XyliteError {
  return new XyliteError('FODC0006', message, position);
}

export const BARE_AMPERSAND =
  "An '&' must start a reference such as &amp; or &#233;. Write &amp; for the character itself.";

export const FRAGMENT_ADVICE = 'The option fragment loads a file that has no single root.';

export function illegalCharacter(codePoint: number): string {
  const kind = codePoint >= 0xd800 && codePoint <= 0xdfff ? 'lone surrogate' : 'character';
  return `XML does not allow the ${kind} ${describeCodePoint(codePoint)}.`;
}

const CLEARER_MESSAGES = new Map([
  [
    'disallowed character in tag name',
    "A '<' must start a tag. Write &lt; for the character itself.",
  ],
  ['attribute without value.', 'An attribute needs a value, as in name="value".'],
  ['unquoted attribute value.', 'An attribute value must stand in quotes.'],
  ['version number must match /^1\\.[0-9]+$/.', 'The XML declaration must give version="1.0".'],
  ['malformed comment.', "A comment cannot contain '--'."],
  ['incorrect syntax.', "'<!' must start a comment, a CDATA section or a DOCTYPE, in upper case."],
  [
    'text data outside of root node.',
    `Text cannot stand outside the root element. ${FRAGMENT_ADVICE}`,
  ],
  [
    'inappropriately located doctype declaration.',
    'There can be only one DOCTYPE, and it must stand before the root element.',
  ],
]);

/** One of saxes's messages as a sentence. */
export function clarified(message: string): string {
  return CLEARER_MESSAGES.get(message) ?? message[0].toUpperCase() + message.slice(1);
}
