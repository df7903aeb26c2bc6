import type * as Ast from './ast.js';
import { parseEnclosed, parseExpression, parseSingle } from './expressions.js';
import { parseNameTest } from './names.js';
import type { Scanner } from './scanner.js';
import { parseType, parseTypedVariable, parseVariable } from './types.js';

export function parseQuantified(scanner: Scanner, kind: 'some' | 'every'): Ast.Quantified {
  const position = scanner.position();
  scanner.expect(kind);
  const bindings = scanner.list(() => {
    const variable = parseTypedVariable(scanner);
    scanner.expect('in');
    return { variable, source: parseSingle(scanner) };
  });
  scanner.expect('satisfies');
  return { kind, position, bindings, condition: parseSingle(scanner) };
}

/** A chain of `else if`s is read in a loop, and is no nesting however long it is. */
export function parseIf(scanner: Scanner): Ast.Expr {
  const branches: Omit<Ast.If, 'whenFalse'>[] = [];
  let otherwise: Ast.Expr | undefined;
  while (!otherwise) {
    const position = scanner.position();
    const condition = parseOperand(scanner, 'if');
    const braced = scanner.additions?.bracedIf(scanner, condition);
    if (braced) {
      otherwise = braced;
      break;
    }
    scanner.expect('then');
    branches.push({ kind: 'if', position, condition, whenTrue: parseSingle(scanner) });
    if (!scanner.accept('else')) {
      if (scanner.strict) throw scanner.expected("'else'");
      otherwise = { kind: 'sequence', position, operands: [] };
    } else if (scanner.word() !== 'if' || !scanner.seesAll('if', '(')) {
      otherwise = parseSingle(scanner);
    }
  }
  return branches.reduceRight<Ast.Expr>(
    (whenFalse, branch) => ({ ...branch, whenFalse }),
    otherwise,
  );
}

export function parseSwitch(scanner: Scanner): Ast.Switch {
  const position = scanner.position();
  const operand = scanner.acceptAddition('switch', '(', ')')
    ? ({ kind: 'literal', position, type: 'boolean', text: 'true' } as const)
    : parseOperand(scanner, 'switch');
  const isBraced = scanner.acceptAddition('{');
  const cases = [];
  scanner.expect('case');
  do {
    const values = scanner.list(parseCaseOperands, 'case').flat();
    scanner.expect('return');
    cases.push({ values, result: parseSingle(scanner) });
  } while (scanner.expectOneOf('case', 'default') === 'case');
  scanner.expect('return');
  const otherwise = parseSingle(scanner);
  if (isBraced) scanner.expect('}');
  return { kind: 'switch', position, operand, cases, otherwise };
}

function parseCaseOperands(scanner: Scanner): Ast.Expr[] {
  const operands = [parseSingle(scanner)];
  while (scanner.acceptAddition(',')) operands.push(parseSingle(scanner));
  return operands;
}

export function parseTypeswitch(scanner: Scanner): Ast.Typeswitch {
  const position = scanner.position();
  const operand = parseOperand(scanner, 'typeswitch');
  const isBraced = scanner.acceptAddition('{');
  const cases = [];
  scanner.expect('case');
  do {
    cases.push(parseTypeswitchCase(scanner));
  } while (scanner.expectOneOf('case', 'default') === 'case');
  const variable = scanner.sees('$') ? parseVariable(scanner) : undefined;
  scanner.expect('return');
  const otherwise = { variable, types: [], result: parseSingle(scanner) };
  if (isBraced) scanner.expect('}');
  return { kind: 'typeswitch', position, operand, cases, otherwise };
}

function parseTypeswitchCase(scanner: Scanner): Ast.TypeswitchCase {
  const variable = scanner.sees('$') ? parseVariable(scanner) : undefined;
  if (variable) scanner.expect('as');
  const types = scanner.list(parseType, '|');
  scanner.expect('return');
  return { variable, types, result: parseSingle(scanner) };
}

export function parseTry(scanner: Scanner): Ast.Expr {
  const position = scanner.position();
  scanner.expect('try');
  const body = parseEnclosed(scanner);
  const start = scanner.offset;
  const catches = [];
  while (scanner.accept('catch')) {
    if (scanner.sees('{')) throw scanner.expected("an error code or '*'");
    catches.push({ tests: scanner.list(parseNameTest, '|'), body: parseEnclosed(scanner) });
  }
  const ast = { kind: 'try', position, body, catches } as const;
  const added = scanner.additions?.afterTry(scanner, ast, start);
  if (!added && catches.length === 0) throw scanner.expected("'catch'");
  return added ?? ast;
}

function parseOperand(scanner: Scanner, keyword: string): Ast.Expr {
  scanner.expect(keyword, '(');
  const operand = parseExpression(scanner);
  scanner.expect(')');
  return operand;
}
