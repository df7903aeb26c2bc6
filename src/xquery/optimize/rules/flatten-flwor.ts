import { rule } from '../rewriting/rule.js';

/** `for $x in E return $x` → `E`, and a FLWOR that returns another becomes one. */
export const flattenFlwor = rule('flatten-flwor', (expr) => {
  if (expr.kind !== 'flwor') return undefined;
  const { clauses, result } = expr;
  const last = clauses.at(-1);
  if (!last) return result;
  if (last.kind === 'for' && result.kind === 'variable' && result.variable === last.variable) {
    return { ...expr, clauses: clauses.slice(0, -1), result: last.input };
  }
  if (result.kind !== 'flwor') return undefined;
  // These would come to span the outer loop as well.
  if (
    result.clauses.some(
      ({ kind }) => kind === 'order-by' || kind === 'group-by' || kind === 'count',
    )
  )
    return undefined;
  return { ...expr, clauses: [...clauses, ...result.clauses], result: result.result };
});
