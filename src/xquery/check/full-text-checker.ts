/** The core parses full-text syntax. The extension `fulltext` gives it its meaning. */
import { located, type SourcePosition } from '../../errors/xylite-error.js';
import { ExtensionPoint } from '../../registry/extension-point.js';
import { missingExtension } from '../../registry/missing-extension.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import type { Expr } from '../plan/expr.js';
import type { LibraryFunction } from '../plan/library.js';
import type { StaticContext } from '../plan/static-context.js';
import type * as Ast from '../syntax/ast.js';

/** What checking a full-text expression needs from the checker around it. */
export interface FullTextHost {
  check(ast: Ast.Expr): Expr;
  readonly static: StaticContext;
  resolveName(name: Ast.Name, defaultUri: string): QName;
  /** The module's `declare ft-option` declarations. */
  readonly matchOptions: readonly Ast.MatchOptions[];
}

export interface FullTextChecker {
  containsText(ast: Ast.ContainsText, host: FullTextHost): Expr;
  /** The value of `let score $s := value`. */
  scoreOf(value: Expr): Expr;
  /** For `for $x score $s in input`: pairs, which the next two take apart. */
  scoredInput(input: Expr): Expr;
  scoredItem(pair: Expr, input: Expr): Expr;
  itemScore(pair: Expr): Expr;
  /** The arguments for a call of a built-in, set up to record matches if it reports on them. */
  observeMatches(callee: LibraryFunction, args: readonly Expr[]): readonly Expr[];
}

export const fullTextChecker = new ExtensionPoint<FullTextChecker>();

export function requireFullText(feature: string, position: SourcePosition): FullTextChecker {
  const checker = fullTextChecker.first();
  if (!checker) throw located(missingExtension('fulltext', feature), position);
  return checker;
}
