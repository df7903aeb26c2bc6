import { tick } from '../../../errors/watchdog.js';
import { located } from '../../../errors/xylite-error.js';
import type { NodeTable, Pre } from '../../../table/node-table.js';
import { compareNumerics, isNumeric, toDouble } from '../../../xdm/atomic/numeric.js';
import { effectiveBooleanValue } from '../../../xdm/atomize.js';
import { NodeRows, NodeRuns, nodesOfRuns } from '../../../xdm/node-rows.js';
import { XNode } from '../../../xdm/node.js';
import { rowStack } from '../../../xdm/row-stack.js';
import { concatenate } from '../../../xdm/sequence-concat.js';
import {
  appendItems,
  firstItem,
  itemAt,
  lengthOf,
  sequenceOf,
  sliceOf,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import { checkLength } from '../../../xdm/size-limits.js';
import { integerLiteral } from '../../plan/build.js';
import {
  has,
  ACTS,
  HAS_EFFECT,
  mayBeNumeric,
  USES_FOCUS,
  USES_ITEM,
  USES_POSITION,
  USES_SIZE,
} from '../../plan/dependencies.js';
import type { Expr, Filter } from '../../plan/expr.js';
import type { Compiler, Condition, Evaluator, Frame, Producer } from '../base/compiler.js';
import { isLazy, mayBeAtHand } from '../base/laziness.js';
import { compilePositions, isSameForAllItems, lastOf, selectAmong } from './positions.js';
import type { Positions, Spans } from './positions.js';

/** The effective boolean value of what `expr` gave. */
export function truthOf(value: Sequence, expr: Expr): boolean {
  try {
    return effectiveBooleanValue(value);
  } catch (error) {
    throw located(error, expr.position);
  }
}

/** Whether the item in focus passes: a number selects by position, anything else by its truth. */
export function compilePredicate(predicate: Expr, compiler: Compiler): Condition {
  if (!mayBeNumeric(predicate)) return compiler.condition(predicate);
  const evaluate = compiler.value(predicate);
  return (frame) => {
    const value = evaluate(frame);
    if (typeof value === 'number') return value === frame.position;
    if (isNumeric(value)) return compareNumerics(value, frame.position) === 0;
    return truthOf(value, predicate);
  };
}

/** Keeps the rows above `mark` on the row stack that pass. Their positions follow `before`. */
export function filterStack(
  frame: Frame,
  table: NodeTable,
  mark: number,
  passes: Condition,
  before = 0,
  total = rowStack.top - mark,
): void {
  const { item, position, size } = frame;
  const end = rowStack.top;
  let kept = mark;
  frame.size = total;
  for (let index = mark; index < end; index++) {
    const row = rowStack.rows[index];
    tick();
    frame.item = new XNode(table, row);
    frame.position = before + index - mark + 1;
    if (passes(frame)) rowStack.rows[kept++] = row;
  }
  rowStack.top = kept;
  frame.item = item;
  frame.position = position;
  frame.size = size;
}

export function filterSequence(frame: Frame, input: Sequence, passes: Condition): Sequence {
  if (input instanceof NodeRows || input instanceof NodeRuns)
    return filterRows(frame, input, passes);
  const length = lengthOf(input);
  const { item, position, size } = frame;
  const kept: Item[] = [];
  frame.size = length;
  for (let index = 0; index < length; index++) {
    const each = itemAt(input, index);
    tick();
    frame.item = each;
    frame.position = index + 1;
    if (passes(frame)) checkLength(kept.push(each));
  }
  frame.item = item;
  frame.position = position;
  frame.size = size;
  return sequenceOf(kept);
}

function filterRows(frame: Frame, input: NodeRows | NodeRuns, passes: Condition): Sequence {
  const mark = rowStack.top;
  let before = 0;
  const runs = (input instanceof NodeRows ? [input] : input.runs).map(
    ({ table, rows, start, length }) => {
      rowStack.pushAll(rows, start, start + length);
      filterStack(frame, table, mark, passes, before, input.length);
      before += length;
      return rowStack.takeRun(mark, table);
    },
  );
  return nodesOfRuns(runs);
}

export function compileFilter(expr: Filter, compiler: Compiler): Evaluator {
  const { predicate } = expr;
  const position = integerLiteral(predicate);
  if (position !== undefined && isLazy(expr.input))
    return compileNth(expr.input, position, compiler);
  const isStreamed = computesEachItem(expr.input) && !has(predicate, USES_SIZE);
  if (isSameForAllItems(predicate) && !(isStreamed && mayBeNumeric(predicate)))
    return compileSelection(compiler.value(expr.input), predicate, compiler);
  const passes = compilePredicate(predicate, compiler);
  const positions = compilePositions(predicate, compiler);
  if (positions && isStreamed && !has(expr.input, ACTS))
    return compileLeadingPart(compiler.producer(expr.input), positions, passes);
  const input = compiler.value(expr.input);
  if (!positions) return (frame) => filterSequence(frame, input(frame), passes);
  return (frame) => {
    const items = input(frame);
    if (items === undefined) return undefined;
    const spans = selectAmong(frame, positions, lengthOf(items));
    return filterSpans(frame, items, spans, positions.isExact, passes);
  };
}

/** Other expressions may have their whole value at hand, as a step has in an index. */
function computesEachItem(expr: Expr): boolean {
  if (expr.kind !== 'step') return ['filter', 'flwor', 'simple-map'].includes(expr.kind);
  return expr.predicates.length > 0 || expr.axis.startsWith('following');
}

/** Computes no item after the last position that is selected. */
function compileLeadingPart(produce: Producer, positions: Positions, passes: Condition): Evaluator {
  return (frame) => {
    const items: Item[] = [];
    let spans: Spans | undefined;
    let last = 0;
    produce(frame, (item) => {
      if (items.length === 0) {
        spans = positions.select(frame);
        last = lastOf(spans);
      }
      appendItems(items, item);
      return items.length >= last;
    });
    return filterSpans(frame, sequenceOf(items), spans, positions.isExact, passes);
  };
}

function filterSpans(
  frame: Frame,
  items: Sequence,
  spans: Spans | undefined,
  isExact: boolean,
  passes: Condition,
): Sequence {
  if (!spans) return filterSequence(frame, items, passes);
  if (isExact) {
    const parts = spans.map(([first, last]) => sliceOf(items, first - 1, last));
    return parts.reduce(concatenate, undefined);
  }
  const length = lengthOf(items);
  const kept: Item[] = [];
  for (const [first, last] of spans) {
    for (let position = first; position <= last && position <= length; position++) {
      const item = itemAt(items, position - 1);
      tick();
      if (withFocus(frame, item, position, passes, length)) checkLength(kept.push(item));
    }
  }
  return sequenceOf(kept);
}

/** The item at a position, for which no later item is computed. */
export function compileNth(input: Expr, position: number, compiler: Compiler): Evaluator {
  if (position === 1 && input.kind === 'sequence' && !has(input, ACTS))
    return compileFirstOf(input.operands, compiler);
  const produce = compiler.producer(input);
  return (frame) => {
    let found: Item | undefined;
    let seen = 0;
    if (position < 1) return undefined;
    produce(frame, (item) => {
      if (++seen === position) found = item;
      return seen === position;
    });
    return found;
  };
}

/** `($value, $default)[1]`. */
function compileFirstOf(operands: readonly Expr[], compiler: Compiler): Evaluator {
  const parts = operands.map((operand) =>
    isLazy(operand) ? compileNth(operand, 1, compiler) : compiler.value(operand),
  );
  return (frame) => {
    for (const part of parts) {
      const value = part(frame);
      if (value !== undefined) return firstItem(value);
    }
    return undefined;
  };
}

/** A predicate that is the same for every item, such as `[$n]` or `[last() - 1]`, runs once. */
function compileSelection(input: Evaluator, predicate: Expr, compiler: Compiler): Evaluator {
  const select = compiler.value(predicate);
  const usesFocus = has(predicate, USES_FOCUS);
  return (frame) => {
    const items = input(frame);
    if (items === undefined) return undefined;
    const length = lengthOf(items);
    const { size } = frame;
    if (usesFocus) frame.size = length;
    const choice = select(frame);
    frame.size = size;
    if (isNumeric(choice)) {
      const position = toDouble(choice);
      const exists = position >= 1 && position <= length && Number.isInteger(position);
      return exists && compareNumerics(choice, position) === 0
        ? itemAt(items, position - 1)
        : undefined;
    }
    return truthOf(choice, predicate) ? items : undefined;
  };
}

export function produceFilter(
  { input, predicate }: Filter,
  compiler: Compiler,
): Producer | undefined {
  if (has(predicate, USES_SIZE) || !has(predicate, USES_ITEM | USES_POSITION)) return undefined;
  const positions = compilePositions(predicate, compiler);
  // A value that is at hand is cut at once, with no count up to the first position.
  if (positions?.isExact && mayBeAtHand(input)) return undefined;
  const produce = compiler.producer(input);
  const passes = compilePredicate(predicate, compiler);
  if (!positions) {
    return (frame, sink) => {
      let seen = 0;
      return produce(frame, (item) => withFocus(frame, item, ++seen, passes) && sink(item));
    };
  }
  return (frame, sink) => {
    let seen = 0;
    let last = 0;
    let isStopped = false;
    produce(frame, (item) => {
      if (seen === 0) last = lastOf(positions.select(frame));
      isStopped = withFocus(frame, item, ++seen, passes) && sink(item);
      return isStopped || (seen >= last && !has(input, HAS_EFFECT));
    });
    return isStopped;
  };
}

/** Evaluates with `item` in focus. Where the size is not asked for, `among` may be left out. */
export function withFocus<T>(
  frame: Frame,
  item: Item,
  at: number,
  evaluate: (frame: Frame) => T,
  among = at,
): T {
  const { item: outer, position, size } = frame;
  frame.item = item;
  frame.position = at;
  frame.size = among;
  const result = evaluate(frame);
  frame.item = outer;
  frame.position = position;
  frame.size = size;
  return result;
}

/** Whether a row passes predicates that do not depend on its position. */
export function passesAll(
  frame: Frame,
  table: NodeTable,
  row: Pre,
  predicates: readonly Condition[],
): boolean {
  if (predicates.length === 0) return true;
  const node = new XNode(table, row);
  for (const passes of predicates) {
    if (!withFocus(frame, node, 1, passes)) return false;
  }
  return true;
}
