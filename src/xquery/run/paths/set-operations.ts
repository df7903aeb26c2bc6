/** `union`, `intersect` and `except`. */
import { tick } from '../../../errors/watchdog.js';
import { runsOf } from '../../../xdm/document-order.js';
import { nodesOfRuns, type NodeRows } from '../../../xdm/node-rows.js';
import { rowStack } from '../../../xdm/row-stack.js';
import type { Sequence } from '../../../xdm/sequence.js';
import type { Series } from '../../plan/expr.js';
import type { Compiler, Evaluator } from '../base/compiler.js';
import { isNodeSet, requireNodes } from './steps.js';

export function compileSetOperation(
  { kind, operands, position }: Series,
  compiler: Compiler,
): Evaluator {
  const [first, ...others] = operands.map((operand) => compiler.value(operand));
  const keeps = { left: kind !== 'intersect', right: kind === 'union', both: kind !== 'except' };
  const asSet = (nodes: Sequence): Sequence => {
    if (nodes === undefined || isNodeSet(nodes)) return nodes;
    requireNodes(nodes, 'XPTY0004', kind, position);
    return nodesOfRuns(runsOf(nodes));
  };
  return (frame) => {
    let result = asSet(first(frame));
    for (const other of others) result = merge(result, asSet(other(frame)), keeps);
    return result;
  };
}

function merge(left: Sequence, right: Sequence, keeps: Keeps): Sequence {
  if (right === undefined) return keeps.left ? left : undefined;
  if (left === undefined) return keeps.right ? right : undefined;
  return nodesOfRuns(mergeRuns(runsOf(left), runsOf(right), keeps));
}

/** Which nodes an operator keeps: those only on the left, only on the right, or on both sides. */
interface Keeps {
  readonly left: boolean;
  readonly right: boolean;
  readonly both: boolean;
}

function mergeRuns(
  left: readonly NodeRows[],
  right: readonly NodeRows[],
  keeps: Keeps,
): NodeRows[] {
  const merged: NodeRows[] = [];
  let leftAt = 0;
  let rightAt = 0;
  while (leftAt < left.length || rightAt < right.length) {
    const order =
      (left[leftAt]?.table.order ?? Infinity) - (right[rightAt]?.table.order ?? Infinity);
    if (order === 0) merged.push(mergeRows(left[leftAt], right[rightAt], keeps));
    else if (order < 0 ? keeps.left : keeps.right)
      merged.push(order < 0 ? left[leftAt] : right[rightAt]);
    if (order <= 0) leftAt++;
    if (order >= 0) rightAt++;
  }
  return merged;
}

function mergeRows(left: NodeRows, right: NodeRows, keeps: Keeps): NodeRows {
  const mark = rowStack.top;
  const leftEnd = left.start + left.length;
  const rightEnd = right.start + right.length;
  let leftAt = left.start;
  let rightAt = right.start;
  tick(left.length + right.length);
  while (leftAt < leftEnd && rightAt < rightEnd) {
    const order = left.rows[leftAt] - right.rows[rightAt];
    if (order === 0 ? keeps.both : order < 0 && keeps.left) rowStack.push(left.rows[leftAt]);
    else if (order > 0 && keeps.right) rowStack.push(right.rows[rightAt]);
    if (order <= 0) leftAt++;
    if (order >= 0) rightAt++;
  }
  if (keeps.left) rowStack.pushAll(left.rows, leftAt, leftEnd);
  if (keeps.right) rowStack.pushAll(right.rows, rightAt, rightEnd);
  return rowStack.takeRun(mark, left.table);
}
