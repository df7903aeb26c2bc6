import type * as Ast from './ast.js';
import { parseExpression } from './expressions.js';
import { parseLiteral, seesString } from './literals.js';
import { parseMatchOptions } from './match-options.js';
import { parseAdditive } from './operators.js';
import { parsePragmaBody, parsePragmas } from './pragmas.js';
import type { Scanner } from './scanner.js';

export function parseSelection(scanner: Scanner): Ast.Selection {
  const depth = scanner.descend();
  const position = scanner.position();
  const operand = parseSeries(scanner, 'ftor', ['ftor'], parseConjunction);
  const filters = [];
  for (let filter = parseFilter(scanner); filter; filter = parseFilter(scanner)) {
    filters.push(filter);
  }
  scanner.depth = depth;
  return filters.length === 0 ? operand : { kind: 'filtered', position, operand, filters };
}

function parseConjunction(scanner: Scanner): Ast.Selection {
  return parseSeries(scanner, 'ftand', ['ftand'], parseMildNot);
}

function parseMildNot(scanner: Scanner): Ast.Selection {
  return parseSeries(scanner, 'not-in', ['not', 'in'], parseNegation);
}

function parseSeries(
  scanner: Scanner,
  kind: Ast.SelectionSeries['kind'],
  operator: readonly string[],
  parseOperand: (scanner: Scanner) => Ast.Selection,
): Ast.Selection {
  const operands = [parseOperand(scanner)];
  const position = scanner.position();
  while (scanner.accept(...operator)) operands.push(parseOperand(scanner));
  return operands.length === 1 ? operands[0] : { kind, position, operands };
}

function parseNegation(scanner: Scanner): Ast.Selection {
  const position = scanner.position();
  const negated = scanner.accept('ftnot');
  let operand = parsePrimarySelection(scanner);
  if (scanner.sees('using')) {
    const position = scanner.position();
    operand = { kind: 'using', position, operand, options: parseMatchOptions(scanner) };
  }
  if (scanner.sees('weight')) {
    const position = scanner.position();
    scanner.expect('weight');
    operand = { kind: 'weight', position, operand, weight: parseBraced(scanner) };
  }
  return negated ? { kind: 'ftnot', position, operand } : operand;
}

function parsePrimarySelection(scanner: Scanner): Ast.Selection {
  const position = scanner.position();
  if (scanner.sees('(#')) {
    const pragmas = parsePragmas(scanner);
    const operand = parsePragmaBody(scanner, parseSelection);
    return { kind: 'selection-extension', position, pragmas, operand };
  }
  if (scanner.accept('(')) {
    const selection = parseSelection(scanner);
    scanner.expect(')');
    return selection;
  }
  if (!seesString(scanner) && !scanner.sees('{')) {
    throw scanner.expected('search words in quotes, or an expression in braces');
  }
  const value = seesString(scanner) ? parseLiteral(scanner) : parseBraced(scanner);
  const mode = parseMode(scanner);
  if (!scanner.accept('occurs')) return { kind: 'words', position, value, mode };
  const occurs = parseBounds(scanner, parseAdditive);
  scanner.expect('times');
  return { kind: 'words', position, value, mode, occurs };
}

function parseBraced(scanner: Scanner): Ast.Expr {
  scanner.expect('{');
  const expr = parseExpression(scanner);
  scanner.expect('}');
  return expr;
}

function parseMode(scanner: Scanner): Ast.WordsMode {
  if (scanner.accept('any', 'word')) return 'any word';
  if (scanner.accept('all', 'words')) return 'all words';
  return scanner.acceptOneOf('any', 'all', 'phrase') ?? 'any';
}

export function parseBounds<T>(
  scanner: Scanner,
  parseBound: (scanner: Scanner) => T,
): { min?: T; max?: T } {
  if (scanner.accept('at', 'least')) return { min: parseBound(scanner) };
  if (scanner.accept('at', 'most')) return { max: parseBound(scanner) };
  if (scanner.accept('exactly')) {
    const bound = parseBound(scanner);
    return { min: bound, max: bound };
  }
  if (!scanner.accept('from')) throw scanner.expected("'exactly', 'at least', 'at most' or 'from'");
  const min = parseBound(scanner);
  scanner.expect('to');
  return { min, max: parseBound(scanner) };
}

function parseFilter(scanner: Scanner): Ast.PositionFilter | undefined {
  if (scanner.accept('ordered')) return { kind: 'ordered' };
  if (scanner.accept('at', 'start')) return { kind: 'at start' };
  if (scanner.accept('at', 'end')) return { kind: 'at end' };
  if (scanner.accept('entire', 'content')) return { kind: 'entire content' };
  if (scanner.accept('window')) {
    return { kind: 'window', size: parseAdditive(scanner), unit: parseUnit(scanner) };
  }
  if (scanner.accept('distance')) {
    const bounds = parseBounds(scanner, parseAdditive);
    return { kind: 'distance', bounds, unit: parseUnit(scanner) };
  }
  const scope = scanner.acceptOneOf('same', 'different');
  if (!scope) return undefined;
  return { kind: scope, unit: `${scanner.expectOneOf('sentence', 'paragraph')}s` };
}

function parseUnit(scanner: Scanner): Ast.TextUnit {
  return scanner.expectOneOf('words', 'sentences', 'paragraphs');
}
