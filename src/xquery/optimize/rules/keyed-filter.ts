import {
  ANY_EFFECT,
  has,
  HAS_EFFECT,
  mayBePositional,
  USES_FOCUS,
  USES_ITEM,
} from '../../plan/dependencies.js';
import type { Compare, Expr, Step } from '../../plan/expr.js';
import { oriented } from '../../plan/comparisons.js';
import { rule } from '../rewriting/rule.js';
import { tokenTestAsComparison } from '../rewriting/token-test.js';

/** `E[key = probe]` → a keyed filter, which looks the probe up in an index or a join table. */
export const keyedFilter = rule('keyed-filter', (expr) => {
  if (expr.kind === 'step') return splitStep(expr);
  if (expr.kind !== 'filter' || expr.input.kind === 'range') return undefined;
  const { input, predicate, position } = expr;
  const comparison = keyedComparison(predicate);
  // After another keyed filter there is little left, and it is seldom the same twice.
  if (!comparison || input.kind === 'keyed-filter') return undefined;
  return { kind: 'keyed-filter', input, comparison, position };
});

function keyedComparison(predicate: Expr): Compare | undefined {
  const comparison = oriented(tokenTestAsComparison(predicate) ?? predicate, (operand) =>
    has(operand, USES_ITEM),
  );
  if (!comparison || comparison.operator === 'ne' || mayBePositional(predicate)) return undefined;
  return has(comparison.right, USES_FOCUS) || has(predicate, ANY_EFFECT) ? undefined : comparison;
}

function splitStep(step: Step): Expr | undefined {
  const { axis, predicates, position } = step;
  // On the other axes a walk that stops early is worth more than a lookup.
  if (axis !== 'child' && !axis.startsWith('descendant')) return undefined;
  if (
    predicates.some(
      (each) => mayBePositional(each) || has(each, HAS_EFFECT) || each.kind === 'full-text',
    )
  )
    return undefined;
  const comparisons = predicates.map(keyedComparison);
  const ranks = comparisons.map((comparison) => (comparison ? rankOf(comparison) : 0));
  const index = ranks.indexOf(Math.max(1, ...ranks));
  const comparison = comparisons[index];
  if (!comparison) return undefined;
  const input: Step = { ...step, predicates: predicates.slice(0, index) };
  return predicates
    .slice(index + 1)
    .reduce<Expr>((inner, predicate) => ({ kind: 'filter', input: inner, predicate, position }), {
      kind: 'keyed-filter',
      input,
      comparison,
      position,
    });
}

/** A probe that varies makes a join, and an equality selects better than a range. */
function rankOf({ operator, right }: Compare): number {
  return 1 + (right.kind === 'literal' ? 0 : 2) + (operator === 'eq' ? 1 : 0);
}
