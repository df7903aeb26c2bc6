/** Conditionals. Each is compiled once for every use, with `branch` compiling what it chooses. */
import { located, XyliteError } from '../../errors/xylite-error.js';
import { sameValue } from '../../xdm/atomic/compare.js';
import { atomizeOptional } from '../../xdm/atomize.js';
import { RowTest } from '../../xdm/node-test.js';
import { XNode } from '../../xdm/node.js';
import { errorName, RaisedError } from '../../xdm/raised-error.js';
import { rowStack } from '../../xdm/row-stack.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import { sequenceOf, type Sequence } from '../../xdm/sequence.js';
import { matchesType } from '../../xdm/type-match.js';
import { asQueryError, isCatchable } from '../guarded.js';
import { freeVariables, has, HAS_EFFECT } from '../plan/dependencies.js';
import type { Expr, If, Switch, TryCatch, Typeswitch } from '../plan/expr.js';
import { pendingUpdates } from '../update/pending-updates.js';
import type { Compiler, Evaluator, Frame } from './compiler.js';

type Branch<Out, Result> = (frame: Frame, out: Out) => Result;

export function compileChoice<Out, Result>(
  expr: If | Switch | Typeswitch,
  compiler: Compiler,
  branch: (expr: Expr) => Branch<Out, Result>,
): Branch<Out, Result> {
  if (expr.kind === 'if') {
    const holds = compiler.condition(expr.condition);
    const whenTrue = branch(expr.whenTrue);
    const whenFalse = branch(expr.whenFalse);
    return (frame, out) => (holds(frame) ? whenTrue(frame, out) : whenFalse(frame, out));
  }
  const choose =
    expr.kind === 'switch' ? compileSwitch(expr, compiler) : compileTypeswitch(expr, compiler);
  const branches = expr.cases.map(({ result }) => branch(result));
  if (expr.kind === 'switch') branches.push(branch(expr.otherwise));
  return (frame, out) => branches[choose(frame)](frame, out);
}

/** Gives the index of the case that applies. */
function compileSwitch(
  { operand, cases, collation, position }: Switch,
  compiler: Compiler,
): (frame: Frame) => number {
  const evaluate = compiler.value(operand);
  const candidates = cases.flatMap(({ values }, index) =>
    values.map((value) => ({ index, value: compiler.value(value) })),
  );
  return (frame) => {
    try {
      const wanted = atomizeOptional(evaluate(frame));
      for (const { index, value } of candidates) {
        const candidate = atomizeOptional(value(frame));
        if (wanted === candidate) return index;
        if (
          wanted !== undefined &&
          candidate !== undefined &&
          sameValue(wanted, candidate, collation)
        )
          return index;
      }
      return cases.length;
    } catch (error) {
      throw located(error, position);
    }
  };
}

function compileTypeswitch(
  { operand, cases }: Typeswitch,
  compiler: Compiler,
): (frame: Frame) => number {
  const evaluate = compiler.value(operand);
  const slots = cases.map(({ variable }) => (variable ? compiler.slotOf(variable) : -1));
  const candidates = cases.flatMap(({ types }, index) =>
    types.map((type) => ({ index, type, nodeTest: rowTestOf(type) })),
  );
  return (frame) => {
    const value = evaluate(frame);
    let chosen = cases.length - 1;
    for (const { index, type, nodeTest } of candidates) {
      if (
        nodeTest && value instanceof XNode
          ? nodeTest.matches(value.table, value.pre)
          : matchesType(value, type)
      ) {
        chosen = index;
        break;
      }
    }
    if (slots[chosen] >= 0) frame.slots[slots[chosen]] = value;
    return chosen;
  };
}

function rowTestOf({ item, max }: SequenceType): RowTest | undefined {
  return item.kind === 'node' && max > 0 ? new RowTest(item.test) : undefined;
}

export function compileTry(expr: TryCatch, compiler: Compiler): Evaluator {
  const plain = compiler.value(expr.body);
  const { dynamic } = compiler;
  // The updates of a body that fails are taken back.
  const body: Evaluator = has(expr.body, HAS_EFFECT)
    ? (frame) => dynamic.get(pendingUpdates).attempt(() => plain(frame))
    : plain;
  const handlers = expr.catches.map(({ tests, variables, body: handler }) => ({
    tests,
    bindings: [...variables]
      .filter(([, variable]) => freeVariables(handler).has(variable))
      .map(([name, variable]) => ({ name, slot: compiler.slotOf(variable) })),
    evaluate: compiler.value(handler),
  }));
  return (frame) => {
    const { item, position, size } = frame;
    const { top } = rowStack;
    try {
      return body(frame);
    } catch (thrown) {
      const error = asQueryError(thrown);
      if (!isCatchable(error)) throw error;
      const { uri, local } = errorName(error);
      const handler = handlers.find(({ tests }) =>
        tests.some((test) => (test.uri ?? uri) === uri && (test.local ?? local) === local),
      );
      if (!handler) throw error;
      frame.item = item;
      frame.position = position;
      frame.size = size;
      rowStack.top = top;
      for (const { name, slot } of handler.bindings) frame.slots[slot] = errorProperty(error, name);
      return handler.evaluate(frame);
    }
  };
}

function errorProperty(error: XyliteError, name: string): Sequence {
  switch (name) {
    case 'code':
      return errorName(error);
    case 'description':
      return error.message;
    case 'value':
      return error instanceof RaisedError ? error.value : undefined;
    case 'module':
      return error.uri;
    case 'line-number':
      return error.line;
    case 'column-number':
      return error.column;
    default:
      return sequenceOf(
        error.calls.map((call) => `${call.name}, called at ${call.line}:${call.column}`),
      );
  }
}
