/** Steps whose caller may stop early, and which therefore walk their axis a row at a time. */
import type { NodeTable, Pre } from '../../../table/node-table.js';
import { runsOf } from '../../../xdm/document-order.js';
import { XNode } from '../../../xdm/node.js';
import { rowStack } from '../../../xdm/row-stack.js';
import { mayBePositional } from '../../plan/dependencies.js';
import type { Expr, Step } from '../../plan/expr.js';
import { yieldsNodes } from '../../plan/static-type.js';
import type { Compiler, Condition, Frame, Producer } from '../base/compiler.js';
import { fullTextCandidates } from '../base/full-text-compiler.js';
import { Operand } from '../base/operand.js';
import { isReverse } from './axes.js';
import { compilePredicate, passesAll } from './predicates.js';
import { axisStepOf, contextRuns } from './steps.js';

/** A forward step from one node yields its nodes as it finds them. */
export function produceStep(expr: Step, compiler: Compiler): Producer | undefined {
  if (isReverse(expr.axis) || !canWalk(expr, compiler)) return undefined;
  const input = compiler.value(expr.input);
  const step = axisStepOf(expr, compiler);
  const predicates = expr.predicates.map((each) => compilePredicate(each, compiler));
  return (frame, sink) => {
    const contexts = input(frame);
    const from = (table: NodeTable, pre: Pre): boolean =>
      step.walkFrom(
        table,
        pre,
        (row) => passesAll(frame, table, row, predicates) && sink(new XNode(table, row)),
      );
    if (contexts instanceof XNode) return from(contexts.table, contexts.pre);
    return contextRuns(contexts, expr).some((run) => {
      const mark = rowStack.top;
      step.pushFromAll(run);
      const { table, rows, start, length } = rowStack.takeRun(mark, run.table);
      for (let index = start; index < start + length; index++) {
        if (passesAll(frame, table, rows[index], predicates) && sink(new XNode(table, rows[index])))
          return true;
      }
      return false;
    });
  };
}

/** Whether a step has any result. Order does not matter here, so any axis can stop at the first. */
export function compileStepExists(expr: Step, compiler: Compiler): Condition | undefined {
  if (!canWalk(expr, compiler) || !yieldsNodes(expr.input)) return undefined;
  const input = new Operand(expr.input, compiler);
  const step = axisStepOf(expr, compiler);
  const predicates = expr.predicates.map((each) => compilePredicate(each, compiler));
  const isTestAlone = expr.axis === 'self' && predicates.length === 0;
  const stop = (): boolean => true;
  const from = (frame: Frame, table: NodeTable, pre: Pre): boolean =>
    step.walkFrom(
      table,
      pre,
      predicates.length === 0 ? stop : (row) => passesAll(frame, table, row, predicates),
    );
  return (frame) => {
    const contexts = input.get(frame);
    if (contexts === undefined) return false;
    if (contexts instanceof XNode) {
      const { table, pre } = contexts;
      return isTestAlone ? step.test.matches(table, pre) : from(frame, table, pre);
    }
    return runsOf(contexts).some((run) => {
      const mark = rowStack.top;
      step.pushFromAll(run);
      let found = false;
      for (let index = mark; index < rowStack.top && !found; index++) {
        found = passesAll(frame, run.table, rowStack.rows[index], predicates);
      }
      rowStack.top = mark;
      return found;
    });
  };
}

/** A walk has no positions, and would pass an index by. */
function canWalk({ predicates }: Step, compiler: Compiler): boolean {
  return !predicates.some(
    (each: Expr) => mayBePositional(each) || fullTextCandidates(each, compiler),
  );
}
