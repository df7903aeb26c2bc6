import { isName } from '../../xdm/atomic/lexical.js';
import { findIllegalCharacter } from '../common/xml-characters.js';
import { BARE_AMPERSAND, illegalCharacter, malformed } from './xml-errors.js';

/** The code point for what stands between `&` and `;`, or `undefined` if it names an entity. */
export function referencedCode(reference: string): number | undefined {
  if (!reference.startsWith('#')) {
    if (isName(reference)) return undefined;
    throw malformed(BARE_AMPERSAND);
  }
  if (!/^#(x[0-9a-fA-F]+|[0-9]+)$/.test(reference)) throw malformed(BARE_AMPERSAND);
  const code = Number(`0${reference.slice(1)}`);
  if (code > 0x10ffff) throw malformed(`There is no character &${reference};.`);
  return code;
}

/** The same as a character, which must be one that XML allows. */
export function referencedCharacter(reference: string): string | undefined {
  const code = referencedCode(reference);
  if (code === undefined) return undefined;
  const character = String.fromCodePoint(code);
  if (findIllegalCharacter(character) >= 0) throw malformed(illegalCharacter(code));
  return character;
}
