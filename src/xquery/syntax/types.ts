import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { collapseWhitespace, isNCName } from '../../xdm/atomic/lexical.js';
import type * as Ast from './ast.js';
import { parseLiteral, parseString, seesString } from './literals.js';
import { parseName, parseNcName } from './names.js';
import type { Scanner } from './scanner.js';

const KIND_TESTS = new Map<string, Ast.KindTest['kind']>([
  ['node', 'node-test'],
  ['text', 'text-test'],
  ['comment', 'comment-test'],
  ['namespace-node', 'namespace-test'],
  ['processing-instruction', 'instruction-test'],
  ['element', 'element-test'],
  ['attribute', 'attribute-test'],
  ['schema-element', 'schema-element-test'],
  ['schema-attribute', 'schema-attribute-test'],
  ['document-node', 'document-test'],
]);

export function parseType(scanner: Scanner): Ast.SequenceType {
  const position = scanner.position();
  if (scanner.accept('empty-sequence', '(')) {
    scanner.expect(')');
    return { position, occurrence: '' };
  }
  const item = parseItemType(scanner);
  const occurrence = scanner.sees('??') ? undefined : scanner.acceptOneOf('?', '*', '+');
  return { position, item, occurrence: occurrence ?? '' };
}

/** `as type`, if it is there. */
export function parseTypeDeclaration(scanner: Scanner): Ast.SequenceType | undefined {
  return scanner.accept('as') ? parseType(scanner) : undefined;
}

/** `$name` */
export function parseVariable(scanner: Scanner): Ast.Variable {
  const position = scanner.position();
  if (!scanner.accept('$')) throw scanner.expected('a variable such as $name');
  return { position, name: parseName(scanner) };
}

/** `$name`, or `$name as type`. */
export function parseTypedVariable(scanner: Scanner): Ast.Variable {
  const { position, name } = parseVariable(scanner);
  return { position, name, type: parseTypeDeclaration(scanner) };
}

export function parseAnnotations(scanner: Scanner): Ast.Annotation[] {
  const annotations = [];
  while (scanner.sees('%')) {
    const position = scanner.position();
    scanner.expect('%');
    const name = parseName(scanner);
    const hasValues = scanner.accept('(');
    annotations.push({
      position,
      name,
      values: hasValues ? scanner.list(parseAnnotationValue) : [],
    });
    if (hasValues) scanner.expect(')');
  }
  return annotations;
}

function parseAnnotationValue(scanner: Scanner): Ast.Literal {
  return scanner.additions?.annotationValue(scanner) ?? parseLiteral(scanner);
}

export function parseItemType(scanner: Scanner): Ast.ItemType {
  const depth = scanner.descend();
  const type =
    scanner.additions?.itemType(scanner) ?? parseKindTest(scanner) ?? parseOtherItemType(scanner);
  scanner.depth = depth;
  return type;
}

function parseOtherItemType(scanner: Scanner): Ast.ItemType {
  const position = scanner.position();
  if (
    scanner.sees('%') ||
    scanner.seesAll('function', '(') ||
    (scanner.additions && scanner.seesAll('fn', '('))
  )
    return parseFunctionTest(scanner);
  let type: Ast.ItemType;
  if (scanner.accept('(')) {
    type = parseItemType(scanner);
  } else if (scanner.accept('item', '(')) {
    type = { kind: 'any-item', position };
  } else if (scanner.accept('map', '(')) {
    const entry = scanner.accept('*') ? undefined : parseMapEntryType(scanner);
    type = { kind: 'map-test', position, entry };
  } else if (scanner.accept('array', '(')) {
    const member = scanner.accept('*') ? undefined : parseType(scanner);
    type = { kind: 'array-test', position, member };
  } else {
    if (scanner.word() === '') throw scanner.expected('a type');
    return { kind: 'atomic-test', position, name: parseName(scanner) };
  }
  scanner.expect(')');
  return type;
}

function parseMapEntryType(scanner: Scanner): Ast.MapTest['entry'] {
  const key = parseName(scanner);
  scanner.expect(',');
  return { key, value: parseType(scanner) };
}

function parseFunctionTest(scanner: Scanner): Ast.FunctionTest {
  const position = scanner.position();
  const annotations = parseAnnotations(scanner);
  if (!scanner.acceptAddition('fn', '(')) scanner.expect('function', '(');
  if (scanner.accept('*', ')')) return { kind: 'function-test', position, annotations };
  const parameters = scanner.listUntil(')', () => {
    if (scanner.acceptAddition('$')) {
      parseName(scanner);
      scanner.expect('as');
    }
    return parseType(scanner);
  });
  scanner.expect('as');
  const signature = { parameters, result: parseType(scanner) };
  return { kind: 'function-test', position, annotations, signature };
}

export function seesKindTest(scanner: Scanner): boolean {
  const keyword = scanner.word();
  return KIND_TESTS.has(keyword) && scanner.seesAll(keyword, '(');
}

/** A kind test, if one is next. */
export function parseKindTest(scanner: Scanner): Ast.KindTest | undefined {
  const keyword = scanner.word();
  const kind = KIND_TESTS.get(keyword);
  if (kind === undefined) return undefined;
  const position = scanner.position();
  if (!scanner.accept(keyword, '(')) return undefined;
  const test = parseKindTestContent(scanner, kind, position);
  scanner.expect(')');
  return test;
}

function parseKindTestContent(
  scanner: Scanner,
  kind: Ast.KindTest['kind'],
  position: SourcePosition,
): Ast.KindTest {
  if (kind === 'schema-element-test' || kind === 'schema-attribute-test') {
    return { kind, position, name: parseName(scanner) };
  }
  if (scanner.sees(')')) return { kind, position };
  switch (kind) {
    case 'instruction-test':
      return { kind, position, target: parseTarget(scanner) };
    case 'document-test':
      return { kind, position, element: parseDocumentElement(scanner) };
    case 'element-test':
    case 'attribute-test': {
      const name = scanner.accept('*') ? undefined : parseName(scanner);
      const typeName = scanner.accept(',') ? parseName(scanner) : undefined;
      // Without schemas no element is nilled, so the mark changes nothing.
      if (typeName && kind === 'element-test') scanner.accept('?');
      return { kind, position, name, typeName };
    }
    default:
      return { kind, position };
  }
}

function parseTarget(scanner: Scanner): string {
  if (!seesString(scanner)) return parseNcName(scanner);
  const position = scanner.position();
  const target = collapseWhitespace(parseString(scanner));
  if (isNCName(target)) return target;
  throw new XyliteError('XPTY0004', `'${target}' cannot name a processing instruction.`, position);
}

function parseDocumentElement(scanner: Scanner): Ast.ElementTest | Ast.SchemaTest {
  const isElementTest = scanner.sees('element') || scanner.sees('schema-element');
  const test = isElementTest ? parseKindTest(scanner) : undefined;
  if (test?.kind === 'element-test' || test?.kind === 'schema-element-test') return test;
  throw scanner.expected("'element(…)' or ')'");
}
