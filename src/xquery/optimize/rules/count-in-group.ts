import { isCallOf, reference, variableOfType } from '../../plan/build.js';
import type { Variable } from '../../plan/declarations.js';
import { freeVariables } from '../../plan/dependencies.js';
import type { Expr, Flwor } from '../../plan/expr.js';
import { clausesAfter } from '../../plan/flwor-parts.js';
import { mapOperands } from '../../plan/operands.js';
import { INTEGER } from '../../plan/type-algebra.js';
import { rule } from '../rewriting/rule.js';

/** `group by $key return count($item)`: where a group is only counted, its items are not kept. */
export const countInGroup = rule('count-in-group', (expr) => {
  if (expr.kind !== 'flwor') return undefined;
  for (const [index, clause] of expr.clauses.entries()) {
    if (clause.kind !== 'group-by') continue;
    for (const grouped of clause.grouped.filter(({ counted }) => !counted)) {
      const variable = variableOfType(grouped.variable.name, INTEGER);
      const rest = replaceCounts(clausesAfter(expr, index), grouped.variable, variable) as Flwor;
      if (freeVariables(rest).has(grouped.variable)) continue;
      const counting = clause.grouped.map((each) =>
        each === grouped ? { ...each, variable, counted: true } : each,
      );
      return {
        ...rest,
        clauses: [
          ...expr.clauses.slice(0, index),
          { ...clause, grouped: counting },
          ...rest.clauses,
        ],
      };
    }
  }
  return undefined;
});

function replaceCounts(expr: Expr, items: Variable, count: Variable): Expr {
  if (!freeVariables(expr).has(items)) return expr;
  const isCount =
    expr.kind === 'builtin-call' && isCallOf(expr, 'fn:count') && expr.args[0].kind === 'variable';
  return isCount
    ? reference(count, expr.position)
    : mapOperands(expr, (operand) => replaceCounts(operand, items, count));
}
