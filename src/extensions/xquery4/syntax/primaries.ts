/** Maps, functions, string templates and literals. */
import {
  coerced,
  isFailure,
  literal,
  MapBuilder,
  parseAnnotations,
  parseEnclosed,
  parseLiteral,
  parseName,
  parseParameters,
  parsePrimary,
  parseSingle,
  parseTypeDeclaration,
  readType,
  toArray,
  XyliteError,
  type Ast,
  type Scanner,
  type Sequence,
  type XMap,
} from '../../../interface/index.js';
import { withContext } from './context-value.js';
import { applied, hidden, sugar, writtenLiteral } from './sugar.js';

const NUMBER =
  /0x[\da-fA-F](?:[\da-fA-F_]*[\da-fA-F])?|0b[01](?:[01_]*[01])?|(?:\d(?:[\d_]*\d)?(?:\.(?:\d(?:[\d_]*\d)?)?)?|\.\d(?:[\d_]*\d)?)(?:[eE][+-]?\d(?:[\d_]*\d)?)?/y;
const TEMPLATE_TEXT = /(?:[^`{}]|``|\{\{|\}\}){1,1000}/y;

export function parseAddedPrimary(scanner: Scanner): Ast.Expr | undefined {
  const position = scanner.position();
  switch (scanner.character()) {
    case '{':
      return parseMap(scanner);
    case '`':
      return scanner.rawSees('``[') ? undefined : parseTemplate(scanner);
    case '#': {
      const name = parseNameLiteral(scanner);
      return sugar(position, (scope) => literal(scope.names.resolve(name), position));
    }
    case '%':
      return seesAfterAnnotations(scanner, seesFunction) ? parseFunction(scanner) : undefined;
  }
  switch (scanner.word()) {
    case 'fn':
    case 'function':
      return seesFunction(scanner) ? parseFunction(scanner) : undefined;
    case 'map':
      if (scanner.version !== '4.0' || !scanner.seesAll('map', '{')) return undefined;
      scanner.expect('map');
      return parseMap(scanner);
    case 'element':
    case 'attribute':
    case 'namespace':
    case 'processing-instruction':
      return parseMarkedConstructor(scanner);
    default:
      return undefined;
  }
}

export function seesAfterAnnotations(
  scanner: Scanner,
  sees: (scanner: Scanner) => boolean,
): boolean {
  return scanner.lookAhead(() => {
    parseAnnotations(scanner);
    return sees(scanner);
  });
}

function parseNameLiteral(scanner: Scanner): Ast.Name {
  scanner.expect('#');
  return parseName(scanner);
}

/** `element #name { … }` */
function parseMarkedConstructor(scanner: Scanner): Ast.Expr | undefined {
  const position = scanner.position();
  const keyword = scanner.word();
  const isMarked = scanner.lookAhead(() => scanner.accept(keyword, '#') && scanner.word() !== '');
  if (!isMarked) return undefined;
  scanner.expect(keyword);
  const name = parseNameLiteral(scanner);
  const kind = `computed-${keyword.replace('processing-', '')}` as Ast.NamedConstructor['kind'];
  if (keyword !== 'element' && keyword !== 'attribute' && (name.prefix || name.uri !== undefined)) {
    throw scanner.error(`The name after '${keyword}' cannot have a namespace.`, name.position);
  }
  return { kind, position, name, content: parseEnclosed(scanner) };
}

/** An entry without a key stands for the entries of the maps that it gives. */
function parseMap(scanner: Scanner): Ast.Expr {
  const position = scanner.position();
  scanner.expect('{');
  const written = scanner.listUntil('}', () => {
    const key = parseSingle(scanner);
    return { key, value: scanner.accept(':') ? parseSingle(scanner) : undefined };
  });
  const entries = written.flatMap(({ key, value }) => (value ? { key, value } : []));
  if (entries.length === written.length) return { kind: 'map', position, entries };
  const operands = written.map(({ key, value }): Ast.Expr =>
    value ? { kind: 'map', position, entries: [{ key, value }] } : key,
  );
  return sugar(position, (scope) => {
    const all = scope.check({ kind: 'sequence', position, operands });
    const maps = coerced('require', all, readType('map(*)*'), 'An entry without a key');
    return applied({ name: 'map', type: readType('map(*)') }, [maps], position, joinMaps);
  });
}

function joinMaps(maps: Sequence): XMap {
  const joined = new MapBuilder();
  for (const map of toArray(maps) as XMap[]) {
    map.forEach((value, key) => {
      if (joined.add(key, value)) return;
      throw new XyliteError('XQDY0137', `The map has the key "${String(key)}" twice.`);
    });
  }
  return joined.build();
}

function parseTemplate(scanner: Scanner): Ast.StringConstructor {
  const position = scanner.position();
  scanner.expect('`');
  const parts: (string | Ast.Expr)[] = [];
  for (;;) {
    const text = scanner.rawMatch(TEMPLATE_TEXT);
    scanner.offset += text.length;
    if (text !== '') parts.push(text.replace(/([`{}])\1/g, '$1'));
    else if (scanner.rawAccept('`')) return { kind: 'string-constructor', position, parts };
    else if (scanner.rawSees('{')) parts.push(parseEnclosed(scanner));
    else if (scanner.rawSees('}'))
      throw scanner.error("This '}' closes nothing. For text, write '}}'.");
    else throw scanner.error("This string template is not closed with '`'.", position);
  }
}

function seesFunction(scanner: Scanner): boolean {
  if (scanner.seesAll('function', '{') || scanner.seesAll('fn', '{')) return true;
  if (!scanner.seesAll('fn', '(')) return false;
  // In a default namespace of its own, a query of 3.1 may have a function of this name.
  return scanner.version === '4.0' || !scanner.hasFunctionNamespace || seesSignature(scanner);
}

function seesSignature(scanner: Scanner): boolean {
  const { offset, depth } = scanner;
  try {
    scanner.expect('fn');
    parseParameters(scanner);
    parseTypeDeclaration(scanner);
    return scanner.sees('{');
  } catch (error) {
    if (!isFailure(error)) throw error;
    return false;
  } finally {
    Object.assign(scanner, { offset, depth });
  }
}

/** `fn($x) { … }`, or a focus function, whose argument is its context. */
function parseFunction(scanner: Scanner): Ast.InlineFunction {
  const position = scanner.position();
  const start = {
    kind: 'inline-function',
    position,
    annotations: parseAnnotations(scanner),
  } as const;
  scanner.expectOneOf('fn', 'function');
  if (scanner.sees('{')) {
    const context = hidden('context', position);
    return { ...start, parameters: [context], body: withContext(context, parseEnclosed(scanner)) };
  }
  const parameters = parseParameters(scanner);
  const resultType = parseTypeDeclaration(scanner);
  return { ...start, parameters, resultType, body: parseEnclosed(scanner) };
}

export function parseAddedNumber(scanner: Scanner): Ast.Literal {
  const position = scanner.position();
  const written = scanner.rawMatch(NUMBER);
  scanner.offset += written.length;
  const text = written.replaceAll('_', '');
  if (/^0[xb]/.test(text))
    return { kind: 'literal', position, type: 'integer', text: String(BigInt(text)) };
  const type = /e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer';
  return { kind: 'literal', position, type, text };
}

/** After `?`: any literal, a variable or the context. */
export function parseAddedLookupKey(scanner: Scanner): Ast.Expr | undefined {
  const isFraction = scanner.rawMatch(/\d[\d_]*(?:\.\d|[eE][+-]?\d)/y) !== '';
  return isFraction || /["'$.#]/.test(scanner.character()) ? parsePrimary(scanner) : undefined;
}

export function parseAddedAnnotationValue(scanner: Scanner): Ast.Literal | undefined {
  const position = scanner.position();
  if (scanner.sees('#'))
    return { ...writtenLiteral('', position), name: parseNameLiteral(scanner) };
  if (scanner.accept('-')) {
    if (!/[\d.]/.test(scanner.character())) throw scanner.expected('a number');
    const number = parseLiteral(scanner);
    return { ...number, text: /^0+$/.test(number.text) ? '0' : `-${number.text}` };
  }
  const text = scanner.acceptOneOf('true', 'false');
  if (text) scanner.expect('(', ')');
  return text && { kind: 'literal', position, type: 'boolean', text };
}
