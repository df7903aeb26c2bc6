import { didYouMean } from '../../errors/suggest.js';
import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { additionAdvice } from './additions.js';
import type * as Ast from './ast.js';
import { parseEnclosed, parseExpression } from './expressions.js';
import { parseName, parseNameTest } from './names.js';
import { parsePragmaBody, parsePragmas } from './pragmas.js';
import {
  parseArguments,
  parseLookup,
  parsePrimary,
  plainCall,
  seesNamedPrimary,
} from './primaries.js';
import type { Scanner } from './scanner.js';
import { parseKindTest, seesKindTest } from './types.js';

const AXES: readonly Ast.Axis[] = [
  'child',
  'descendant',
  'attribute',
  'self',
  'descendant-or-self',
  'following-sibling',
  'following',
  'parent',
  'ancestor',
  'preceding-sibling',
  'preceding',
  'ancestor-or-self',
];

/** The symbols after which a leading slash is not the root alone. */
const STEP_START = /[*@.$("'%[`\d]|<(?![<=])|\?(?![?:])/y;

export function parseUnary(scanner: Scanner): Ast.Expr {
  const position = scanner.position();
  let operator: '+' | '-' | undefined;
  for (let sign = scanner.character(); sign === '+' || sign === '-'; sign = scanner.character()) {
    scanner.offset++;
    operator = (operator ?? '+') === sign ? '+' : '-';
  }
  const operand = parseValidate(scanner) ?? parseExtension(scanner) ?? parseSimpleMap(scanner);
  return operator ? { kind: 'unary', position, operator, operand } : operand;
}

function parseValidate(scanner: Scanner): Ast.Validate | undefined {
  if (!scanner.sees('validate')) return undefined;
  const position = scanner.position();
  if (scanner.accept('validate', 'type')) parseName(scanner);
  else if (scanner.seesAll('validate', '{')) scanner.expect('validate');
  else if (!scanner.accept('validate', 'lax') && !scanner.accept('validate', 'strict')) {
    return undefined;
  }
  if (scanner.seesAll('{', '}')) throw scanner.error("'validate' needs an expression.");
  return { kind: 'validate', position, operand: parseEnclosed(scanner) };
}

function parseExtension(scanner: Scanner): Ast.Extension | undefined {
  if (!scanner.sees('(#')) return undefined;
  // In XQuery 4.0, `(#a)` is a QName in parentheses.
  if (scanner.additions && !scanner.text.includes('#)', scanner.offset)) return undefined;
  const position = scanner.position();
  const pragmas = parsePragmas(scanner);
  return { kind: 'extension', position, pragmas, body: parsePragmaBody(scanner, parseExpression) };
}

function parseSimpleMap(scanner: Scanner): Ast.Expr {
  // Reaching a bracket from here takes many calls, so an operand counts as a level of its own.
  const depth = scanner.descend();
  let left = parsePath(scanner);
  while (scanner.sees('!') && !scanner.sees('!=') && !scanner.sees('!!')) {
    const position = scanner.position();
    scanner.expect('!');
    scanner.descend();
    left = { kind: 'simple-map', position, left, right: parsePath(scanner) };
  }
  scanner.depth = depth;
  return left;
}

function parsePath(scanner: Scanner): Ast.Expr {
  const { depth } = scanner;
  let left: Ast.Expr;
  if (scanner.sees('/')) {
    left = { kind: 'root', position: scanner.position() };
    if (seesLoneSlash(scanner) && scanner.accept('/')) return left;
  } else {
    left = parseStep(scanner);
  }
  while (scanner.sees('/')) {
    const position = scanner.position();
    scanner.descend();
    if (scanner.accept('//')) {
      left = { kind: 'path', position, left, right: anyNodeStep('descendant-or-self', position) };
    } else {
      scanner.expect('/');
    }
    left = { kind: 'path', position, left, right: parseStep(scanner) };
  }
  scanner.depth = depth;
  return left;
}

function seesLoneSlash(scanner: Scanner): boolean {
  if (scanner.sees('//')) return false;
  return scanner.lookAhead(() => {
    scanner.expect('/');
    if (scanner.host && scanner.sees('<')) return true;
    return scanner.word() === '' && scanner.rawMatch(STEP_START) === '';
  });
}

function anyNodeStep(axis: Ast.Axis, position: SourcePosition): Ast.Step {
  return { kind: 'step', position, axis, test: { kind: 'node-test', position }, predicates: [] };
}

function parseStep(scanner: Scanner): Ast.Expr {
  const position = scanner.position();
  if (scanner.accept('..')) {
    return { ...anyNodeStep('parent', position), predicates: parsePredicates(scanner) };
  }
  if (scanner.host && seesNamespaceStep(scanner)) return parseNamespaceStep(scanner);
  const added = scanner.additions?.step(scanner);
  if (added) return added;
  const written = parseAxis(scanner);
  if (!written && !seesNodeTest(scanner)) return parsePostfixes(scanner, parsePrimary(scanner));
  const test = parseKindTest(scanner) ?? parseNameTest(scanner);
  const axis = written ?? defaultAxis(test);
  return { kind: 'step', position, axis, test, predicates: parsePredicates(scanner) };
}

function seesNamespaceStep(scanner: Scanner): boolean {
  return scanner.seesAll('namespace', '::') || scanner.seesAll('namespace-node', '(');
}

function parseNamespaceStep(scanner: Scanner): Ast.Step {
  const step = anyNodeStep('child', scanner.position());
  scanner.accept('namespace', '::');
  const test = parseKindTest(scanner) ?? parseNameTest(scanner);
  return { ...step, onNamespaceAxis: true, test, predicates: parsePredicates(scanner) };
}

export function parseAxis(scanner: Scanner): Ast.Axis | undefined {
  if (scanner.accept('@')) return 'attribute';
  const word = scanner.word();
  if (word === '') return undefined;
  const start = scanner.offset;
  const position = scanner.position();
  scanner.offset += word.length;
  if (!scanner.accept('::')) {
    scanner.offset = start;
    return undefined;
  }
  const axis = AXES.find((name) => name === word);
  if (axis) return axis;
  scanner.offset = start;
  const advice =
    word === 'namespace'
      ? ' Use in-scope-prefixes().'
      : additionAdvice(scanner) || didYouMean(word, AXES);
  throw scanner.error(`XQuery has no axis '${word}'.${advice}`, position);
}

function seesNodeTest(scanner: Scanner): boolean {
  if (scanner.word() === '') return scanner.sees('*');
  return seesKindTest(scanner) || !seesNamedPrimary(scanner);
}

function defaultAxis({ kind, position }: Ast.NodeTest): Ast.Axis {
  if (kind === 'namespace-test') {
    const message = 'XQuery has no namespace axis. Use in-scope-prefixes().';
    throw new XyliteError('XQST0134', message, position);
  }
  return kind === 'attribute-test' || kind === 'schema-attribute-test' ? 'attribute' : 'child';
}

export function parsePredicates(scanner: Scanner): Ast.Expr[] {
  const predicates = [];
  while (scanner.accept('[')) {
    predicates.push(parseExpression(scanner));
    scanner.expect(']');
  }
  return predicates;
}

function parsePostfixes(scanner: Scanner, primary: Ast.Expr): Ast.Expr {
  const { depth } = scanner;
  let base = primary;
  for (let next = parsePostfix(scanner, base); next; next = parsePostfix(scanner, base)) {
    scanner.descend();
    base = next;
  }
  scanner.depth = depth;
  return base;
}

function parsePostfix(scanner: Scanner, base: Ast.Expr): Ast.Expr | undefined {
  switch (scanner.character()) {
    case '[':
      return {
        kind: 'filter',
        position: scanner.position(),
        base,
        predicates: parsePredicates(scanner),
      };
    case '(':
      return plainCall(scanner.position(), base, parseArguments(scanner));
    case '?':
      if (scanner.sees('??') || scanner.sees('?:')) return undefined;
      return scanner.additions?.postfix(scanner, base) ?? parseLookup(scanner, base);
    case '=':
      return scanner.additions?.postfix(scanner, base);
    default:
      return undefined;
  }
}
