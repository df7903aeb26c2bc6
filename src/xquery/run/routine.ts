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
}

/** What an evaluator in tail position returns instead of making a call. */
export const TAIL_CALL: readonly Item[] = [];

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
export function finishTailCalls(): Sequence {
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
