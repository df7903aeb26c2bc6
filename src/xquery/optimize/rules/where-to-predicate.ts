import { xs } from '../../../xdm/atomic/types.js';
import { variablesOf, type Clause, type ForClause } from '../../plan/clause.js';
import type { Variable } from '../../plan/declarations.js';
import { freeVariables, has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Expr, Flwor } from '../../plan/expr.js';
import { typeOf, yieldsNodes } from '../../plan/static-type.js';
import { isOfAtomicType } from '../../plan/type-algebra.js';
import { isJoin, predicateOf } from '../rewriting/predicate-of.js';
import { rule } from '../rewriting/rule.js';

/** `for $x in E where $x/a = 1` → `for $x in E[a = 1]`, which an index or a join can then serve. */
export const whereToPredicate = rule('where-to-predicate', (expr) => {
  if (expr.kind !== 'flwor' || !expr.clauses.some(({ kind }) => kind === 'where')) return undefined;
  return splitConjunctions(expr) ?? moveIntoLoops(expr);
});

function splitConjunctions(expr: Flwor): Flwor | undefined {
  const clauses = expr.clauses.flatMap((clause): Clause | Clause[] =>
    clause.kind === 'where' &&
    clause.condition.kind === 'and' &&
    clause.condition.operands.length > 1
      ? clause.condition.operands.map((condition) => ({ kind: 'where', condition }))
      : clause,
  );
  return clauses.length > expr.clauses.length ? { ...expr, clauses } : undefined;
}

function moveIntoLoops(expr: Flwor): Flwor | undefined {
  const clauses: Clause[] = [];
  const boundAt = new Map<Variable, number>();
  const predicates = new Map<Clause, Expr[]>();
  // The last clause that no condition may pass, and the last that drops tuples: before that one, a
  // condition would meet values that it never did.
  let barrier = -1;
  let dropping = -1;
  const move = (condition: Expr): boolean => {
    let index = -1;
    for (const each of freeVariables(condition)) index = Math.max(index, boundAt.get(each) ?? -1);
    if (index < Math.max(0, barrier) || (index < dropping && !cannotFail(condition))) return false;
    const loop = clauses[index];
    const predicate = loop.kind === 'for' && predicateIn(loop, condition);
    if (!predicate) return false;
    if (!predicates.has(loop)) predicates.set(loop, []);
    predicates.get(loop)?.push(predicate);
    return true;
  };
  for (const clause of expr.clauses) {
    if (clause.kind === 'where' && move(clause.condition)) continue;
    const index = clauses.push(clause) - 1;
    for (const variable of variablesOf(clause)) boundAt.set(variable, index);
    if (!canPass(clause)) barrier = index;
    if (clause.kind !== 'let') dropping = index;
  }
  if (predicates.size === 0) return undefined;
  return { ...expr, clauses: clauses.map((clause) => filtered(clause, predicates.get(clause))) };
}

function predicateIn(loop: ForClause, condition: Expr): Expr | undefined {
  if (loop.at || loop.allowingEmpty) return undefined;
  // A filter holds what it keeps in memory, which a loop over a long range must not.
  const isWorthIt =
    yieldsNodes(loop.input) || (loop.input.kind !== 'range' && isJoin(condition, loop.variable));
  return isWorthIt ? predicateOf(condition, loop.variable) : undefined;
}

function filtered(loop: Clause, operands: readonly Expr[] | undefined): Clause {
  if (loop.kind !== 'for' || !operands) return loop;
  const { position } = operands[0];
  const predicate: Expr = operands.length === 1 ? operands[0] : { kind: 'and', operands, position };
  return { ...loop, input: { kind: 'filter', input: loop.input, predicate, position } };
}

function canPass(clause: Clause): boolean {
  if (clause.kind === 'let') return !has(clause.value, HAS_EFFECT);
  if (clause.kind === 'for') return !has(clause.input, HAS_EFFECT);
  return clause.kind === 'where' && !has(clause.condition, HAS_EFFECT);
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
