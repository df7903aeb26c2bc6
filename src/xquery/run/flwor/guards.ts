import { tick } from '../../../errors/watchdog.js';
import type { Clause, LetClause } from '../../plan/clause.js';
import type { Variable } from '../../plan/declarations.js';
import { ACTS, freeVariables, has } from '../../plan/dependencies.js';
import type { Expr, Flwor } from '../../plan/expr.js';
import { forEachOperand } from '../../plan/operands.js';

/**
 * Puts each `let` after the `where`s that follow it and do not read it. A tuple that they drop then
 * costs nothing and raises nothing: `let $n := xs:integer($s) where $s castable as xs:integer`.
 */
export function guardsFirst(expr: Flwor): Flwor {
  const isGuarded = (clause: Clause, index: number): boolean =>
    clause.kind === 'let' && expr.clauses.at(index + 1)?.kind === 'where';
  if (!expr.clauses.some(isGuarded)) return expr;
  const read = new Set<Variable>();
  forEachOperand(expr, (operand) => freeVariables(operand).forEach((each) => read.add(each)));
  // One that nothing reads is there for its check.
  const mayWait = ({ variable, value }: LetClause): boolean =>
    read.has(variable) && !has(value, ACTS);
  const clauses: Clause[] = [];
  const waiting = new Map<Variable, LetClause>();
  for (const clause of expr.clauses) {
    if (clause.kind === 'let' && mayWait(clause)) {
      waiting.set(clause.variable, clause);
    } else if (clause.kind === 'where' && !has(clause.condition, ACTS)) {
      for (const condition of conjunctsOf(clause.condition))
        clauses.push(...takeNeeded(waiting, condition), { kind: 'where', condition });
    } else {
      clauses.push(...waiting.values(), clause);
      waiting.clear();
    }
  }
  return { ...expr, clauses: [...clauses, ...waiting.values()] };
}

function conjunctsOf(condition: Expr): readonly Expr[] {
  return condition.kind === 'and' ? condition.operands : [condition];
}

/** Removes the clauses that a condition reads, directly or through others, and gives them in order. */
function takeNeeded(waiting: Map<Variable, LetClause>, condition: Expr): LetClause[] {
  const needed = new Set(freeVariables(condition));
  for (const variable of needed) {
    const clause = waiting.get(variable);
    if (clause) freeVariables(clause.value).forEach((each) => needed.add(each));
  }
  tick(waiting.size);
  const taken = [...waiting.values()].filter(({ variable }) => needed.has(variable));
  for (const { variable } of taken) waiting.delete(variable);
  return taken;
}
