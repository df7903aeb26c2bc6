import type { LetClause } from '../../plan/clause.js';
import { has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Flwor } from '../../plan/expr.js';
import { clausesAfter } from '../../plan/flwor-parts.js';
import { rule } from '../rewriting/rule.js';
import { substitute, usesOf } from '../rewriting/substitute.js';

/** `let $v := E return f($v)` → `f(E)`, where that evaluates `E` no more often than before. */
export const inlineVariable = rule('inline-variable', (expr) => {
  if (expr.kind !== 'flwor') return undefined;
  for (const [index, clause] of expr.clauses.entries()) {
    if (clause.kind !== 'let') continue;
    const rest = clausesAfter(expr, index);
    if (!canInline(clause, rest)) continue;
    const { clauses, result } = substitute(rest, clause.variable, clause.value) as Flwor;
    return { ...expr, clauses: [...expr.clauses.slice(0, index), ...clauses], result };
  }
  return undefined;
});

function canInline({ variable, value }: LetClause, rest: Flwor): boolean {
  if (value.kind === 'literal' || value.kind === 'variable') return true;
  // A check must not slip into a branch that is never taken.
  if (has(value, HAS_EFFECT) || value.kind === 'require' || value.kind === 'convert') return false;
  const uses = usesOf(variable, rest);
  return uses.length === 1 && uses[0] === 0;
}
