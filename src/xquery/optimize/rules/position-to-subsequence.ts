import { isSubtype } from '../../../xdm/type-match.js';
import { standardCall } from '../../check/calls.js';
import { integerLiteral, literal } from '../../plan/build.js';
import type { Compare, Expr } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import { INTEGER } from '../../plan/type-algebra.js';
import { oriented } from '../../plan/comparisons.js';
import { rule } from '../rewriting/rule.js';

/** `E[position() <= 10]` → `subsequence(E, 1, 10)`, and `a[position() = 1]` → `a[1]`. */
export const positionToSubsequence = rule('position-to-subsequence', (expr) => {
  if (expr.kind === 'step') {
    const predicates = expr.predicates.map((predicate) => exactPosition(predicate) ?? predicate);
    return predicates.some((each, index) => each !== expr.predicates[index])
      ? { ...expr, predicates }
      : undefined;
  }
  if (expr.kind !== 'filter') return undefined;
  const exact = exactPosition(expr.predicate);
  if (exact) return { ...expr, predicate: exact };
  const comparison = positionTest(expr.predicate);
  const bounds = comparison && boundsOf(comparison);
  return (
    bounds && standardCall('subsequence', [expr.input, ...bounds], comparison.static, expr.position)
  );
});

function positionTest(predicate: Expr): Compare | undefined {
  return oriented(predicate, ({ kind }) => kind === 'position');
}

function exactPosition(predicate: Expr): Expr | undefined {
  const comparison = positionTest(predicate);
  return comparison?.operator === 'eq' && isSubtype(typeOf(comparison.right), INTEGER)
    ? comparison.right
    : undefined;
}

/** The start and, if there is one, the length. */
function boundsOf({ kind, operator, right, position }: Compare): Expr[] | undefined {
  const number = (value: number): Expr => literal(value, position);
  if (right.kind === 'range' && operator === 'eq' && kind === 'general-comparison') {
    const [from, to] = [right.from, right.to].map(integerLiteral);
    return from === undefined || to === undefined ? undefined : [right.from, number(to - from + 1)];
  }
  // The bound is now evaluated even for an empty input, so it must be one that cannot fail.
  const isPlain = ['literal', 'variable'].includes(right.kind);
  if (!isPlain || !isSubtype(typeOf(right), INTEGER)) return undefined;
  const plus = (offset: number): Expr => ({
    kind: 'arithmetic',
    first: right,
    operations: [{ operator: '+', operand: number(offset), position }],
    position,
  });
  switch (operator) {
    case 'le':
      return [number(1), right];
    case 'lt':
      return [number(1), plus(-1)];
    case 'ge':
      return [right];
    case 'gt':
      return [plus(1)];
    default:
      return undefined;
  }
}
