import { XyliteError } from '../../errors/xylite-error.js';
import { PREDEFINED_ENTITIES } from '../../formats/common/xml-characters.js';
import { collapseWhitespace, isXmlChar } from '../../xdm/atomic/lexical.js';
import type { Literal } from './ast.js';
import type { Scanner } from './scanner.js';

const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const REFERENCE = /&(?:#\d+|#x[\da-fA-F]+|[a-zA-Z][a-zA-Z\d]*);/y;
const PLAIN_TEXT = /[^&"']*/y;

export function seesString(scanner: Scanner): boolean {
  const character = scanner.character();
  return character === '"' || character === "'";
}

export function seesNumber(scanner: Scanner): boolean {
  const initial = scanner.character();
  return initial === '.' ? scanner.rawMatch(NUMBER) !== '' : initial >= '0' && initial <= '9';
}

export function parseLiteral(scanner: Scanner): Literal {
  const position = scanner.position();
  if (seesString(scanner)) {
    return { kind: 'literal', position, type: 'string', text: parseString(scanner) };
  }
  const text = scanner.rawMatch(NUMBER);
  if (text === '') throw scanner.expected('a string or a number');
  scanner.offset += text.length;
  if (scanner.rawWord() !== '') {
    const end = scanner.offset;
    scanner.offset -= text.length;
    const added = scanner.additions?.number(scanner);
    if (added && scanner.rawWord() === '') return added;
    scanner.offset = end;
    throw scanner.expected('a space after the number');
  }
  if (text.includes('e') || text.includes('E'))
    return { kind: 'literal', position, type: 'double', text };
  return { kind: 'literal', position, type: text.includes('.') ? 'decimal' : 'integer', text };
}

/** The digits of an integer literal. */
export function parseDigits(scanner: Scanner): string {
  if (!seesNumber(scanner)) throw scanner.expected('an integer');
  const { type, text, position } = parseLiteral(scanner);
  if (type !== 'integer') throw scanner.error(`Expected an integer, but found ${text}.`, position);
  return text;
}

export function parseString(scanner: Scanner): string {
  if (!seesString(scanner)) throw scanner.expected('a string in quotes');
  const start = scanner.position();
  const quote = scanner.text[scanner.offset++];
  let value = '';
  for (;;) {
    const plain = scanner.rawMatch(PLAIN_TEXT);
    value += plain;
    scanner.offset += plain.length;
    const character = scanner.text.charAt(scanner.offset);
    if (character === '') throw scanner.error(`This string has no closing ${quote}.`, start);
    if (character === '&' && !scanner.host) {
      value += parseReference(scanner);
      continue;
    }
    scanner.offset++;
    if (character === quote && !scanner.rawAccept(quote)) return value;
    value += character;
  }
}

export function parseUri(scanner: Scanner): string {
  return collapseWhitespace(parseString(scanner));
}

/** Reads `&amp;` or `&#38;` and returns the character. */
export function parseReference(scanner: Scanner): string {
  const reference = scanner.rawMatch(REFERENCE);
  if (reference === '') {
    throw scanner.error("'&' starts a reference, as in XML. For the character, write '&amp;'.");
  }
  const character =
    reference[1] === '#'
      ? decode(scanner, reference)
      : PREDEFINED_ENTITIES.get(reference.slice(1, -1));
  if (character === undefined) {
    const known = Array.from(PREDEFINED_ENTITIES.keys(), (name) => `&${name};`).join(' ');
    throw scanner.error(
      `The entity ${reference} is unknown. XQuery has ${known} and numbers such as &#160;.`,
    );
  }
  scanner.offset += reference.length;
  return character;
}

function decode(scanner: Scanner, reference: string): string {
  const codePoint =
    reference[2] === 'x' ? parseInt(reference.slice(3), 16) : parseInt(reference.slice(2), 10);
  if (isXmlChar(codePoint)) return String.fromCodePoint(codePoint);
  const message = `${reference} is not a character that XML allows.`;
  throw new XyliteError('XQST0090', message, scanner.rawPosition());
}
