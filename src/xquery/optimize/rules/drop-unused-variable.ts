import { tick } from '../../../errors/watchdog.js';
import type { Clause } from '../../plan/clause.js';
import type { Variable } from '../../plan/declarations.js';
import { freeVariables, has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { forEachInClause } from '../../plan/operands.js';
import { rule } from '../rewriting/rule.js';

/** `let $unused := E return R` → `R`; likewise for positions and for what `group by` would collect. */
export const dropUnusedVariable = rule('drop-unused-variable', (expr) => {
  if (expr.kind !== 'flwor') return undefined;
  // What the clauses after the one at hand, and the result, read.
  const needed = new Set<Variable>();
  const noteReads = (operand: Expr): void => {
    const variables = freeVariables(operand);
    tick(1 + variables.size);
    for (const variable of variables) needed.add(variable);
  };
  noteReads(expr.result);
  const isUnused = (variable: Variable): boolean => !needed.has(variable);
  const kept: Clause[] = [];
  let isReduced = false;
  for (let index = expr.clauses.length - 1; index >= 0; index--) {
    const clause = without(expr.clauses[index], isUnused);
    isReduced ||= clause !== expr.clauses[index];
    if (!clause) continue;
    kept.push(clause);
    forEachInClause(clause, noteReads);
  }
  return isReduced ? { ...expr, clauses: kept.reverse() } : undefined;
});

function without(clause: Clause, isUnused: (variable: Variable) => boolean): Clause | undefined {
  if (clause.kind === 'let') {
    // A declared type is an assertion, and holds whether or not the variable is read.
    const mustRun =
      has(clause.value, HAS_EFFECT) ||
      clause.value.kind === 'require' ||
      clause.value.kind === 'convert';
    return isUnused(clause.variable) && !mustRun ? undefined : clause;
  }
  if (clause.kind === 'for' && clause.at && isUnused(clause.at))
    return { ...clause, at: undefined };
  if (clause.kind !== 'group-by' || !clause.grouped.some(({ variable }) => isUnused(variable)))
    return clause;
  return { ...clause, grouped: clause.grouped.filter(({ variable }) => !isUnused(variable)) };
}
