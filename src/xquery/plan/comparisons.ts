import type { Comparison } from '../../xdm/atomic/compare.js';
import type { Compare, Expr } from './expr.js';

const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  eq: 'eq',
  ne: 'ne',
  lt: 'gt',
  le: 'ge',
  gt: 'lt',
  ge: 'le',
};

export function isComparison(expr: Expr): expr is Compare {
  return expr.kind === 'general-comparison' || expr.kind === 'value-comparison';
}

/** The comparison turned so that its left operand is the one wanted, if either is. */
export function oriented(expr: Expr, isWanted: (operand: Expr) => boolean): Compare | undefined {
  if (!isComparison(expr)) return undefined;
  if (isWanted(expr.left)) return expr;
  if (!isWanted(expr.right)) return undefined;
  return { ...expr, operator: MIRRORED[expr.operator], left: expr.right, right: expr.left };
}
