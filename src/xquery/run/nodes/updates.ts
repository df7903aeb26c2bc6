import { tick } from '../../../errors/watchdog.js';
import { located, XyliteError } from '../../../errors/xylite-error.js';
import { applyEdits } from '../../../table/apply-edits.js';
import { describeValue } from '../../../xdm/atomize.js';
import { XNode } from '../../../xdm/node.js';
import { sequenceOf, toArray, type Sequence } from '../../../xdm/sequence.js';
import type { DynamicContext } from '../../context/dynamic-context.js';
import type { CopyModify, TransformWith, Update } from '../../plan/expr.js';
import { copyNode } from '../../update/copy-node.js';
import {
  deleteNodes,
  insertNodes,
  renameNode,
  replaceNode,
  replaceValue,
} from '../../update/operations.js';
import { pendingUpdates, PendingUpdates } from '../../update/pending-updates.js';
import type { InsertPlace, Origin } from '../../update/primitives.js';
import type { Compiler, Evaluator, Frame } from '../base/compiler.js';
import { constructedName } from './node-names.js';

export function compileUpdate(
  expr: Update | CopyModify | TransformWith,
  compiler: Compiler,
): Evaluator {
  switch (expr.kind) {
    case 'update':
      return compileBasicUpdate(expr, compiler);
    case 'copy-modify':
      return compileCopyModify(expr, compiler);
    case 'transform-with':
      return compileTransformWith(expr, compiler);
  }
}

function compileBasicUpdate(expr: Update, compiler: Compiler): Evaluator {
  const { dynamic } = compiler;
  const source = expr.source && compiler.value(expr.source);
  const target = compiler.value(expr.target);
  const operation = operationOf(expr);
  return (frame) => {
    const sourceValue = source?.(frame);
    const targetValue = target(frame);
    try {
      operation(dynamic.get(pendingUpdates), sourceValue, targetValue);
    } catch (error) {
      throw located(error, expr.position);
    }
    return undefined;
  };
}

function operationOf(
  expr: Update,
): (pending: PendingUpdates, source: Sequence, target: Sequence) => void {
  const { preserveNamespaces, inheritNamespaces } = expr.static;
  const origin: Origin = { preserveNamespaces, inheritNamespaces, position: expr.position };
  switch (expr.operation) {
    case 'delete':
      return (pending, _source, target) => deleteNodes(pending, origin, target);
    case 'replace':
      return (pending, source, target) => replaceNode(pending, origin, source, target);
    case 'replace-value':
      return (pending, source, target) => replaceValue(pending, origin, source, target);
    case 'rename':
      return (pending, source, target) =>
        renameNode(pending, origin, (kind) => constructedName(source, kind, expr.static), target);
    default: {
      const place = expr.operation.slice('insert '.length) as InsertPlace;
      return (pending, source, target) => insertNodes(pending, origin, source, place, target);
    }
  }
}

function compileCopyModify(expr: CopyModify, compiler: Compiler): Evaluator {
  const { dynamic } = compiler;
  const bindings = expr.copies.map(({ variable, source }) => ({
    source: compiler.value(source),
    slot: compiler.slotOf(variable),
  }));
  const modify = compiler.value(expr.modify);
  const result = compiler.value(expr.result);
  return (frame) => {
    const copies = bindings.map(({ source, slot }) => {
      const copy = copyOf(source(frame), expr);
      frame.slots[slot] = copy;
      return copy;
    });
    modifyCopies(dynamic, copies, modify, frame);
    return result(frame);
  };
}

/** As in BaseX, the source may be any number of nodes, unless its extensions are off. */
function compileTransformWith(expr: TransformWith, compiler: Compiler): Evaluator {
  const { dynamic } = compiler;
  const source = compiler.value(expr.source);
  const modify = compiler.value(expr.modify);
  return (frame) => {
    const value = source(frame);
    const nodes = expr.static.strict ? [value] : toArray(value);
    const { item, position, size } = frame;
    const copies = nodes.map((node, index) => {
      tick();
      const copy = copyOf(node, expr);
      frame.item = copy;
      frame.position = index + 1;
      frame.size = nodes.length;
      modifyCopies(dynamic, [copy], modify, frame);
      return copy;
    });
    frame.item = item;
    frame.position = position;
    frame.size = size;
    return sequenceOf(copies);
  };
}

function copyOf(value: Sequence, expr: CopyModify | TransformWith): XNode {
  if (value instanceof XNode) return copyNode(value, expr.static.preserveNamespaces);
  throw new XyliteError(
    'XUTY0013',
    `Expected one node to copy, but got ${describeValue(value)}.`,
    expr.position,
  );
}

function modifyCopies(
  dynamic: DynamicContext,
  copies: readonly XNode[],
  modify: Evaluator,
  frame: Frame,
): void {
  const outer = dynamic.get(pendingUpdates);
  const pending = new PendingUpdates(copies.map((copy) => copy.table));
  dynamic.set(pendingUpdates, pending);
  try {
    modify(frame);
  } finally {
    dynamic.set(pendingUpdates, outer);
  }
  for (const [table, edit] of pending.finish().edits) applyEdits(table, [edit]);
}
