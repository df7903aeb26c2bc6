import { XyliteError } from '../../errors/xylite-error.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import type { Expr, FullText } from '../plan/expr.js';
import type { StaticContext } from '../static-context.js';
import type * as Ast from '../syntax/ast.js';

/** What checking a full-text expression needs from the checker around it. */
export interface FullTextHost {
  check(ast: Ast.Expr): Expr;
  readonly static: StaticContext;
  resolveName(name: Ast.Name, defaultUri: string): QName;
  /** The module's `declare ft-option` declarations. */
  readonly matchOptions: readonly Ast.MatchOptions[];
}

export function checkContainsText(ast: Ast.ContainsText, _host: FullTextHost): FullText {
  throw new XyliteError('XPST0003', 'Full text is not supported.', ast.position);
}

export function checkScoreOf(value: Expr): Expr {
  throw new XyliteError('XPST0003', 'Full text is not supported.', value.position);
}

export const checkScoredInput = checkScoreOf;
export const checkItemScore = checkScoreOf;
