import { ANY_EFFECT, boundVariables, has, mayBePositional } from '../../plan/dependencies.js';
import type { Expr, Step } from '../../plan/expr.js';
import { forEachDescendant } from '../../plan/operands.js';
import { rule } from '../rewriting/rule.js';

/** `E//a` → `E/descendant::a`, and `E//a[1]` → `E/descendant::a/../a[1]`. */
export const mergeDescendantStep = rule('merge-descendant-step', (expr) => {
  if (expr.kind !== 'step' || !isDoubleSlash(expr.input)) return undefined;
  const { input } = expr.input;
  const positional = expr.predicates.findIndex(mayBePositional);
  if (positional < 0) {
    if (expr.axis === 'attribute') return { ...expr, input, axis: 'descendant-attribute' };
    if (expr.axis === 'child' || expr.axis === 'descendant')
      return { ...expr, input, axis: 'descendant' };
    return expr.axis === 'self' ? { ...expr, input, axis: 'descendant-or-self' } : undefined;
  }
  if (expr.axis !== 'child' || expr.test.local === undefined) return undefined;
  // `//a[1]` picks the first `a` of every parent, so only the parents of an `a` need a look.
  const narrowing = positional > 0 && canRepeat(expr.predicates[0]) ? [expr.predicates[0]] : [];
  const named: Step = { ...expr, input, axis: 'descendant', predicates: narrowing };
  return { ...expr, input: { ...named, input: named, axis: 'parent', test: {}, predicates: [] } };
});

function isDoubleSlash(expr: Expr): expr is Step {
  return (
    expr.kind === 'step' &&
    expr.axis === 'descendant-or-self' &&
    expr.test.nodeKind === undefined &&
    expr.predicates.length === 0
  );
}

function canRepeat(predicate: Expr): boolean {
  let binds = false;
  forEachDescendant(predicate, (each) => (binds ||= boundVariables(each).length > 0));
  return !binds && !has(predicate, ANY_EFFECT);
}
