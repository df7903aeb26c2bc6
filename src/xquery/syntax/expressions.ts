import type { Expr } from './ast.js';
import { parseIf, parseQuantified, parseSwitch, parseTry, parseTypeswitch } from './control.js';
import { parseFlwor, seesBindingClause } from './flwor.js';
import { parseConditional } from './operators.js';
import type { Scanner } from './scanner.js';
import { parseUpdate } from './updates.js';

/** An expression that may have commas at its top. */
export function parseExpression(scanner: Scanner): Expr {
  const position = scanner.position();
  const operands = [parseSingle(scanner)];
  while (scanner.accept(',')) operands.push(parseSingle(scanner));
  return operands.length === 1 ? operands[0] : { kind: 'sequence', position, operands };
}

/** The grammar's ExprSingle. */
export function parseSingle(scanner: Scanner): Expr {
  const depth = scanner.descend();
  const expr = parseKeywordExpression(scanner) ?? parseConditional(scanner);
  scanner.depth = depth;
  return expr;
}

/** `{ expression }`, or with other brackets. Nothing between them is the empty sequence. */
export function parseEnclosed(scanner: Scanner, opener = '{', closer = '}'): Expr {
  const position = scanner.position();
  scanner.expect(opener);
  if (scanner.accept(closer)) return { kind: 'sequence', position, operands: [] };
  const expr = parseExpression(scanner);
  if (scanner.accept(closer)) return expr;
  const { line, column } = position;
  throw scanner.expected(`'${closer}' to close the '${opener}' at line ${line}, column ${column}`);
}

/** A keyword is an ordinary name unless the token after it says otherwise. */
function parseKeywordExpression(scanner: Scanner): Expr | undefined {
  const keyword = scanner.word();
  switch (keyword) {
    case '':
      return undefined;
    case 'for':
    case 'let':
      return seesBindingClause(scanner) ? parseFlwor(scanner) : undefined;
    case 'some':
    case 'every':
      return scanner.seesAll(keyword, '$') ? parseQuantified(scanner, keyword) : undefined;
    case 'if':
      return scanner.seesAll(keyword, '(') ? parseIf(scanner) : undefined;
    case 'switch':
      return scanner.seesAll(keyword, '(') ? parseSwitch(scanner) : undefined;
    case 'typeswitch':
      return scanner.seesAll(keyword, '(') ? parseTypeswitch(scanner) : undefined;
    case 'try':
      return scanner.seesAll(keyword, '{') ? parseTry(scanner) : undefined;
    default:
      return parseUpdate(scanner, keyword);
  }
}
