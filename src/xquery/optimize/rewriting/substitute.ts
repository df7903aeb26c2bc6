import type { Variable } from '../../plan/declarations.js';
import { freeVariables, has, USES_ITEM } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { forEachOperand, mapOperands, NEW_FOCUS } from '../../plan/operands.js';

/** The use lies in the body of a `try`, which would catch the errors of anything put there. */
const IN_TRY = 4;

/** For each place that reads the variable, the roles of all the operands that lead to it. */
export function usesOf(variable: Variable, expr: Expr, roles = 0, found: number[] = []): number[] {
  if (!freeVariables(expr).has(variable)) return found;
  if (expr.kind === 'variable') found.push(roles);
  const guarded = expr.kind === 'try' ? IN_TRY : 0;
  forEachOperand(expr, (operand, role) => usesOf(variable, operand, roles | role | guarded, found));
  return found;
}

export function substitute(expr: Expr, variable: Variable, replacement: Expr): Expr {
  if (!freeVariables(expr).has(variable)) return expr;
  if (expr.kind !== 'variable')
    return mapOperands(expr, (operand) => substitute(operand, variable, replacement));
  // An error about the value should still point at the place that uses it.
  const isLeaf = ['literal', 'variable', 'global', 'context'].includes(replacement.kind);
  return isLeaf ? { ...replacement, position: expr.position } : replacement;
}

/** Replaces `.` wherever it is the context item of `expr` itself. */
export function substituteContext(expr: Expr, replacement: Expr): Expr {
  if (!has(expr, USES_ITEM)) return expr;
  if (expr.kind === 'context') return replacement;
  return mapOperands(expr, (operand, role) =>
    role & NEW_FOCUS ? operand : substituteContext(operand, replacement),
  );
}
