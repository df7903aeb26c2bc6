import { tick } from '../../../errors/watchdog.js';
import { XyliteError, type SourcePosition } from '../../../errors/xylite-error.js';
import { lowerBound, searchAhead } from '../../../table/search.js';
import { XArray } from '../../../xdm/array.js';
import { describeValue } from '../../../xdm/atomize.js';
import { runsOf } from '../../../xdm/document-order.js';
import { XMap } from '../../../xdm/map.js';
import { NodeRows, NodeRuns, nodesAt, nodesOfRun, nodesOfRuns } from '../../../xdm/node-rows.js';
import { nodeTestToString, RowTest } from '../../../xdm/node-test.js';
import { XNode } from '../../../xdm/node.js';
import { rowStack } from '../../../xdm/row-stack.js';
import { itemAt, lengthOf, type Sequence } from '../../../xdm/sequence.js';
import { mayBePositional } from '../../plan/dependencies.js';
import type { Step } from '../../plan/expr.js';
import type { Compiler, Counter, Evaluator, Frame } from '../base/compiler.js';
import { fullTextCandidates } from '../base/full-text-compiler.js';
import { Operand } from '../base/operand.js';
import { isReverse } from './axes.js';
import { AxisLists } from './axis-lists.js';
import { PathFollower } from './path-follower.js';
import { PathLink } from './path-link.js';
import { compilePositional, type ContextStep } from './positional-step.js';
import { compilePredicate, filterStack } from './predicates.js';
import { AxisStep, pushWithin } from './staircase.js';

/** Pushes a step's result for the contexts of one table, in document order. */
type RunStep = (frame: Frame, contexts: NodeRows) => void;

/** Whether its class alone shows that a value is distinct nodes in document order. */
export function isNodeSet(value: Sequence): boolean {
  return value instanceof XNode || value instanceof NodeRows || value instanceof NodeRuns;
}

export function requireNodes(
  value: Sequence,
  code: string,
  what: string,
  position: SourcePosition,
): void {
  if (isNodeSet(value)) return;
  const length = lengthOf(value);
  for (let index = 0; index < length; index++) {
    const item = itemAt(value, index);
    if (item instanceof XNode) continue;
    const isJson = item instanceof XMap || item instanceof XArray;
    const advice = isJson
      ? " XQuery 4.0's paths over JSON are not supported: use the operator ?."
      : '';
    throw new XyliteError(
      code,
      `${what} needs nodes, but got ${describeValue(item)}.${advice}`,
      position,
    );
  }
}

/** The input of a step as runs of rows. */
export function contextRuns(value: Sequence, { input, position }: Step): readonly NodeRows[] {
  requireNodes(value, input.kind === 'context' ? 'XPTY0020' : 'XPTY0019', 'A path step', position);
  return runsOf(value);
}

export function axisStepOf({ axis, test }: Step, { runtime }: Compiler): AxisStep {
  return new AxisStep(axis, new RowTest(test), () =>
    runtime.noteIndex(`name index: ${nodeTestToString(test)}`),
  );
}

export function compileStep(expr: Step, compiler: Compiler): Evaluator {
  const input = new Operand(expr.input, compiler);
  const apply = compileStepOn(expr, compiler);
  return (frame) => apply(frame, input.get(frame));
}

/** The step as a function of its input's value. */
export function compileStepOn(
  expr: Step,
  compiler: Compiler,
): (frame: Frame, input: Sequence) => Sequence {
  const step = axisStepOf(expr, compiler);
  const { fromOne, fromRun, indexed, lists } = compileAxisAndPredicates(expr, step, compiler);
  const reverse = isReverse(expr.axis);
  const isPlainDescendant = step.isRange && expr.predicates.length === 0;
  return (frame, input) => {
    if (input === undefined) return undefined;
    const mark = rowStack.top;
    if (input instanceof XNode && !indexed) {
      const { table, pre } = input;
      const named = isPlainDescendant ? step.namedRows(table, table.size[pre]) : undefined;
      if (named) {
        const first = lowerBound(named, pre + 1);
        return nodesAt(table, named, first, lowerBound(named, table.end(pre), first) - first);
      }
      tick();
      const list = lists?.find(frame, table, pre);
      if (list) return nodesOfRun(list);
      fromOne(frame, table, pre);
      lists?.charge(frame, table, pre);
      if (reverse) rowStack.reverseFrom(mark);
      return rowStack.take(mark, table);
    }
    return mapRuns(input, expr, (run) => fromRun(frame, run));
  };
}

/** Counts a step's rows where they lie, on the row stack. */
export function countStep(expr: Step, compiler: Compiler): Counter {
  const input = new Operand(expr.input, compiler);
  const step = axisStepOf(expr, compiler);
  const { fromOne, fromRun, indexed, lists } = compileAxisAndPredicates(expr, step, compiler);
  return (frame) => {
    const contexts = input.get(frame);
    const mark = rowStack.top;
    tick();
    if (contexts instanceof XNode && !indexed) {
      const { table, pre } = contexts;
      const list = lists?.find(frame, table, pre);
      if (list) return list.length;
      fromOne(frame, table, pre);
      lists?.charge(frame, table, pre);
    } else {
      for (const run of contextRuns(contexts, expr)) fromRun(frame, run);
    }
    const count = rowStack.top - mark;
    rowStack.top = mark;
    return count;
  };
}

/** The rows that `push` puts on the row stack for the input's contexts, a table at a time. */
function mapRuns(input: Sequence, step: Step, push: (contexts: NodeRows) => void): Sequence {
  if (input === undefined) return undefined;
  const mark = rowStack.top;
  if (input instanceof NodeRows) {
    push(input);
    return rowStack.take(mark, input.table);
  }
  const results = contextRuns(input, step).map((run) => {
    push(run);
    return rowStack.takeRun(mark, run.table);
  });
  return nodesOfRuns(results);
}

interface CompiledStep {
  readonly fromOne: ContextStep;
  readonly fromRun: RunStep;
  readonly indexed: boolean;
  /** Of the whole step's results, if none of its predicates selects by position. */
  readonly lists?: AxisLists;
}

function compileAxisAndPredicates(expr: Step, step: AxisStep, compiler: Compiler): CompiledStep {
  const predicates = expr.predicates.map((each) => compilePredicate(each, compiler));
  const firstPositional = expr.predicates.findIndex(mayBePositional);
  if (firstPositional >= 0) {
    const fromOne = compilePositional(expr, step, predicates, firstPositional, compiler);
    const reverse = isReverse(expr.axis);
    const fromRun: RunStep = (frame, { table, rows, start, length }) => {
      const mark = rowStack.top;
      for (let index = start; index < start + length; index++) {
        const own = rowStack.top;
        tick();
        fromOne(frame, table, rows[index]);
        if (reverse) rowStack.reverseFrom(own);
      }
      rowStack.orderFrom(mark);
    };
    return { fromOne, fromRun, indexed: false };
  }
  const servesCandidates = expr.axis === 'child' || expr.axis === 'descendant';
  const candidates = servesCandidates
    ? expr.predicates.map((each) => fullTextCandidates(each, compiler)).find(Boolean)
    : undefined;
  const link = PathLink.of({ ...expr, predicates: [] }, undefined);
  const follower = link && new PathFollower(link, compiler.runtime);
  const fromRun: RunStep = (frame, contexts) => {
    const mark = rowStack.top;
    const rows = candidates?.(frame, contexts.table, step.test);
    if (rows) pushReachable(rows, expr.axis, contexts);
    else if (follower) rowStack.pushRun(follower.fromAll(contexts));
    else step.pushFromAll(contexts);
    for (const passes of predicates) filterStack(frame, contexts.table, mark, passes);
  };
  const fromOne: ContextStep = (frame, table, pre) => {
    const mark = rowStack.top;
    if (follower) follower.pushFrom(table, pre);
    else step.pushFrom(table, pre);
    for (let index = 0; index < predicates.length; index++)
      filterStack(frame, table, mark, predicates[index]);
  };
  const lists = AxisLists.of(step, expr.predicates, predicates, compiler);
  return { fromOne, fromRun, indexed: candidates !== undefined, lists };
}

/** Pushes those of the ascending `candidates` that are children or descendants of a context. */
export function pushReachable(
  candidates: Int32Array,
  axis: Step['axis'],
  { table, rows, start, length }: NodeRows,
): void {
  const stop = start + length;
  if (axis !== 'child') {
    pushWithin(candidates, table, rows.subarray(start, stop));
    return;
  }
  // One context has its children in one range; of several, an earlier one may reach further.
  const end = length === 1 ? lowerBound(candidates, table.end(rows[start])) : candidates.length;
  let index = start;
  for (let entry = lowerBound(candidates, rows[start]); entry < end; entry++) {
    const parent = table.parent(candidates[entry]);
    // The parents of ascending rows mostly ascend too.
    const isAhead = index === start || rows[index - 1] < parent;
    index = searchAhead(rows, parent, isAhead ? index : start, stop);
    tick();
    if (index < stop && rows[index] === parent) rowStack.push(candidates[entry]);
  }
}
