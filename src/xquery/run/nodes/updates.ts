import { tick } from '../../../errors/watchdog.js';
import { located, XyliteError } from '../../../errors/xylite-error.js';
import { applyEdits } from '../../../table/apply-edits.js';
import { describeValue } from '../../../xdm/atomize.js';
import { XNode } from '../../../xdm/node.js';
import { sequenceOf, toArray, type Sequence } from '../../../xdm/sequence.js';
import type { DynamicContext } from '../../context/dynamic-context.js';
import type { CopyModify, Expr, TransformWith, Update } from '../../plan/expr.js';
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
import type { Surroundings } from '../base/activation.js';
import type { Compiler, Evaluator, Frame } from '../base/compiler.js';
import { within } from '../base/deep-calls.js';
import { constructedName } from './node-names.js';

export function compileUpdate(
  expr: Update | CopyModify | TransformWith,
  compiler: Compiler,
): Evaluator {
  switch (expr.kind) {
    case 'update':
      return compileBasicUpdate(expr, compiler);
    case 'copy-modify':
      return compileCopyModify(expr, compiler, compiler.value(expr.result));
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

export function compileCopyModify(
  expr: CopyModify,
  compiler: Compiler,
  result: Evaluator,
): Evaluator {
  const slots = expr.copies.map(({ variable }) => compiler.slotOf(variable));
  const makers = expr.copies.map(({ source }) => {
    const evaluate = compiler.value(source);
    return compiler.once((frame) => copyOf(evaluate(frame), expr));
  });
  const modify = compileModify(expr.modify, compiler, (frame) =>
    slots.map((slot) => frame.slots[slot] as XNode),
  );
  const modifiedCopies = compiler.once((frame) => {
    const copies = makers.map((copy, index) => (frame.slots[slots[index]] = copy(frame)));
    modify(frame);
    return copies;
  });
  return (frame) => {
    modifiedCopies(frame).forEach((copy, index) => (frame.slots[slots[index]] = copy));
    return result(frame);
  };
}

/** As in BaseX, the source may be any number of nodes, unless its extensions are off. */
function compileTransformWith(expr: TransformWith, compiler: Compiler): Evaluator {
  const source = compiler.value(expr.source);
  const modify = compileModify(expr.modify, compiler, (frame) => [frame.item as XNode]);
  const copyOfItem = compiler.once((frame) => copyOf(frame.item, expr));
  const modifiedCopy = compiler.once((frame) => {
    const copy = (frame.item = copyOfItem(frame));
    modify(frame);
    return copy;
  });
  return (frame) => {
    const value = source(frame);
    const nodes = expr.static.strict ? [value] : toArray(value);
    const { item, position, size } = frame;
    const copies = nodes.map((node, index) => {
      tick();
      frame.item = node;
      frame.position = index + 1;
      frame.size = nodes.length;
      return modifiedCopy(frame);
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

/** Collects the updates of a modify clause in a list of its own, and applies them. */
function compileModify(
  clause: Expr,
  compiler: Compiler,
  copiesIn: (frame: Frame) => readonly XNode[],
): (frame: Frame) => void {
  const modify = compiler.value(clause);
  const newList = compiler.once(
    (frame) => new PendingUpdates(copiesIn(frame).map(({ table }) => table)),
  );
  return (frame) => {
    const pending = newList(frame);
    within(collectingIn(pending, compiler.dynamic), () => modify(frame));
    for (const [table, edit] of pending.finish().edits) applyEdits(table, [edit]);
  };
}

function collectingIn(pending: PendingUpdates, dynamic: DynamicContext): Surroundings {
  return (job) => {
    const outer = dynamic.get(pendingUpdates);
    dynamic.set(pendingUpdates, pending);
    try {
      return job();
    } finally {
      dynamic.set(pendingUpdates, outer);
    }
  };
}
