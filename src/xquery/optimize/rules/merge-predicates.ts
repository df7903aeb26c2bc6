import { mayBePositional } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { rule } from '../rewriting/rule.js';

/** Each condition may become a filter around the last, and so a level of the stack. */
const MOST_SPLIT = 48;

/** `(E/a)[b and c]` → `E/a[b][c]`, so that each condition can be served on its own. */
export const mergePredicates = rule('merge-predicates', (expr) => {
  if (expr.kind === 'step') {
    if (!expr.predicates.some(isSplittable)) return undefined;
    return { ...expr, predicates: expr.predicates.flatMap(conjunctsOf) };
  }
  if (expr.kind !== 'filter' || mayBePositional(expr.predicate)) return undefined;
  const { input, predicate } = expr;
  if (input.kind === 'step') return { ...input, predicates: [...input.predicates, predicate] };
  // Between two filters stands all that the first one keeps, which for a range may be too much.
  if (!isSplittable(predicate) || input.kind === 'range') return undefined;
  return conjunctsOf(predicate).reduce<Expr>(
    (inner, each) => ({ ...expr, input: inner, predicate: each }),
    input,
  );
});

function isSplittable(predicate: Expr): boolean {
  return (
    predicate.kind === 'and' &&
    predicate.operands.length > 1 &&
    predicate.operands.length <= MOST_SPLIT &&
    !predicate.operands.some(mayBePositional)
  );
}

function conjunctsOf(predicate: Expr): readonly Expr[] {
  return predicate.kind === 'and' && isSplittable(predicate) ? predicate.operands : [predicate];
}
