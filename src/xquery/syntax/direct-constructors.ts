/** XML inside a query. Whitespace counts here, and `(:` starts no comment. */
import { tick } from '../../errors/watchdog.js';
import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../table/names.js';
import { collapseWhitespace, trimWhitespace } from '../../xdm/atomic/lexical.js';
import type * as Ast from './ast.js';
import { parseEnclosed } from './expressions.js';
import { parseReference } from './literals.js';
import { nameToString, parseRawNcName, parseRawQName } from './names.js';
import type { Scanner } from './scanner.js';

const CONTENT_CHARACTERS = /[^{}<&]*/y;
const ATTRIBUTE_CHARACTERS = /[^{}<&"']*/y;
const CDATA_START = '<![CDATA[';

export function parseDirectConstructor(scanner: Scanner): Ast.NodeConstructor {
  const position = scanner.rawPosition();
  if (scanner.rawAccept('<!--')) return parseComment(scanner, position);
  if (scanner.rawAccept('<?')) return parseInstruction(scanner, position);
  const depth = scanner.descend();
  const element = parseElement(scanner, position);
  scanner.depth = depth;
  return element;
}

function parseComment(scanner: Scanner, position: SourcePosition): Ast.DirectComment {
  const text = scanner.rawUntil('-->', 'comment', position);
  if (text.includes('--') || text.endsWith('-')) {
    throw scanner.error("An XML comment cannot contain '--' or end with '-'.", position);
  }
  return { kind: 'direct-comment', position, text };
}

function parseInstruction(scanner: Scanner, position: SourcePosition): Ast.DirectInstruction {
  const target = parseRawNcName(scanner);
  if (target.toLowerCase() === 'xml') {
    throw scanner.error('A query cannot contain an XML declaration. Remove it.', position);
  }
  if (!scanner.rawWhitespace() && !scanner.rawSees('?>')) throw scanner.expected("a space or '?>'");
  const text = scanner.rawUntil('?>', 'processing instruction', position);
  return { kind: 'direct-instruction', position, target, text };
}

function parseElement(scanner: Scanner, position: SourcePosition): Ast.DirectElement {
  scanner.rawAccept('<');
  const name = parseRawQName(scanner);
  const namespaces: Ast.NamespaceBinding[] = [];
  const attributes: Ast.DirectAttribute[] = [];
  while (scanner.rawWhitespace() && scanner.rawWord() !== '') {
    tick(1 + namespaces.length);
    const attribute = parseAttribute(scanner);
    if ((attribute.name.prefix || attribute.name.local) === 'xmlns') {
      namespaces.push(namespaceBinding(attribute, namespaces));
    } else {
      attributes.push(attribute);
    }
  }
  const element = { kind: 'direct-element', position, name, namespaces, attributes } as const;
  if (scanner.rawAccept('/>')) return { ...element, content: [] };
  if (!scanner.rawAccept('>')) throw scanner.expected("'>', '/>' or a space and an attribute");
  const content = parseContent(scanner, name);
  parseEndTag(scanner, name);
  return { ...element, content };
}

function parseEndTag(scanner: Scanner, start: Ast.Name): void {
  const end = parseRawQName(scanner);
  if (end.prefix !== start.prefix || end.local !== start.local) {
    const startTag = `<${nameToString(start)}> in line ${start.position.line}`;
    const message = `The end tag </${nameToString(end)}> does not match ${startTag}.`;
    throw new XyliteError('XQST0118', message, end.position);
  }
  scanner.rawWhitespace();
  if (!scanner.rawAccept('>')) throw scanner.expected("'>'");
}

function parseAttribute(scanner: Scanner): Ast.DirectAttribute {
  const name = parseRawQName(scanner);
  scanner.rawWhitespace();
  if (!scanner.rawAccept('=')) throw scanner.expected("'=' after the attribute's name");
  scanner.rawWhitespace();
  return { position: name.position, name, parts: parseAttributeValue(scanner) };
}

function parseAttributeValue(scanner: Scanner): (string | Ast.Expr)[] {
  const start = scanner.rawPosition();
  const quote = scanner.text.charAt(scanner.offset);
  if (quote !== '"' && quote !== "'") throw scanner.expected('a value in quotes');
  scanner.offset++;
  const parts: (string | Ast.Expr)[] = [];
  for (;;) {
    const text = parseAttributeText(scanner, quote);
    if (text !== '') parts.push(text);
    if (scanner.rawAccept(quote)) return parts;
    if (scanner.rawSees('<')) throw scanner.error("In an attribute value, write '<' as '&lt;'.");
    if (!scanner.rawSees('{')) throw scanner.error(`This value has no closing ${quote}.`, start);
    parts.push(parseEnclosed(scanner));
  }
}

function parseAttributeText(scanner: Scanner, quote: string): string {
  const otherQuote = quote === '"' ? "'" : '"';
  let text = '';
  for (;;) {
    const characters = scanner.rawMatch(ATTRIBUTE_CHARACTERS);
    scanner.offset += characters.length;
    text += characters.replace(/[\t\n]/g, ' ');
    if (scanner.rawAccept(otherQuote)) {
      text += otherQuote;
      continue;
    }
    const escaped = scanner.rawAccept(quote + quote) ? quote : parseEscape(scanner);
    if (escaped === undefined) return text;
    text += escaped;
  }
}

/** The character that a reference or a doubled brace stands for, if one is next. */
function parseEscape(scanner: Scanner): string | undefined {
  if (scanner.rawSees('&')) return parseReference(scanner);
  if (scanner.rawAccept('{{')) return '{';
  if (scanner.rawAccept('}}')) return '}';
  if (scanner.rawSees('}')) throw scanner.error("This '}' closes nothing. For text, write '}}'.");
  return undefined;
}

/** Reads up to and with the `</` of the end tag. */
function parseContent(scanner: Scanner, name: Ast.Name): (Ast.DirectText | Ast.Expr)[] {
  const content = [];
  for (;;) {
    const text = parseText(scanner);
    if (text.text !== '') content.push(text);
    if (scanner.rawAccept('</')) return content;
    if (scanner.rawSees('{')) content.push(parseEnclosedContent(scanner));
    else if (scanner.rawSees('<')) content.push(parseDirectConstructor(scanner));
    else throw scanner.error(`<${nameToString(name)}> has no end tag.`, name.position);
  }
}

function parseEnclosedContent(scanner: Scanner): Ast.Expr {
  const expr = parseEnclosed(scanner);
  return expr.kind === 'direct-element' ? { ...expr, enclosed: true } : expr;
}

function parseText(scanner: Scanner): Ast.DirectText {
  const position = scanner.rawPosition();
  let text = '';
  let boundary = true;
  for (;;) {
    const characters = scanner.rawMatch(CONTENT_CHARACTERS);
    scanner.offset += characters.length;
    text += characters;
    boundary &&= trimWhitespace(characters) === '';
    const escaped = scanner.rawSees(CDATA_START) ? parseCdata(scanner) : parseEscape(scanner);
    if (escaped === undefined) return { kind: 'direct-text', position, text, boundary };
    text += escaped;
    boundary = false;
  }
}

function parseCdata(scanner: Scanner): string {
  const position = scanner.rawPosition();
  scanner.rawAccept(CDATA_START);
  return scanner.rawUntil(']]>', 'CDATA section', position);
}

function namespaceBinding(
  { name, parts, position }: Ast.DirectAttribute,
  earlier: readonly Ast.NamespaceBinding[],
): Ast.NamespaceBinding {
  const refuse = (code: string, problem: string): XyliteError =>
    new XyliteError(code, `${nameToString(name)} ${problem}.`, position);
  const texts = parts.filter((part) => typeof part === 'string');
  if (texts.length < parts.length) throw refuse('XQST0022', 'cannot have a computed value');
  const prefix = name.prefix === '' ? '' : name.local;
  const uri = collapseWhitespace(texts.join(''));
  if (
    prefix === 'xmlns' ||
    uri === XMLNS_NAMESPACE ||
    (prefix === 'xml') !== (uri === XML_NAMESPACE)
  ) {
    throw refuse('XQST0070', 'changes a binding that XML reserves');
  }
  if (prefix !== '' && uri === '') throw refuse('XQST0085', 'cannot be empty in XML 1.0');
  if (earlier.some((binding) => binding.prefix === prefix)) {
    throw refuse('XQST0071', 'appears twice on this element');
  }
  return { position, prefix, uri };
}
