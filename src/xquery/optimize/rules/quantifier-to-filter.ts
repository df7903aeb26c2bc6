import { standardCall } from '../../check/calls.js';
import type { Expr } from '../../plan/expr.js';
import { isComparison } from '../../plan/comparisons.js';
import { isJoin, predicateOf } from '../rewriting/predicate-of.js';
import { rule } from '../rewriting/rule.js';

/** `some $x in E satisfies $x/a = $b` → `exists(E[a = $b])`, and likewise `every … satisfies not(…)`. */
export const quantifierToFilter = rule('quantifier-to-filter', (expr) => {
  if ((expr.kind !== 'some' && expr.kind !== 'every') || expr.input.kind === 'range')
    return undefined;
  const { variable, input, position } = expr;
  const condition = expr.kind === 'some' ? expr.condition : negatedIn(expr.condition);
  const first = condition?.kind === 'and' ? condition.operands[0] : condition;
  if (!condition || !first || !isComparison(first) || !isJoin(first, variable)) return undefined;
  const predicate = predicateOf(condition, variable);
  if (!predicate) return undefined;
  const filter: Expr = { kind: 'filter', input, predicate, position };
  return standardCall(expr.kind === 'some' ? 'exists' : 'empty', [filter], first.static, position);
});

function negatedIn(expr: Expr): Expr | undefined {
  return expr.kind === 'builtin-call' && expr.callee.builtin.name === 'fn:not'
    ? expr.args[0]
    : undefined;
}
