import type { Expr } from '../../plan/expr.js';

/** A rewrite that keeps the result. It gives `undefined` where it does not apply. */
export interface Rule {
  readonly name: string;
  /** `simplify` applies all rules to a part, for a rule that decides by what comes of that. */
  readonly apply: (expr: Expr, simplify: (part: Expr) => Expr) => Expr | undefined;
}

export function rule(name: string, apply: Rule['apply']): Rule {
  return { name, apply };
}
