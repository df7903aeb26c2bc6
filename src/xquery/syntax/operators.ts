/** Binary operators, by precedence climbing: an operand costs one call rather than one a level. */
import type { SourcePosition } from '../../errors/xylite-error.js';
import type * as Ast from './ast.js';
import { parseEnclosed, parseSingle } from './expressions.js';
import { parseSelection } from './full-text.js';
import { parseFunctionName, parseName } from './names.js';
import { parseUnary } from './paths.js';
import { parseArguments, parseCall, parsePrimary, plainCall } from './primaries.js';
import type { Scanner } from './scanner.js';
import { parseType } from './types.js';

const COMPARATORS = [
  ...(['=', '!=', '<', '<=', '>', '>='] as const),
  ...(['eq', 'ne', 'lt', 'le', 'gt', 'ge'] as const),
  ...(['is', '<<', '>>'] as const),
];

/** Those of XQuery 4.0. */
const ADDED = [
  ...(['is-not', 'precedes', 'follows', 'precedes-or-is', 'follows-or-is'] as const),
  ...(['otherwise', '+:=', '->', '=!>'] as const),
];

type Added = (typeof ADDED)[number];

/** From the loosest to the tightest. The operators of a row have the same precedence. */
const PRECEDENCE = [
  ['or'],
  ['and'],
  ['update'],
  [...COMPARATORS, 'is-not', 'precedes', 'follows', 'precedes-or-is', 'follows-or-is'],
  ['contains'],
  ['otherwise'],
  ['||'],
  ['to'],
  ['+', '-'],
  ['*', 'div', 'idiv', 'mod'],
  ['union', '|'],
  ['intersect', 'except'],
  ['+:='],
  ['instance'],
  ['treat'],
  ['promote'],
  ['castable'],
  ['cast'],
  ['->'],
  ['=>', '=!>', 'transform'],
] as const;

export type Operator = (typeof PRECEDENCE)[number][number];

const LEVELS = Object.fromEntries(
  PRECEDENCE.flatMap((row, level) => row.map((operator) => [operator, level])),
) as Record<Operator, number>;

/** After one of these, another of its level may follow. `a = b = c` and `1 to 2 to 3` are errors. */
const REPEATABLE: ReadonlySet<Operator> = new Set<Operator>([
  'update',
  'intersect',
  'except',
  '=>',
  'transform',
  'otherwise',
  '+:=',
  '->',
  '=!>',
]);

/** XQuery 4.0's other signs for `*` and `div`. */
const SIGNS: Readonly<Partial<Record<string, Operator>>> = { '\u00d7': '*', '\u00f7': 'div' };

const SYMBOL = /=!?>|->|\+:=|!=|<[<=]?|>[>=]?|\|\|?|[=+*-]/y;

/** What follows most operands. */
const CLOSERS = ',)]};';

const GENERAL_COMPARATORS = {
  '=': 'eq',
  '!=': 'ne',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
} as const;

/** An expression of operators, with BaseX's `a ?: b` and `a ?? b !! c` as the loosest. */
export function parseConditional(scanner: Scanner): Ast.Expr {
  const left = parseOperators(scanner, 0);
  if (scanner.character() !== '?') return left;
  const position = scanner.position();
  if (scanner.sees('?:')) {
    scanner.requireExtensions("'?:'");
    scanner.expect('?:');
    return { kind: 'elvis', position, left, right: parseSingle(scanner) };
  }
  if (!scanner.sees('??')) return left;
  scanner.requireExtensions("'?? !!'");
  scanner.expect('??');
  const whenTrue = parseSingle(scanner);
  scanner.expect('!!');
  return { kind: 'if', position, condition: left, whenTrue, whenFalse: parseSingle(scanner) };
}

export function parseAdditive(scanner: Scanner): Ast.Expr {
  return parseOperators(scanner, LEVELS['+']);
}

export function isOperator(token: string): token is Exclude<Operator, Added> {
  return Object.hasOwn(LEVELS, token) && !isAdded(token);
}

function isAdded(token: string): token is Added {
  return ADDED.includes(token as Added);
}

function nextOperator(scanner: Scanner): Operator | undefined {
  if (CLOSERS.includes(scanner.character())) return undefined;
  const token = scanner.word() || scanner.rawMatch(SYMBOL);
  if (!Object.hasOwn(LEVELS, token)) return scanner.additions && SIGNS[scanner.character()];
  return scanner.additions || !isAdded(token) ? (token as Operator) : undefined;
}

function parseOperators(scanner: Scanner, loosest: number): Ast.Expr {
  const { depth } = scanner;
  let expr = parseUnary(scanner);
  let tightest = Infinity;
  for (;;) {
    const operator = nextOperator(scanner);
    if (operator === undefined) break;
    const level = LEVELS[operator];
    if (level < loosest || level > tightest) break;
    scanner.descend();
    expr = parseOperation(scanner, operator, expr);
    tightest = REPEATABLE.has(operator) ? level : level - 1;
  }
  scanner.depth = depth;
  return expr;
}

function parseOperation(scanner: Scanner, operator: Operator, left: Ast.Expr): Ast.Expr {
  const position = scanner.position();
  const added = scanner.additions?.operation(scanner, operator, left);
  if (added || isAdded(operator)) return added as Ast.Expr;
  switch (operator) {
    case 'or':
    case 'and':
      return { kind: operator, position, operands: parseSeries(scanner, operator, left) };
    case '||':
      return { kind: 'concat', position, operands: parseSeries(scanner, operator, left) };
    case 'union':
    case '|':
      return { kind: 'union', position, operands: parseSeries(scanner, operator, left) };
    case '+':
    case '-':
    case '*':
    case 'div':
    case 'idiv':
    case 'mod':
      return {
        kind: 'arithmetic',
        position,
        first: left,
        operations: parseChain(scanner, operator),
      };
    case 'to':
      return { kind: 'range', position, left, right: parseRight(scanner, operator) };
    case 'intersect':
    case 'except':
      return { kind: operator, position, left, right: parseRight(scanner, operator) };
    case 'instance':
      scanner.expect(operator, 'of');
      return { kind: 'instance-of', position, operand: left, type: parseType(scanner) };
    case 'treat':
      scanner.expect(operator, 'as');
      return { kind: operator, position, operand: left, type: parseType(scanner) };
    case 'promote':
      scanner.requireExtensions("'promote to'");
      scanner.expect(operator, 'to');
      return { kind: operator, position, operand: left, type: parseType(scanner) };
    case 'cast':
    case 'castable': {
      scanner.expect(operator, 'as');
      const typeName = parseName(scanner);
      const allowsEmpty = !scanner.sees('??') && scanner.accept('?');
      return { kind: operator, position, operand: left, typeName, allowsEmpty };
    }
    case '=>':
      scanner.expect('=>');
      return parseArrowTarget(scanner, left);
    case 'contains':
      return parseContainsText(scanner, left);
    case 'update':
    case 'transform':
      return parseTransform(scanner, left);
    default:
      return comparison(operator, position, left, parseRight(scanner, operator));
  }
}

/** Consumes the operator and reads its right operand. */
export function parseRight(scanner: Scanner, operator: Operator): Ast.Expr {
  scanner.offset += SIGNS[scanner.character()] ? 1 : operator.length;
  return parseOperators(scanner, LEVELS[operator] + 1);
}

/** All the operations that follow at the level of `first`. */
function parseChain<Peer extends Operator>(
  scanner: Scanner,
  first: Peer,
): { position: SourcePosition; operator: Peer; operand: Ast.Expr }[] {
  const operations = [];
  let operator: Operator | undefined = first;
  while (operator !== undefined && LEVELS[operator] === LEVELS[first]) {
    const position = scanner.position();
    const operand = parseRight(scanner, operator);
    operations.push({ position, operator: operator as Peer, operand });
    operator = nextOperator(scanner);
  }
  return operations;
}

function parseSeries(scanner: Scanner, operator: Operator, first: Ast.Expr): Ast.Expr[] {
  return [first, ...parseChain(scanner, operator).map(({ operand }) => operand)];
}

function comparison(
  operator: (typeof COMPARATORS)[number],
  position: SourcePosition,
  left: Ast.Expr,
  right: Ast.Expr,
): Ast.Comparison {
  const operands = { position, left, right };
  switch (operator) {
    case 'is':
    case '<<':
    case '>>':
      return { kind: 'node-comparison', operator, ...operands };
    case 'eq':
    case 'ne':
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge':
      return { kind: 'value-comparison', operator, ...operands };
    default:
      return { kind: 'general-comparison', operator: GENERAL_COMPARATORS[operator], ...operands };
  }
}

/** The call after an arrow, with `input` for its first argument. */
export function parseArrowTarget(scanner: Scanner, input: Ast.Expr): Ast.Expr {
  const position = scanner.position();
  if (scanner.sees('$') || scanner.sees('(')) {
    const callee = parsePrimary(scanner);
    return plainCall(position, callee, [input, ...parseArguments(scanner)]);
  }
  return parseCall(scanner, parseFunctionName(scanner), [input]);
}

function parseContainsText(scanner: Scanner, source: Ast.Expr): Ast.ContainsText {
  const position = scanner.position();
  scanner.expect('contains', 'text');
  const selection = parseSelection(scanner);
  const hasIgnored = scanner.accept('without', 'content');
  const ignored = hasIgnored ? parseOperators(scanner, LEVELS.union) : undefined;
  return { kind: 'contains-text', position, source, selection, ignored };
}

function parseTransform(scanner: Scanner, source: Ast.Expr): Ast.TransformWith {
  const position = scanner.position();
  const kind = 'transform-with';
  if (!scanner.sees('update')) {
    scanner.expect('transform', 'with');
    return { kind, position, keyword: 'transform with', source, modify: parseEnclosed(scanner) };
  }
  scanner.requireExtensions("'update'");
  scanner.expect('update');
  const modify = scanner.sees('{') ? parseEnclosed(scanner) : parseSingle(scanner);
  return { kind, position, keyword: 'update', source, modify };
}
