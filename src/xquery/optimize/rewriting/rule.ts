import type { Expr } from '../../plan/expr.js';

/** A rewrite that keeps the result. It gives `undefined` where it does not apply. */
export interface Rule {
  readonly name: string;
  readonly apply: (expr: Expr) => Expr | undefined;
}

export function rule(name: string, apply: Rule['apply']): Rule {
  return { name, apply };
}
