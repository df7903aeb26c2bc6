import { integerLiteral, isCallOf } from '../../plan/build.js';
import { has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { withClause } from '../../plan/flwor-parts.js';
import { typeOf } from '../../plan/static-type.js';
import { rule } from '../rewriting/rule.js';

/** `subsequence(for … order by … return R, 1, 10)`: only ten tuples need to be put in order. */
export const topK = rule('top-k', (expr) => {
  if (expr.kind === 'filter') {
    const input = limited(expr.input, integerLiteral(expr.predicate));
    return input && { ...expr, input };
  }
  if (expr.kind !== 'builtin-call') return undefined;
  const [source, ...bounds] = expr.args;
  const [start, length] = bounds.map(integerLiteral);
  let last = isCallOf(expr, 'fn:head') ? 1 : undefined;
  if (isCallOf(expr, 'fn:subsequence') && start !== undefined && length !== undefined)
    last = start + length - 1;
  const input = limited(source, last);
  return input && { ...expr, args: [input, ...bounds] };
});

function limited(expr: Expr, limit: number | undefined): Expr | undefined {
  if (limit === undefined || expr.kind !== 'flwor') return undefined;
  const index = expr.clauses.findLastIndex(({ kind }) => kind !== 'let' && kind !== 'count');
  const clause = expr.clauses.at(index);
  if (clause?.kind !== 'order-by' || clause.limit !== undefined) return undefined;
  // If a tuple could give nothing, more tuples than items might be needed.
  if (typeOf(expr.result).min < 1 || has(expr, HAS_EFFECT)) return undefined;
  return withClause(expr, index, [{ ...clause, limit }]);
}
