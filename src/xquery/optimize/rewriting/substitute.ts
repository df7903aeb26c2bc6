import { isLeaf, reference } from '../../plan/build.js';
import type { Variable } from '../../plan/declarations.js';
import { freeVariables, has, USES_ITEM } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { forEachOperand, mapOperands, NEW_FOCUS } from '../../plan/operands.js';

/** The use lies in the body of a `try`, which would catch the errors of anything put there. */
const IN_TRY = 4;

/** A set of variables, or a map from them. */
interface Variables {
  readonly size: number;
  has(variable: Variable): boolean;
  keys(): Iterable<Variable>;
}

export function readsAny(expr: Expr, variables: Variables): boolean {
  const read = freeVariables(expr);
  const isFewer = read.size < variables.size;
  const more = isFewer ? variables : read;
  for (const variable of (isFewer ? read : variables).keys()) {
    if (more.has(variable)) return true;
  }
  return false;
}

/** Visits each place that reads one of the variables, with the roles of the operands on the way. */
export function forEachUse(
  variables: Variables,
  expr: Expr,
  visit: (variable: Variable, roles: number) => void,
  roles = 0,
): void {
  if (!readsAny(expr, variables)) return;
  if (expr.kind === 'variable') return visit(expr.variable, roles);
  const guarded = expr.kind === 'try' ? IN_TRY : 0;
  forEachOperand(expr, (operand, role) =>
    forEachUse(variables, operand, visit, roles | role | guarded),
  );
}

/** The roles of each place that reads the variable. */
export function usesOf(variable: Variable, expr: Expr): number[] {
  const found: number[] = [];
  forEachUse(new Set([variable]), expr, (_, roles) => found.push(roles));
  return found;
}

export function substitute(expr: Expr, variable: Variable, replacement: Expr): Expr {
  return substituteAll(expr, new Map([[variable, replacement]]));
}

export function substituteAll(expr: Expr, replacements: ReadonlyMap<Variable, Expr>): Expr {
  if (!readsAny(expr, replacements)) return expr;
  if (expr.kind !== 'variable')
    return mapOperands(expr, (operand) => substituteAll(operand, replacements));
  const replacement = replacements.get(expr.variable) ?? expr;
  // An error about the value should still point at the place that uses it.
  if (replacement.kind === 'variable') return reference(replacement.variable, expr.position);
  return isLeaf(replacement) ? { ...replacement, position: expr.position } : replacement;
}

/** Replaces `.` wherever it is the context item of `expr` itself. */
export function substituteContext(expr: Expr, replacement: Expr): Expr {
  if (!has(expr, USES_ITEM)) return expr;
  if (expr.kind === 'context') return replacement;
  return mapOperands(expr, (operand, role) =>
    role & NEW_FOCUS ? operand : substituteContext(operand, replacement),
  );
}
