/** Compiled function bodies, and the loops that keep tail calls and deep calls off the stack. */
import { tick } from '../../../errors/watchdog.js';
import { XyliteError, type CallSite } from '../../../errors/xylite-error.js';
import type { Item, Sequence } from '../../../xdm/sequence.js';
import { asQueryError } from '../../context/guarded.js';
import type { Variable } from '../../plan/declarations.js';
import type { Expr } from '../../plan/expr.js';
import type { TreeWriter } from '../../trees/tree-writer.js';
import type { Compiler, Evaluator, Frame, Writer } from './compiler.js';

/** Calls below this depth use the JavaScript stack, which is several times as fast. */
const STACK_DEPTH = 128;
// Neither deep calls nor tail calls use the stack, so these are what ends an endless recursion.
const MAX_DEPTH = 250_000;
const MAX_TAIL_CALLS = 10_000_000;
const MOST_CALLS_REPORTED = 32;

/** Passed as arguments, it takes 32 kB of stack. */
const PADDING = new Array<number>(4096).fill(0);
const takeArguments: (...padding: number[]) => void = () => undefined;

/** What an evaluator in tail position returns instead of making a call. */
const TAIL_CALL: readonly Item[] = [];

interface PendingCall {
  readonly routine: Routine;
  readonly frame: Frame;
  readonly site: CallSite;
}

/** A computation that yields each call that it needs, and is resumed with the result. */
export type Suspended = Generator<PendingCall, Sequence, Sequence>;
export type DeepEvaluator = (frame: Frame) => Suspended;

const state: { depth: number; pending: PendingCall | undefined } = { depth: 0, pending: undefined };

/** A function's body. Each form of it is compiled when first needed, which also unties recursion. */
export class Routine {
  evaluate: Evaluator;
  suspend: DeepEvaluator;
  slotCount: number;
  #write: Writer;

  /** `variables` get the first slots, in order. */
  constructor(body: Expr, variables: readonly Variable[], compiler: Compiler) {
    for (const variable of variables) compiler.slotOf(variable);
    this.slotCount = compiler.slotCount;
    const compiled = <Form>(form: Form): Form => {
      this.slotCount = compiler.slotCount;
      return form;
    };
    this.evaluate = (frame) => {
      this.evaluate = compiled(compiler.tail(body));
      return this.evaluate(frame);
    };
    this.suspend = (frame) => {
      this.suspend = compiled(compiler.deep(body));
      return this.suspend(frame);
    };
    this.#write = (frame, tree) => {
      this.#write = compiled(compiler.writer(body));
      this.#write(frame, tree);
    };
  }

  /** Evaluates the body, and the tail calls that it ends in. */
  run(frame: Frame): Sequence {
    if (state.depth >= STACK_DEPTH) return runDeep(this.suspend(frame));
    state.depth++;
    try {
      const result = this.evaluate(frame);
      return result === TAIL_CALL ? finishTailCalls() : result;
    } finally {
      state.depth--;
    }
  }

  /** Writes the result as the content of a node under construction. */
  write(frame: Frame, tree: TreeWriter): void {
    if (state.depth >= STACK_DEPTH) {
      tree.content(this.run(frame));
      return;
    }
    state.depth++;
    try {
      this.#write(frame, tree);
    } finally {
      state.depth--;
    }
  }
}

export function tailCall(routine: Routine, frame: Frame, site: CallSite): Sequence {
  state.pending = { routine, frame, site };
  return TAIL_CALL;
}

/** The call that an evaluator in tail position has left to be made, if it has. */
export function pendingCallOf(result: Sequence): PendingCall | undefined {
  if (result !== TAIL_CALL) return undefined;
  const { pending } = state;
  state.pending = undefined;
  return pending;
}

function finishTailCalls(): Sequence {
  let result: Sequence = TAIL_CALL;
  for (let calls = 0; result === TAIL_CALL; calls++) {
    const { routine, frame, site } = pendingCallOf(result) as PendingCall;
    try {
      checkTailCalls(calls);
      result = routine.evaluate(frame);
    } catch (error) {
      throw leaving(error, site);
    }
  }
  return result;
}

function checkTailCalls(calls: number): void {
  tick();
  if (calls < MAX_TAIL_CALLS) return;
  throw new XyliteError(
    'XPDY0130',
    `The recursion seems endless: it went past ${MAX_TAIL_CALLS} tail calls.`,
  );
}

/** Runs a body, and all that it calls, on a stack of its own. */
function runDeep(first: Suspended): Sequence {
  // A call in a predicate or a `try` comes here again. Such a recursion must overflow while there is
  // room: V8 ends the process if a built-in has to compile a regular expression on a full stack.
  takeArguments(...PADDING);
  const calls: { body: Suspended; site?: CallSite; tailCalls: number }[] = [
    { body: first, tailCalls: 0 },
  ];
  let result: Sequence;
  try {
    while (calls.length > 0) {
      const { body, tailCalls } = calls[calls.length - 1];
      const step = body.next(result);
      if (step.done) calls.pop();
      const call = step.done ? pendingCallOf(step.value) : step.value;
      result = call ? undefined : (step.value as Sequence);
      if (!call) continue;
      checkTailCalls(tailCalls);
      calls.push({
        body: call.routine.suspend(call.frame),
        site: call.site,
        tailCalls: step.done ? tailCalls + 1 : 0,
      });
      if (calls.length > MAX_DEPTH)
        throw new XyliteError(
          'XPDY0130',
          `The recursion is too deep: it went past ${MAX_DEPTH} calls.`,
        );
    }
    return result;
  } catch (thrown) {
    const innermost = calls.slice(-MOST_CALLS_REPORTED);
    throw innermost.reduceRight((error, { site }) => (site ? leaving(error, site) : error), thrown);
  }
}

/** Records on an error that it has passed through a call. */
export function leaving(thrown: unknown, site: CallSite): unknown {
  const error = asQueryError(thrown);
  if (!(error instanceof XyliteError)) return error;
  error.locate(site);
  if (error.calls.length < MOST_CALLS_REPORTED) error.calls.push(site);
  return error;
}
