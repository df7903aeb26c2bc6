import { ANY_EFFECT, has, planSize } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { isOrdered, typeOf, yieldsNodes } from '../../plan/static-type.js';
import { rule } from '../rewriting/rule.js';
import { substituteContext } from '../rewriting/substitute.js';

/** An input up to this size may be evaluated once for each branch of a union. */
const LARGEST_REPEATED = 8;

/**
 * `E/(a/b)` → `E/a/b` and `E/(a | b)` → `E/a | E/b`, which run a set at a time;
 * `E/string()` → `E ! string()`, which needs no check for nodes to sort.
 */
export const flattenPath = rule('flatten-path', (expr) => {
  if (expr.kind !== 'path' || !yieldsNodes(expr.input)) return undefined;
  const { input, each, position } = expr;
  if (each.kind === 'context') return isOrdered(input) ? input : undefined;
  if (isRelativePath(each)) return substituteContext(each, input);
  const isBranching = each.kind === 'union' || each.kind === 'sequence';
  if (
    isBranching &&
    each.operands.every(isRelativePath) &&
    !has(input, ANY_EFFECT) &&
    planSize(input) <= LARGEST_REPEATED
  ) {
    return {
      kind: 'union',
      operands: each.operands.map((operand) => substituteContext(operand, input)),
      position,
    };
  }
  return typeOf(each).item.kind === 'atomic' ? { ...expr, kind: 'simple-map' } : undefined;
});

function isRelativePath(expr: Expr): boolean {
  return expr.kind === 'step' && (expr.input.kind === 'context' || isRelativePath(expr.input));
}
