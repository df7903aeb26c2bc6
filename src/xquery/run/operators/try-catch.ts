import type { XyliteError } from '../../../errors/xylite-error.js';
import { errorName, RaisedError } from '../../../xdm/raised-error.js';
import { rowStack } from '../../../xdm/row-stack.js';
import { sequenceOf, type Sequence } from '../../../xdm/sequence.js';
import { isCatchable } from '../../context/guarded.js';
import { freeVariables, has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Expr, TryCatch } from '../../plan/expr.js';
import { pendingUpdates } from '../../update/pending-updates.js';
import type { Compiler, Evaluator, Frame } from '../base/compiler.js';

/** `branch` compiles a handler, which may be in tail position. */
export function compileTry(
  expr: TryCatch,
  compiler: Compiler,
  branch: (handler: Expr) => Evaluator,
): Evaluator {
  const body = compiler.once(compileAttempt(expr.body, compiler), true);
  const handlers = expr.catches.map(({ tests, variables, body: handler }) => ({
    tests,
    bindings: [...variables]
      .filter(([, variable]) => freeVariables(handler).has(variable))
      .map(([name, variable]) => ({ name, slot: compiler.slotOf(variable) })),
    evaluate: branch(handler),
  }));
  let hasCaught = false;
  return (frame) => {
    const { item, position, size } = frame;
    const { top } = rowStack;
    try {
      return hasCaught ? withoutStackTraces(body, frame) : body(frame);
    } catch (error) {
      if (!isCatchable(error)) throw error;
      const { uri, local } = errorName(error);
      const handler = handlers.find(({ tests }) =>
        tests.some((test) => (test.uri ?? uri) === uri && (test.local ?? local) === local),
      );
      if (!handler) throw error;
      hasCaught = true;
      frame.item = item;
      frame.position = position;
      frame.size = size;
      rowStack.top = top;
      for (const { name, slot } of handler.bindings) frame.slots[slot] = errorProperty(error, name);
      return handler.evaluate(frame);
    }
  };
}

/** The updates of a body that fails are taken back. */
function compileAttempt(body: Expr, compiler: Compiler): Evaluator {
  const evaluate = compiler.value(body);
  if (!has(body, HAS_EFFECT)) return evaluate;
  const { dynamic } = compiler;
  const mark = compiler.once(() => dynamic.get(pendingUpdates).mark());
  return (frame) => dynamic.get(pendingUpdates).attempt(mark(frame), () => evaluate(frame));
}

/** Recording the JavaScript stack is most of what an error costs, and a query never sees it. */
function withoutStackTraces(evaluate: Evaluator, frame: Frame): Sequence {
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  if (typeof limit !== 'number') return evaluate(frame);
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return evaluate(frame);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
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
