import { isCallOf } from '../../plan/build.js';
import { has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { withClause } from '../../plan/flwor-parts.js';
import { rule } from '../rewriting/rule.js';

const IGNORING_ORDER = ['fn:count', 'fn:exists', 'fn:empty'];

/** `count(for … order by … return R)` → `count(for … return R)`, and `count(reverse(E))` → `count(E)`. */
export const dropNeedlessSort = rule('drop-needless-sort', (expr) => {
  if (expr.kind !== 'builtin-call' || !IGNORING_ORDER.includes(expr.callee.builtin.name))
    return undefined;
  const unordered = withoutOrder(expr.args[0]);
  return unordered && { ...expr, args: [unordered] };
});

function withoutOrder(expr: Expr): Expr | undefined {
  if (expr.kind === 'builtin-call') return isCallOf(expr, 'fn:reverse') ? expr.args[0] : undefined;
  if (expr.kind !== 'flwor' || has(expr, HAS_EFFECT)) return undefined;
  const index = expr.clauses.length - 1;
  return expr.clauses.at(index)?.kind === 'order-by' ? withClause(expr, index, []) : undefined;
}
