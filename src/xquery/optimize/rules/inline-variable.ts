import type { Clause } from '../../plan/clause.js';
import type { Variable } from '../../plan/declarations.js';
import { has, HAS_EFFECT, planDepth } from '../../plan/dependencies.js';
import type { Expr, Flwor } from '../../plan/expr.js';
import { forEachInClause, isLoop, mapClause } from '../../plan/operands.js';
import { rule } from '../rewriting/rule.js';
import { forEachUse, substituteAll } from '../rewriting/substitute.js';

/** A long chain of `let`s would otherwise become one expression that is too deep for the stack. */
const DEEPEST_VALUE = 48;

/** `let $v := E return f($v)` → `f(E)`, where that evaluates `E` no more often than before. */
export const inlineVariable = rule('inline-variable', (expr, simplify) => {
  if (expr.kind !== 'flwor') return undefined;
  const usedOnce = variablesUsedOnce(expr);
  const values = new Map<Variable, Expr>();
  const inlined = (operand: Expr): Expr => simplify(substituteAll(operand, values));
  const clauses: Clause[] = [];
  for (const original of expr.clauses) {
    const clause = values.size === 0 ? original : mapClause(original, inlined);
    if (clause.kind === 'let' && canInline(clause.value, usedOnce.has(clause.variable)))
      values.set(clause.variable, clause.value);
    else clauses.push(clause);
  }
  return values.size === 0 ? undefined : { ...expr, clauses, result: inlined(expr.result) };
});

function canInline(value: Expr, isUsedOnce: boolean): boolean {
  if (value.kind === 'literal' || value.kind === 'variable') return true;
  // A check must not slip into a branch that is never taken.
  if (has(value, HAS_EFFECT) || value.kind === 'require' || value.kind === 'convert') return false;
  return isUsedOnce && planDepth(value) <= DEEPEST_VALUE;
}

/** Those of `let` clauses that one place reads, with the same focus and at most once a binding. */
function variablesUsedOnce({ clauses, result }: Flwor): Set<Variable> {
  const usedOnce = new Set<Variable>();
  /** The variables that may still prove to be such, with the number of loops before them. */
  const candidates = new Map<Variable, number>();
  let loops = 0;
  const noteUse = (variable: Variable, roles: number): void => {
    if (roles === 0 && candidates.get(variable) === loops && !usedOnce.has(variable)) {
      usedOnce.add(variable);
    } else {
      usedOnce.delete(variable);
      candidates.delete(variable);
    }
  };
  const noteUses = (operand: Expr, role: number): void =>
    forEachUse(candidates, operand, noteUse, role);
  for (const clause of clauses) {
    forEachInClause(clause, noteUses);
    if (clause.kind === 'let') candidates.set(clause.variable, loops);
    if (isLoop(clause)) loops++;
  }
  noteUses(result, 0);
  return usedOnce;
}
