/** Where the parser asks the extension `xquery4` for the syntax that XQuery 4.0 adds. */
import type { SourcePosition } from '../../errors/xylite-error.js';
import { ExtensionPoint } from '../../registry/extension-point.js';
import { extensionAdvice } from '../../registry/missing-extension.js';
import type * as Ast from './ast.js';
import type { Scanner } from './scanner.js';

/** Each gives `undefined`, and consumes nothing, unless an addition is next. */
export interface AddedSyntax {
  primary(scanner: Scanner): Ast.Expr | undefined;
  step(scanner: Scanner): Ast.Expr | undefined;
  /** An operator with its right side, or a cast to a new kind of type. */
  operation(scanner: Scanner, operator: string, left: Ast.Expr): Ast.Expr | undefined;
  /** What follows the condition of an `if`. */
  bracedIf(scanner: Scanner, condition: Ast.Expr): Ast.Expr | undefined;
  postfix(scanner: Scanner, base: Ast.Expr): Ast.Expr | undefined;
  lookupKey(scanner: Scanner): Ast.Expr | undefined;
  /** A number with a radix or underscores. */
  number(scanner: Scanner): Ast.Literal | undefined;
  annotationValue(scanner: Scanner): Ast.Literal | undefined;
  /** One binding of a `for` or a `let`, or for no keyword a whole clause. */
  clause(scanner: Scanner, keyword?: 'for' | 'let'): Ast.Clause[] | undefined;
  /** Completes a `try`, whose catch clauses have been read from the offset `start` on. */
  afterTry(scanner: Scanner, ast: Ast.TryCatch, start: number): Ast.Expr | undefined;
  itemType(scanner: Scanner): Ast.ItemType | undefined;
  declaration(scanner: Scanner, position: SourcePosition): Ast.Declaration | undefined;
}

export const addedSyntax = new ExtensionPoint<AddedSyntax>();

/** What stands at the place where 3.1's grammar gives up on an addition. */
const SIGNS = new RegExp(
  '^\\s*([{`#|\\u00d7\\u00f7]|=[!?]>|-?>|:=|otherwise|finally|while|trace|member|key|value|type|record|' +
    'context\\s+value|(true|false)\\(|is-not|precedes|follows|[a-z-]+-or-self|[xb_][\\da-f])',
  'i',
);

/** Or what stands before that place, and at it. */
const PAIRED_SIGNS = [
  [/(record|enum|fn|::|\$)\s*$/, /^\s*[([]/],
  [/\?\s*$/, /^\s*["'$[]/],
  [/\bfn\s*\(/, /^\s*as\s/],
];

function looksAdded({ text, offset }: Scanner): boolean {
  const [before, after] = [text.slice(Math.max(offset - 80, 0), offset), text.slice(offset)];
  return (
    SIGNS.test(after) || PAIRED_SIGNS.some(([end, start]) => end.test(before) && start.test(after))
  );
}

/** Advice for a syntax error at the cursor, if it looks like XQuery 4.0. */
export function additionAdvice(scanner: Scanner): string {
  if (scanner.additions || !looksAdded(scanner)) return '';
  if (scanner.strict || scanner.version === '3.1')
    return ' If this is XQuery 4.0, note that only 3.1 is accepted here.';
  return ` ${extensionAdvice('xquery4', 'If this is XQuery 4.0, it')}`;
}
