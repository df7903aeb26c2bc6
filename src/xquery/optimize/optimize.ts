import { tick } from '../../errors/watchdog.js';
import type { SourcePosition } from '../../errors/xylite-error.js';
import { isLeaf } from '../plan/build.js';
import type { Program } from '../plan/declarations.js';
import { derivedOf } from '../plan/derived.js';
import type { Expr } from '../plan/expr.js';
import { mapOperands } from '../plan/operands.js';
import { cacheInvariants } from './cache-invariants.js';
import type { Rule } from './rewriting/rule.js';
import { JOIN_RULES, SIMPLIFYING_RULES } from './rules/index.js';

export interface AppliedRule extends SourcePosition {
  readonly name: string;
}

/** Rewrites every expression of the program, and tells which rules were applied where. */
export function optimizeProgram(program: Program): AppliedRule[] {
  const applied: AppliedRule[] = [];
  const note = (name: string, { position }: Expr): void => {
    applied.push({ name, ...position });
  };
  // Each phase covers the whole program first, as inlining wants bodies that are only simplified.
  rewriteRoots(program, rewriter(SIMPLIFYING_RULES, note));
  rewriteRoots(program, rewriter(JOIN_RULES, note));
  rewriteRoots(program, (expr, isFunction) => cacheInvariants(expr, isFunction, note));
  return applied;
}

function rewriteRoots(program: Program, rewrite: (expr: Expr, isFunction: boolean) => Expr): void {
  for (const { functions, globals } of program.modules) {
    for (const each of functions) each.body = rewrite(each.body, true);
    for (const each of globals) each.value &&= rewrite(each.value, false);
  }
  program.body = rewrite(program.body, false);
}

/** Applies the rules from the leaves up, until none applies anywhere. */
function rewriter(
  rules: readonly Rule[],
  note: (name: string, expr: Expr) => void,
): (expr: Expr) => Expr {
  const rewrite = (original: Expr): Expr => {
    tick();
    let expr = original;
    while (!isLeaf(expr) && derivedOf(expr).settledUnder !== rules) {
      expr = applyFirst(mapOperands(expr, rewrite));
    }
    return expr;
  };
  const applyFirst = (expr: Expr): Expr => {
    for (const { name, apply } of rules) {
      const rewritten = apply(expr, rewrite);
      if (!rewritten) continue;
      note(name, expr);
      return rewritten;
    }
    derivedOf(expr).settledUnder = rules;
    return expr;
  };
  return rewrite;
}
