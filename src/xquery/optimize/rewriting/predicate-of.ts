import type { Variable } from '../../plan/declarations.js';
import {
  freeVariables,
  has,
  HAS_EFFECT,
  mayBeNumeric,
  USES_FOCUS,
} from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { NEW_FOCUS } from '../../plan/operands.js';
import { oriented } from '../../plan/comparisons.js';
import { substitute, usesOf } from './substitute.js';

/** A condition on `variable` as a predicate on the context item, if it can be one. */
export function predicateOf(condition: Expr, variable: Variable): Expr | undefined {
  const uses = usesOf(variable, condition);
  if (
    uses.length === 0 ||
    uses.some((roles) => roles & NEW_FOCUS) ||
    has(condition, USES_FOCUS | HAS_EFFECT)
  )
    return undefined;
  const { position } = condition;
  const predicate = substitute(condition, variable, {
    kind: 'context',
    type: variable.type,
    position,
  });
  // A number would select by position; `and` takes its truth.
  return mayBeNumeric(predicate) ? { kind: 'and', operands: [predicate], position } : predicate;
}

/** Whether it compares something of `variable` with something that comes from another variable. */
export function isJoin(condition: Expr, variable: Variable): boolean {
  const comparison = oriented(condition, (operand) => freeVariables(operand).has(variable));
  if (!comparison || comparison.operator === 'ne') return false;
  const others = freeVariables(comparison.right);
  return others.size > 0 && !others.has(variable);
}
