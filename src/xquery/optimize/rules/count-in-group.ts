import { isCallOf, reference, variableOfType } from '../../plan/build.js';
import type { Clause } from '../../plan/clause.js';
import type { Variable } from '../../plan/declarations.js';
import type { Expr } from '../../plan/expr.js';
import { forEachOperand, mapOperands } from '../../plan/operands.js';
import { INTEGER } from '../../plan/type-algebra.js';
import { rule } from '../rewriting/rule.js';
import { readsAny } from '../rewriting/substitute.js';

/** From the variable of a group's items to that of their number. */
type Counts = Map<Variable, Variable>;

/** `group by $key return count($item)`: where a group is only counted, its items are not kept. */
export const countInGroup = rule('count-in-group', (expr) => {
  if (expr.kind !== 'flwor') return undefined;
  const counts: Counts = new Map();
  for (const clause of expr.clauses) {
    if (clause.kind !== 'group-by') continue;
    for (const { variable, counted } of clause.grouped) {
      if (!counted) counts.set(variable, variableOfType(variable.name, INTEGER));
    }
  }
  if (counts.size > 0) forEachOperand(expr, (operand) => dropOtherwiseUsed(operand, counts));
  if (counts.size === 0) return undefined;
  const clauses = expr.clauses.map((clause) => counting(clause, counts));
  return mapOperands({ ...expr, clauses }, (operand) => replaceCounts(operand, counts));
});

function countedVariable(expr: Expr): Variable | undefined {
  if (expr.kind !== 'builtin-call' || !isCallOf(expr, 'fn:count')) return undefined;
  return expr.args[0].kind === 'variable' ? expr.args[0].variable : undefined;
}

function dropOtherwiseUsed(expr: Expr, counts: Counts): void {
  if (!readsAny(expr, counts) || countedVariable(expr)) return;
  if (expr.kind === 'variable') counts.delete(expr.variable);
  forEachOperand(expr, (operand) => dropOtherwiseUsed(operand, counts));
}

function counting(clause: Clause, counts: Counts): Clause {
  if (clause.kind !== 'group-by') return clause;
  const grouped = clause.grouped.map((each) => {
    const variable = counts.get(each.variable);
    return variable ? { ...each, variable, counted: true } : each;
  });
  return { ...clause, grouped };
}

function replaceCounts(expr: Expr, counts: Counts): Expr {
  if (!readsAny(expr, counts)) return expr;
  const items = countedVariable(expr);
  const count = items && counts.get(items);
  return count
    ? reference(count, expr.position)
    : mapOperands(expr, (operand) => replaceCounts(operand, counts));
}
