import { XyliteError } from '../../errors/xylite-error.js';
import { XMLNS_NAMESPACE } from '../../table/names.js';
import { collapseWhitespace, NCNAME_PATTERN } from '../../xdm/atomic/lexical.js';
import type { Name, NameTest } from './ast.js';
import { parseReference } from './literals.js';
import type { Scanner } from './scanner.js';

const LOCAL_PART = new RegExp(`:${NCNAME_PATTERN}`, 'uy');
const ANY_NAME = new RegExp(`(?:Q\\{[^{}]*\\}|${NCNAME_PATTERN}:)?${NCNAME_PATTERN}`, 'uy');

/** Followed by `(`, these start a type or an expression, and so never name a function. */
const RESERVED_FUNCTION_NAMES: ReadonlySet<string> = new Set([
  'array',
  'attribute',
  'comment',
  'document-node',
  'element',
  'empty-sequence',
  'function',
  'if',
  'item',
  'map',
  'namespace-node',
  'node',
  'processing-instruction',
  'schema-attribute',
  'schema-element',
  'switch',
  'text',
  'typeswitch',
]);

export function parseName(scanner: Scanner): Name {
  scanner.skip();
  return parseRawName(scanner);
}

/** A name in any of the three forms, right at the cursor. */
export function parseRawName(scanner: Scanner): Name {
  if (!scanner.rawSees('Q{')) return parseRawQName(scanner);
  const position = scanner.rawPosition();
  return parseNameAfterUri(scanner, parseBracedUri(scanner), position);
}

/** 4.0 allows a prefix here. In 3.1, the colon is that of a map's entry. */
function parseNameAfterUri(scanner: Scanner, uri: string, position: Name['position']): Name {
  if (scanner.version === '4.0' && uri !== '') return { ...parseRawQName(scanner), position, uri };
  return { position, prefix: '', uri, local: parseRawNcName(scanner) };
}

/** `local` or `prefix:local`, right at the cursor. */
export function parseRawQName(scanner: Scanner): Name {
  const position = scanner.rawPosition();
  const first = parseRawNcName(scanner);
  const rest = scanner.rawSees(':') ? scanner.rawMatch(LOCAL_PART) : '';
  if (rest === '') return { position, prefix: '', local: first };
  scanner.offset += rest.length;
  return { position, prefix: first, local: rest.slice(1) };
}

export function parseNcName(scanner: Scanner): string {
  scanner.skip();
  return parseRawNcName(scanner);
}

export function parseRawNcName(scanner: Scanner): string {
  const name = scanner.rawWord();
  if (name === '') throw scanner.expected('a name');
  scanner.offset += name.length;
  return name;
}

export function parseFunctionName(scanner: Scanner): Name {
  const name = parseName(scanner);
  if (name.prefix === '' && name.uri === undefined && RESERVED_FUNCTION_NAMES.has(name.local)) {
    const advice = ['if', 'switch', 'typeswitch'].includes(name.local)
      ? `Here, '${name.local}' needs parentheses around the whole expression.`
      : `'${name.local}' cannot name a function unless it has a prefix.`;
    throw scanner.error(advice, name.position);
  }
  return name;
}

export function parseNameTest(scanner: Scanner): NameTest {
  const position = scanner.position();
  if (scanner.rawAccept('*')) {
    const rest = scanner.rawMatch(LOCAL_PART);
    if (rest === '') return { kind: 'wildcard', position };
    scanner.offset += rest.length;
    return { kind: 'wildcard', position, local: rest.slice(1) };
  }
  if (scanner.rawSees('Q{')) {
    const uri = parseBracedUri(scanner);
    if (scanner.rawAccept('*')) return { kind: 'wildcard', position, uri };
    return { kind: 'name-test', position, name: parseNameAfterUri(scanner, uri, position) };
  }
  const name = parseRawQName(scanner);
  if (name.prefix === '' && scanner.rawAccept(':*')) {
    return { kind: 'wildcard', position, prefix: name.local };
  }
  return { kind: 'name-test', position, name };
}

/** The first character of the token after the name that is next; empty if no name is next. */
export function characterAfterName(scanner: Scanner): string {
  return scanner.lookAhead(() => {
    const { length } = scanner.rawMatch(ANY_NAME);
    const mayHavePrefix = scanner.version === '4.0' && scanner.rawSees('Q{');
    scanner.offset += length;
    if (mayHavePrefix) scanner.offset += scanner.rawMatch(LOCAL_PART).length;
    return length === 0 ? '' : scanner.character();
  });
}

/** The name as it was written. */
export function nameToString({ prefix, uri, local }: Name): string {
  if (uri !== undefined) return `Q{${uri}}${local}`;
  return prefix === '' ? local : `${prefix}:${local}`;
}

function parseBracedUri(scanner: Scanner): string {
  const position = scanner.rawPosition();
  scanner.offset += 'Q{'.length;
  let text = '';
  while (!scanner.rawAccept('}')) {
    const character = scanner.text.charAt(scanner.offset);
    if (character === '' || character === '{') throw scanner.expected("'}' after the URI");
    text +=
      character === '&' && !scanner.host ? parseReference(scanner) : scanner.text[scanner.offset++];
  }
  const uri = collapseWhitespace(text);
  if (uri !== XMLNS_NAMESPACE) return uri;
  throw new XyliteError('XQST0070', `No name may be in the namespace ${uri}.`, position);
}
