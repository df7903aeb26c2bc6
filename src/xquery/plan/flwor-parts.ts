import type { Clause } from './clause.js';
import type { Flwor } from './expr.js';

/** What follows the clause at `index`, as an expression to analyze or rewrite. */
export function clausesAfter(expr: Flwor, index: number): Flwor {
  return { ...expr, clauses: expr.clauses.slice(index + 1) };
}

/** The expression with the clause at `index` replaced by any number of others. */
export function withClause(expr: Flwor, index: number, replacements: readonly Clause[]): Flwor {
  const { clauses } = expr;
  return {
    ...expr,
    clauses: [...clauses.slice(0, index), ...replacements, ...clauses.slice(index + 1)],
  };
}
