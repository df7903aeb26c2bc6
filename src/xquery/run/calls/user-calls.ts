import { tick } from '../../../errors/watchdog.js';
import type { CallSite } from '../../../errors/xylite-error.js';
import type { Sequence } from '../../../xdm/sequence.js';
import { argumentRole, coerced, integerLiteral } from '../../plan/build.js';
import { bodyToRun } from '../../plan/declarations.js';
import type { Expr, InlinedCall, UserCall } from '../../plan/expr.js';
import { showName } from '../../plan/show-name.js';
import { leaving, tailCall } from '../base/call-stack.js';
import {
  Frame,
  newSlots,
  type Compiler,
  type Evaluator,
  type Producer,
  type Sink,
  type Writer,
} from '../base/compiler.js';
import type { Routine } from '../base/routine.js';

function siteOf({ callee, position }: UserCall | InlinedCall): CallSite {
  return { name: `${showName(callee.name)}#${callee.parameters.length}`, ...position };
}

/** Settles a variable, and the `$n - 1` of most recursions, without calling a closure. */
class Argument {
  readonly #slot: number = -1;
  readonly #offset: number = 0;
  readonly #evaluate: Evaluator;

  constructor(expr: Expr, compiler: Compiler) {
    this.#evaluate = compiler.value(expr);
    if (expr.kind === 'variable') this.#slot = compiler.slotOf(expr.variable);
    if (expr.kind !== 'arithmetic' || expr.first.kind !== 'variable') return;
    const [{ operator, operand }] = expr.operations;
    const amount = expr.operations.length === 1 ? integerLiteral(operand) : undefined;
    if (!amount || (operator !== '+' && operator !== '-')) return;
    this.#slot = compiler.slotOf(expr.first.variable);
    this.#offset = operator === '+' ? amount : -amount;
  }

  get(frame: Frame): Sequence {
    if (this.#slot >= 0) {
      const value = frame.slots[this.#slot];
      if (this.#offset === 0) return value;
      if (typeof value === 'number' && Number.isSafeInteger(value + this.#offset))
        return value + this.#offset;
    }
    return this.#evaluate(frame);
  }
}

/** The arguments of one call. It is a class, so that V8 can inline `enter` into the call. */
class Entry {
  readonly #args: readonly Argument[];

  constructor(
    { callee, args }: UserCall,
    private readonly routine: Routine,
    compiler: Compiler,
  ) {
    this.#args = args.map((arg, index) => {
      const { type } = callee.parameters[index];
      return new Argument(coerced('convert', arg, type, argumentRole(callee, index)), compiler);
    });
  }

  /** Evaluates the arguments into a frame for the callee. */
  enter(caller: Frame): Frame {
    const args = this.#args;
    const { length } = args;
    const first = length > 0 ? args[0].get(caller) : undefined;
    const second = length > 1 ? args[1].get(caller) : undefined;
    const slots = newSlots(this.routine.slotCount, first, second);
    for (let index = 2; index < length; index++) slots[index] = args[index].get(caller);
    tick();
    return new Frame(slots);
  }
}

export function compileUserCall(
  expr: UserCall,
  compiler: Compiler,
  inTailPosition: boolean,
): Evaluator {
  const routine = compiler.runtime.routineOf(expr.callee);
  const entry = new Entry(expr, routine, compiler);
  const site = siteOf(expr);
  if (inTailPosition) return (frame) => tailCall(routine, entry.enter(frame), site);
  return (frame) => routine.run(entry.enter(frame), site);
}

/** Lets the callee write into the caller's tree, so that a recursive rewrite copies nothing. */
export function writeUserCall(expr: UserCall, compiler: Compiler): Writer | undefined {
  if (endsInCall(bodyToRun(expr.callee))) return undefined;
  const routine = compiler.runtime.routineOf(expr.callee);
  const entry = new Entry(expr, routine, compiler);
  const site = siteOf(expr);
  return (frame, tree) => routine.write(entry.enter(frame), tree, site);
}

/** Lets the caller stop the callee once it has the items that it wants. */
export function produceUserCall(expr: UserCall | InlinedCall, compiler: Compiler): Producer {
  const site = siteOf(expr);
  if (expr.kind === 'inlined-call') return tracing(compiler.producer(expr.operand), site);
  const routine = compiler.runtime.routineOf(expr.callee);
  const entry = new Entry(expr, routine, compiler);
  const produce = tracing((frame, sink) => routine.produce(frame, sink), site);
  return (frame, sink) => produce(entry.enter(frame), sink);
}

/** An error that the sink raises is the caller's, although the callee is still under way. */
function tracing(produce: Producer, site: CallSite): Producer {
  return (frame, sink) => {
    const state = { isInSink: false };
    const watchedSink: Sink = (item) => {
      state.isInSink = true;
      const hasEnough = sink(item);
      state.isInSink = false;
      return hasEnough;
    };
    try {
      return produce(frame, watchedSink);
    } catch (error) {
      throw state.isInSink ? error : leaving(error, site);
    }
  };
}

/** Whether it may make a tail call, which only an evaluator keeps off the stack. */
function endsInCall(expr: Expr): boolean {
  switch (expr.kind) {
    case 'user-call':
      return !isLoop(bodyToRun(expr.callee));
    case 'dynamic-call':
      return true;
    case 'if':
      return endsInCall(expr.whenTrue) || endsInCall(expr.whenFalse);
    case 'switch':
      return endsInCall(expr.otherwise) || expr.cases.some(({ result }) => endsInCall(result));
    case 'typeswitch':
      return expr.cases.some(({ result }) => endsInCall(result));
    case 'flwor':
      return !isLoop(expr) && endsInCall(expr.result);
    default:
      return false;
  }
}

/** A body that is a loop ends any chain of tail calls. */
function isLoop(expr: Expr): boolean {
  return (
    expr.kind === 'simple-map' ||
    (expr.kind === 'flwor' && expr.clauses.some(({ kind }) => kind === 'for'))
  );
}

export function compileInlinedCall<Out, Result>(
  expr: InlinedCall,
  body: (frame: Frame, out: Out) => Result,
): (frame: Frame, out: Out) => Result {
  const site = siteOf(expr);
  return (frame, out) => {
    try {
      return body(frame, out);
    } catch (error) {
      throw leaving(error, site);
    }
  };
}
