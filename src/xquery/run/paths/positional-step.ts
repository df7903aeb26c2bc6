/** A step with a predicate that may select by position, which is applied from each context. */
import { tick } from '../../../errors/watchdog.js';
import type { NodeTable, Pre } from '../../../table/node-table.js';
import type { NodeRows } from '../../../xdm/node-rows.js';
import { XNode } from '../../../xdm/node.js';
import { rowStack } from '../../../xdm/row-stack.js';
import { integerLiteral } from '../../plan/build.js';
import { has, USES_SIZE } from '../../plan/dependencies.js';
import type { Step } from '../../plan/expr.js';
import type { Compiler, Condition, Frame } from '../base/compiler.js';
import { isReverse } from './axes.js';
import { AxisLists } from './axis-lists.js';
import { compilePositions, EVERYWHERE, lastOf, selectAmong, type Spans } from './positions.js';
import { filterStack, passesAll, withFocus } from './predicates.js';
import type { AxisStep } from './staircase.js';

/** Pushes a step's result for one context node, in axis order. */
export type ContextStep = (frame: Frame, table: NodeTable, pre: Pre) => void;

export function compilePositional(
  expr: Step,
  step: AxisStep,
  predicates: readonly Condition[],
  firstPositional: number,
  compiler: Compiler,
): ContextStep {
  const positional = expr.predicates[firstPositional];
  if (integerLiteral(positional) === 1 && predicates.length === 1)
    return (_frame, table, pre) => step.walkFrom(table, pre, pushAndStop);
  const before = predicates.slice(0, firstPositional);
  const passes = predicates[firstPositional];
  const after = predicates.slice(firstPositional + 1);
  const positions = compilePositions(positional, compiler);
  const lists =
    positions && AxisLists.of(step, expr.predicates.slice(0, firstPositional), before, compiler);
  const reverse = isReverse(expr.axis);

  const fromList = (frame: Frame, list: NodeRows): void => {
    const { table, length } = list;
    if (length === 0) return;
    const spans = positions && selectAmong(frame, positions, length);
    const isSettled = spans && positions.isExact;
    for (const [first, last] of spans ?? EVERYWHERE) {
      for (let position = first; position <= last && position <= length; position++) {
        const row = list.rowAt(reverse ? length - position : position - 1);
        tick();
        if (isSettled || withFocus(frame, new XNode(table, row), position, passes, length))
          rowStack.push(row);
      }
    }
  };
  /** Keeps those of the rows above `mark` that pass. */
  const narrow = (frame: Frame, table: NodeTable, mark: number, spans?: Spans): void => {
    const { top } = rowStack;
    if (!spans || !positions?.isExact) {
      filterStack(frame, table, mark, passes);
      return;
    }
    const { rows } = rowStack;
    let kept = mark;
    for (let index = 0; index < spans.length; index++) {
      const end = Math.min(mark + spans[index][1], top);
      for (let at = mark + spans[index][0] - 1; at < end; at++) rows[kept++] = rows[at];
    }
    rowStack.top = kept;
  };
  const fromWholeAxis: ContextStep = (frame, table, pre) => {
    const mark = rowStack.top;
    step.pushFrom(table, pre);
    for (const each of before) filterStack(frame, table, mark, each);
    const size = rowStack.top - mark;
    if (size > 0) narrow(frame, table, mark, positions && selectAmong(frame, positions, size));
    lists?.charge(frame, table, pre);
  };
  // The walk ends at the last position wanted, so `preceding::x[$n]` does not visit the whole axis.
  const fromStartOfAxis: ContextStep = (frame, table, pre) => {
    const mark = rowStack.top;
    let spans: Spans | undefined;
    let last = 0;
    const hasStopped = step.walkFrom(table, pre, (row) => {
      if (!passesAll(frame, table, row, before)) return false;
      if (rowStack.top === mark) {
        spans = positions?.select(frame);
        last = lastOf(spans);
      }
      rowStack.push(row);
      return rowStack.top - mark >= last;
    });
    const stop = hasStopped ? rowStack.rows[rowStack.top - 1] : undefined;
    narrow(frame, table, mark, spans);
    lists?.charge(frame, table, pre, stop);
  };
  const walk = positions && !has(positional, USES_SIZE) ? fromStartOfAxis : fromWholeAxis;
  return (frame, table, pre) => {
    const mark = rowStack.top;
    const list = lists?.find(frame, table, pre);
    if (list) fromList(frame, list);
    else walk(frame, table, pre);
    for (const each of after) filterStack(frame, table, mark, each);
  };
}

function pushAndStop(row: Pre): boolean {
  rowStack.push(row);
  return true;
}
