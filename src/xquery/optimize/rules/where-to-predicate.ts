import { xs } from '../../../xdm/atomic/types.js';
import { variablesOf, type Clause } from '../../plan/clause.js';
import { freeVariables, has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Expr, Flwor } from '../../plan/expr.js';
import { withClause } from '../../plan/flwor-parts.js';
import { typeOf, yieldsNodes } from '../../plan/static-type.js';
import { isOfAtomicType } from '../../plan/type-algebra.js';
import { isJoin, predicateOf } from '../rewriting/predicate-of.js';
import { rule } from '../rewriting/rule.js';

/** `for $x in E where $x/a = 1` → `for $x in E[a = 1]`, which an index or a join can then serve. */
export const whereToPredicate = rule('where-to-predicate', (expr) => {
  if (expr.kind !== 'flwor') return undefined;
  for (const [index, clause] of expr.clauses.entries()) {
    if (clause.kind !== 'where') continue;
    const { condition } = clause;
    if (condition.kind === 'and' && condition.operands.length > 1) {
      return withClause(
        expr,
        index,
        condition.operands.map((operand) => ({ kind: 'where', condition: operand })),
      );
    }
    const moved = moveIntoLoop(expr, index, condition);
    if (moved) return moved;
  }
  return undefined;
});

function moveIntoLoop(expr: Flwor, from: number, condition: Expr): Flwor | undefined {
  const needed = freeVariables(condition);
  let index = from - 1;
  while (
    index >= 0 &&
    canPass(expr.clauses[index], condition) &&
    !variablesOf(expr.clauses[index]).some((each) => needed.has(each))
  )
    index--;
  const loop = expr.clauses[index] as Clause | undefined;
  if (loop?.kind !== 'for' || loop.at || loop.allowingEmpty) return undefined;
  // A filter holds what it keeps in memory, which a loop over a long range must not.
  const isWorthIt =
    yieldsNodes(loop.input) || (loop.input.kind !== 'range' && isJoin(condition, loop.variable));
  const predicate = isWorthIt ? predicateOf(condition, loop.variable) : undefined;
  if (!predicate) return undefined;
  const input: Expr = {
    kind: 'filter',
    input: loop.input,
    predicate,
    position: predicate.position,
  };
  return withClause(withClause(expr, from, []), index, [{ ...loop, input }]);
}

/** Before a clause that drops tuples, the condition would meet values that it never did. */
function canPass(clause: Clause, condition: Expr): boolean {
  if (clause.kind === 'let') return !has(clause.value, HAS_EFFECT);
  if (clause.kind === 'for') return !has(clause.input, HAS_EFFECT) && cannotFail(condition);
  return clause.kind === 'where' && !has(clause.condition, HAS_EFFECT) && cannotFail(condition);
}

/** True for plain paths, and for comparisons of their nodes with each other or with strings. */
function cannotFail(expr: Expr): boolean {
  if (expr.kind === 'general-comparison')
    return [expr.left, expr.right].every((operand) => isPlainPath(operand) || isString(operand));
  return isPlainPath(expr);
}

function isPlainPath(expr: Expr): boolean {
  if (expr.kind === 'variable') return yieldsNodes(expr);
  return expr.kind === 'step' && expr.predicates.length === 0 && isPlainPath(expr.input);
}

function isString(expr: Expr): boolean {
  return (
    (expr.kind === 'literal' || expr.kind === 'variable') && isOfAtomicType(typeOf(expr), xs.string)
  );
}
