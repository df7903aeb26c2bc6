/**
 * Hoists what a loop would compute again and again. The expression stays where it is, under a
 * `cached` node, so it is computed only if it is reached and raises no error that it did not before.
 */
import { isLeaf } from '../plan/build.js';
import { variablesOf } from '../plan/clause.js';
import type { Variable } from '../plan/declarations.js';
import {
  ANY_EFFECT,
  boundVariables,
  freeVariables,
  has,
  readsItemItself,
  USES_POSITION,
  USES_SIZE,
} from '../plan/dependencies.js';
import type { Expr, Flwor } from '../plan/expr.js';
import { forEachOperand, mapClause, mapOperands, NEW_FOCUS, REPEATED } from '../plan/operands.js';

/** Depths count the loops around a place. */
interface Place {
  readonly depth: number;
  /** The depth at which the focus last changed. */
  readonly focusDepth: number;
}

const CHEAP_KINDS = [
  'literal',
  'variable',
  'global',
  'context',
  'arithmetic',
  'negate',
  'range',
  'value-comparison',
  'general-comparison',
  'convert',
];

/** Whether computing it costs no more than checking a cache. */
function isCheap(expr: Expr): boolean {
  let cheap = CHEAP_KINDS.includes(expr.kind);
  if (cheap) forEachOperand(expr, (operand) => (cheap &&= isCheap(operand)));
  return cheap;
}

/** A function's body counts as a loop over its parameters. */
export function cacheInvariants(
  root: Expr,
  isFunction: boolean,
  note: (name: string, expr: Expr) => void,
): Expr {
  const rootDepth = isFunction ? 1 : 0;
  const depths = new Map<Variable, number>();

  const depthNeeded = (expr: Expr, place: Place): number => {
    let depth = readsItemItself(expr) ? place.focusDepth : 0;
    for (const variable of freeVariables(expr))
      depth = Math.max(depth, depths.get(variable) ?? rootDepth);
    return depth;
  };

  const visit = (expr: Expr, place: Place): Expr => {
    if (isLeaf(expr)) return expr;
    const mayCache =
      place.depth > 0 &&
      expr.kind !== 'closure' &&
      !has(expr, ANY_EFFECT | USES_POSITION | USES_SIZE);
    const depth = mayCache ? depthNeeded(expr, place) : place.depth;
    if (depth >= place.depth || isCheap(expr)) return visitOperands(expr, place);
    note('hoist-invariant', expr);
    return {
      kind: 'cached',
      operand: visitOperands(expr, { ...place, depth }),
      position: expr.position,
    };
  };

  const enter = (place: Place, role: number): Place => {
    if (role === 0) return place;
    const depth = role & REPEATED ? place.depth + 1 : place.depth;
    return { depth, focusDepth: role & NEW_FOCUS ? depth : place.focusDepth };
  };

  const visitOperands = (expr: Expr, place: Place): Expr => {
    if (expr.kind === 'flwor') return visitFlwor(expr, place);
    const isLoop = ['some', 'every', 'closure', 'custom'].includes(expr.kind);
    for (const variable of boundVariables(expr))
      depths.set(variable, place.depth + (isLoop ? 1 : 0));
    // A keyed filter keeps its own input, and must see the step there to use an index.
    const kept = expr.kind === 'keyed-filter' ? expr.input : undefined;
    return mapOperands(expr, (operand, role) =>
      operand === kept ? visitOperands(operand, place) : visit(operand, enter(place, role)),
    );
  };

  const visitFlwor = (expr: Flwor, outer: Place): Expr => {
    let place = outer;
    const clauses = expr.clauses.map((clause) => {
      const before = place;
      if (clause.kind === 'for' || clause.kind === 'window') place = enter(place, REPEATED);
      for (const variable of variablesOf(clause)) depths.set(variable, place.depth);
      return mapClause(clause, (operand, role) => visit(operand, enter(before, role)));
    });
    return { ...expr, clauses, result: visit(expr.result, place) };
  };

  return visit(root, { depth: rootDepth, focusDepth: rootDepth });
}
