/** Compiled function bodies, and the trampoline that keeps tail calls off the stack. */
import { tick } from '../../errors/watchdog.js';
import { XyliteError, type CallSite } from '../../errors/xylite-error.js';
import type { Item, Sequence } from '../../xdm/sequence.js';
import { asQueryError } from '../guarded.js';
import type { Variable } from '../plan/declarations.js';
import type { Expr } from '../plan/expr.js';
import type { Compiler, Evaluator, Frame, Writer } from './compiler.js';

/** Endless recursion in tail position uses no stack, so this is what ends it. */
export const MAX_TAIL_CALLS = 20_000_000;
const MOST_CALLS_REPORTED = 32;

/** A function's body. It is compiled when first called, which also unties recursion. */
export class Routine {
  evaluate: Evaluator;
  write: Writer;
  slotCount: number;
  /** How many calls of it are under way. */
  depth = 0;

  /** `variables` get the first slots, in order. */
  constructor(body: Expr, variables: readonly Variable[], compiler: Compiler) {
    for (const variable of variables) compiler.slotOf(variable);
    this.slotCount = compiler.slotCount;
    this.evaluate = (frame) => {
      this.evaluate = compiler.tail(body);
      this.slotCount = compiler.slotCount;
      return this.evaluate(frame);
    };
    this.write = (frame, tree) => {
      this.write = compiler.writer(body);
      this.slotCount = compiler.slotCount;
      this.write(frame, tree);
    };
  }

  /** Evaluates the body, and the tail calls that it ends in. */
  run(frame: Frame): Sequence {
    try {
      probeStack(++this.depth);
      const result = this.evaluate(frame);
      return result === TAIL_CALL ? finishTailCalls() : result;
    } finally {
      this.depth--;
    }
  }
}

const DEPTH_BEFORE_PROBES = 64;
const CALLS_BETWEEN_PROBES = 8;
/** Passed as arguments, it takes 32 kB of stack. */
const PADDING = new Array<number>(4096).fill(0);
const takeArguments: (...padding: number[]) => void = () => undefined;

/**
 * Makes a deep recursion overflow here, while there is still room: V8 ends the process if a
 * built-in has to compile a regular expression on a full stack.
 */
export function probeStack(depth: number): void {
  if (depth > DEPTH_BEFORE_PROBES && depth % CALLS_BETWEEN_PROBES === 0) takeArguments(...PADDING);
}

/** What an evaluator in tail position returns instead of making a call. */
const TAIL_CALL: readonly Item[] = [];

interface PendingCall {
  readonly routine: Routine;
  readonly frame: Frame;
  readonly site: CallSite;
}

let pending: PendingCall | undefined;

export function tailCall(routine: Routine, frame: Frame, site: CallSite): Sequence {
  pending = { routine, frame, site };
  return TAIL_CALL;
}

/** Makes the pending tail call, and those that it leads to. */
function finishTailCalls(): Sequence {
  for (let calls = 0; calls < MAX_TAIL_CALLS; calls++) {
    const { routine, frame, site } = pending as PendingCall;
    pending = undefined;
    try {
      tick();
      const result = routine.evaluate(frame);
      if (result !== TAIL_CALL) return result;
    } catch (error) {
      throw leaving(error, site);
    }
  }
  const site = pending?.site;
  pending = undefined;
  const message = `The recursion seems endless: it went past ${MAX_TAIL_CALLS} tail calls.`;
  throw new XyliteError('XPDY0130', message, site);
}

/** Records on an error that it has passed through a call. */
export function leaving(thrown: unknown, site: CallSite): unknown {
  const error = asQueryError(thrown);
  if (!(error instanceof XyliteError)) return error;
  error.locate(site);
  if (error.calls.length < MOST_CALLS_REPORTED) error.calls.push(site);
  return error;
}
