/** Paths such as `$person/address/@zip`: the commonest expression, so it gets a loop of its own. */
import { tick } from '../../errors/watchdog.js';
import { rowsAtPath } from '../../indexes/path-index.js';
import { popRows } from '../../indexes/selection.js';
import { keepsIndex } from '../../indexes/settings.js';
import type { NodeTable } from '../../table/node-table.js';
import { nodesAt, type NodeRows } from '../../xdm/node-rows.js';
import { XNode } from '../../xdm/node.js';
import { rowStack } from '../../xdm/row-stack.js';
import type { Step } from '../plan/expr.js';
import type { Compiler, Condition, Evaluator } from './compiler.js';
import { Operand } from './operand.js';
import { PathLink } from './path-link.js';
import { pushWithin } from './staircase.js';
import { contextRuns, mapRuns } from './steps.js';

/** Fewer rows are walked in about the time of a lookup in the path index. */
const LEAST_INDEXED_ROWS = 256;

/** The longest plain path that ends in `expr`, and its first step. */
function plainPathTo(expr: Step): { path: PathLink; first: Step } | undefined {
  let first = expr;
  let path = PathLink.of(expr, undefined);
  if (!path) return undefined;
  for (let link = PathLink.of(expr.input, path); link; link = PathLink.of(first.input, link)) {
    path = link;
    first = first.input as Step;
  }
  return { path, first };
}

export function compilePlainPath(expr: Step, compiler: Compiler): Evaluator | undefined {
  const plain = plainPathTo(expr);
  if (!plain) return undefined;
  const { path, first } = plain;
  const { key } = path;
  const input = new Operand(first.input, compiler);

  const indexedRows = (table: NodeTable): Int32Array | undefined => {
    if (key === undefined || table.length < LEAST_INDEXED_ROWS || !keepsIndex(table))
      return undefined;
    compiler.runtime.noteIndex('path index');
    return rowsAtPath(table, key, () => {
      const mark = rowStack.top;
      for (let root = 0; root < table.length; root = table.end(root)) path.push(table, root, false);
      return popRows(mark);
    });
  };

  const pushFromAll = (contexts: NodeRows): void => {
    const { table, rows, start, length } = contexts;
    const mark = rowStack.top;
    tick(length);
    const indexed = areMostRoots(contexts) ? indexedRows(table) : undefined;
    if (indexed) pushWithin(indexed, table, rows.subarray(start, start + length));
    else
      for (let index = start; index < start + length; index++) path.push(table, rows[index], false);
    rowStack.orderFrom(mark);
  };

  return (frame) => {
    const contexts = input.get(frame);
    if (!(contexts instanceof XNode)) return mapRuns(contexts, first, pushFromAll);
    const { table, pre } = contexts;
    const indexed = pre === 0 && table.size[0] === table.length ? indexedRows(table) : undefined;
    if (indexed) return nodesAt(table, indexed);
    const mark = rowStack.top;
    path.push(table, pre, false);
    return rowStack.take(mark, table);
  };
}

/** Whether the contexts are all roots, and their trees at least half of the table. */
function areMostRoots({ table, rows, start, length }: NodeRows): boolean {
  let covered = 0;
  for (let index = start; index < start + length; index++) {
    if (table.parentDistance[rows[index]] !== 0) return false;
    covered += table.size[rows[index]];
  }
  return covered * 2 >= table.length;
}

/** Whether a plain path leads anywhere. */
export function compilePlainPathExists(expr: Step, compiler: Compiler): Condition | undefined {
  const plain = plainPathTo(expr);
  if (!plain) return undefined;
  const { path, first } = plain;
  const input = new Operand(first.input, compiler);
  const leadsAnywhere = ({ table, rows, start, length }: NodeRows): boolean => {
    tick(length);
    return rows.subarray(start, start + length).some((pre) => path.push(table, pre, true));
  };
  return (frame) => {
    const contexts = input.get(frame);
    if (contexts === undefined) return false;
    const mark = rowStack.top;
    const found =
      contexts instanceof XNode
        ? path.push(contexts.table, contexts.pre, true)
        : contextRuns(contexts, first).some(leadsAnywhere);
    rowStack.top = mark;
    return found;
  };
}
