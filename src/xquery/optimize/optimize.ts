import { tick } from '../../errors/watchdog.js';
import type { SourcePosition } from '../../errors/xylite-error.js';
import { isLeaf } from '../plan/build.js';
import { bodyToRun, type CheckedModule, type Program } from '../plan/declarations.js';
import { derivedOf } from '../plan/derived.js';
import type { Expr } from '../plan/expr.js';
import { mapOperands } from '../plan/operands.js';
import { cacheInvariants } from './cache-invariants.js';
import type { Rule } from './rewriting/rule.js';
import { JOIN_RULES, SIMPLIFYING_RULES } from './rules/index.js';
import { mayBecomeInlinable } from './rules/inline-function.js';

export interface AppliedRule extends SourcePosition {
  readonly name: string;
}

type Note = (name: string, expr: Expr) => void;

/** Programs share the modules that they import. */
const optimizedModules = new WeakSet<CheckedModule>();

/** Rewrites the body and the global values now, and each function when it is first needed. */
export function optimizeOnDemand(program: Program, note: Note = () => undefined): void {
  const [main, ...libraries] = program.modules;
  const modules = [...libraries, main].filter((module) => !optimizedModules.has(module));
  const simplify = rewriter(SIMPLIFYING_RULES, note);
  const optimizer = optimizerOf(note, true);
  for (const each of modules.flatMap(({ functions }) => functions)) {
    if (mayBecomeInlinable(each)) each.body = simplify(each.body);
    each.optimizer = optimizer;
  }
  const optimize = optimizerOf(note, false);
  for (const module of modules) {
    for (const each of module.globals) each.value &&= optimize(each.value);
    optimizedModules.add(module);
  }
  program.body = optimize(program.body);
}

/** Rewrites every expression of the program at once, and tells which rules were applied where. */
export function optimizeProgram(program: Program): AppliedRule[] {
  const applied: AppliedRule[] = [];
  optimizeOnDemand(program, (name, { position }) => applied.push({ name, ...position }));
  for (const { functions } of program.modules) functions.forEach(bodyToRun);
  return applied;
}

export function optimizerOf(note: Note, isFunction: boolean): (root: Expr) => Expr {
  const simplify = rewriter(SIMPLIFYING_RULES, note);
  const findJoins = rewriter(JOIN_RULES, note);
  return (root) => cacheInvariants(findJoins(simplify(root)), isFunction, note);
}

/** Applies the rules from the leaves up, until none applies anywhere. */
function rewriter(rules: readonly Rule[], note: Note): (expr: Expr) => Expr {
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
