/** The root, `/` with an expression that is no axis step, and `!`. */
import { tick } from '../../../errors/watchdog.js';
import { XyliteError } from '../../../errors/xylite-error.js';
import { DOCUMENT } from '../../../table/kinds.js';
import { inDocumentOrder, runsOf } from '../../../xdm/document-order.js';
import { NodeRows, nodesOfRuns } from '../../../xdm/node-rows.js';
import { XNode } from '../../../xdm/node.js';
import { rowStack } from '../../../xdm/row-stack.js';
import {
  appendItems,
  isMany,
  itemAt,
  lengthOf,
  sequenceOf,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import { has, USES_SIZE } from '../../plan/dependencies.js';
import type { Mapping, Root } from '../../plan/expr.js';
import { isOrdered, typeOf } from '../../plan/static-type.js';
import type { Compiler, Evaluator, Frame, Producer, Writer } from '../base/compiler.js';
import { produceItems, produceValue } from '../base/producers.js';
import { withFocus } from './predicates.js';
import { requireNodes } from './steps.js';

export function compileRoot({ input, position }: Root, compiler: Compiler): Evaluator {
  const evaluate = compiler.value(input);
  const requireDocument = (kind: number): void => {
    if (kind === DOCUMENT) return;
    const message =
      'A path that starts with / needs a node in a document, and this tree has no document node.';
    throw new XyliteError('XPDY0050', message, position);
  };
  return (frame) => {
    const nodes = evaluate(frame);
    if (nodes instanceof XNode) {
      const root = nodes.root();
      requireDocument(root.kind);
      return root;
    }
    requireNodes(nodes, 'XPTY0020', 'A path that starts with /', position);
    const mark = rowStack.top;
    const roots = runsOf(nodes).map(({ table, rows, start, length }) => {
      for (let index = start; index < start + length; index++) {
        const root = table.root(rows[index]);
        requireDocument(table.kind[root]);
        rowStack.push(root);
      }
      rowStack.orderFrom(mark);
      return rowStack.takeRun(mark, table);
    });
    return nodesOfRuns(roots);
  };
}

/** Calls `visit` with each item of `input` in focus. */
function forEachInFocus<Out>(
  frame: Frame,
  input: Sequence,
  visit: (frame: Frame, out: Out) => void,
  out: Out,
): void {
  const { item, position, size } = frame;
  const rows = input instanceof NodeRows ? input : undefined;
  const length = rows ? rows.length : lengthOf(input);
  frame.size = length;
  for (let index = 0; index < length; index++) {
    tick();
    frame.item = rows ? rows.at(index) : itemAt(input, index);
    frame.position = index + 1;
    visit(frame, out);
  }
  frame.item = item;
  frame.position = position;
  frame.size = size;
}

export function compileMapping(expr: Mapping, compiler: Compiler): Evaluator {
  const input = compiler.value(expr.input);
  const each = compiler.value(expr.each);
  const collect = (frame: Frame, items: Item[]): void => appendItems(items, each(frame));
  const isPath = expr.kind === 'path';
  const mayNeedOrder = isPath && typeOf(expr.each).item.kind !== 'atomic';
  const keepsOrder = !mayNeedOrder || isOrdered(expr.each);
  return (frame) => {
    const contexts = input(frame);
    if (contexts === undefined) return undefined;
    if (isPath) requireNodes(contexts, 'XPTY0019', 'The left side of /', expr.position);
    if (keepsOrder && !isMany(contexts)) return withFocus(frame, contexts, 1, each);
    const items: Item[] = [];
    forEachInFocus(frame, contexts, collect, items);
    if (!mayNeedOrder) return sequenceOf(items);
    if (items.every((item) => item instanceof XNode)) return inDocumentOrder(items);
    if (expr.continued || !items.some((item) => item instanceof XNode)) return sequenceOf(items);
    throw new XyliteError(
      'XPTY0018',
      'The last step of a path gives both nodes and other items.',
      expr.position,
    );
  };
}

/** Unless the caller `mayStop`, the input is computed whole, which is quicker for a path. */
export function produceSimpleMap(
  expr: Mapping,
  compiler: Compiler,
  mayStop: boolean,
): Producer | undefined {
  if (has(expr.each, USES_SIZE)) return undefined;
  const produce = mayStop ? compiler.producer(expr.input) : produceValue(expr.input, compiler);
  const each = compiler.value(expr.each);
  return (frame, sink) => {
    let seen = 0;
    return produce(frame, (item) => produceItems(withFocus(frame, item, ++seen, each), sink));
  };
}

/** Adds the result to a list. `shorten` sees the list after each item of the input. */
export function appendSimpleMap(
  expr: Mapping,
  compiler: Compiler,
  shorten: (items: Item[]) => void,
): (frame: Frame, items: Item[]) => void {
  const input = compiler.value(expr.input);
  const each = compiler.value(expr.each);
  const collect = (frame: Frame, items: Item[]): void => {
    appendItems(items, each(frame));
    shorten(items);
  };
  return (frame, items) => forEachInFocus(frame, input(frame), collect, items);
}

export function writeSimpleMap(expr: Mapping, compiler: Compiler): Writer {
  const input = compiler.value(expr.input);
  const write = compiler.writer(expr.each);
  return (frame, tree) => forEachInFocus(frame, input(frame), write, tree);
}
