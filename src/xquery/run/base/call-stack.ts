/** What shallow and deep calls share: the depth of the stack, tail calls, and an error's trace. */
import { tick } from '../../../errors/watchdog.js';
import { XyliteError, type CallSite } from '../../../errors/xylite-error.js';
import type { Item, Sequence } from '../../../xdm/sequence.js';
import { asQueryError } from '../../context/guarded.js';
import type { Evaluator, Frame } from './compiler.js';

/** A function's body, as a call sees it. */
export interface Callee {
  /** How much of the stack a call takes, in units of about three JavaScript frames. */
  readonly weight: number;
  readonly evaluate: Evaluator;
  /** Evaluates it so that it can be interrupted and replayed. */
  readonly evaluateRecording: Evaluator;
}

export interface Call {
  readonly callee: Callee;
  readonly frame: Frame;
  readonly site: CallSite | undefined;
}

/** Up to this weight, calls are plain JavaScript calls. A worker has room for about 2,000. */
export const SHALLOW = 600;
export const MOST_CALLS_REPORTED = 32;
/** Tail calls use no memory, so this is what ends an endless run of them. */
const MAX_TAIL_CALLS = 10_000_000;

/** What an evaluator in tail position returns instead of making a call. */
export const TAIL_CALL: readonly Item[] = [];

export const stack: { depth: number; pending: Call | undefined } = { depth: 0, pending: undefined };

export function tailCall(callee: Callee, frame: Frame, site: CallSite): Sequence {
  stack.pending = { callee, frame, site };
  return TAIL_CALL;
}

/** The call that `TAIL_CALL` stands for. `before` counts those that it follows. */
export function takeTailCall(before: number): Call {
  const call = stack.pending as Call;
  stack.pending = undefined;
  tick();
  if (before < MAX_TAIL_CALLS) return call;
  throw new XyliteError(
    'XPDY0130',
    `The recursion seems endless: it went past ${MAX_TAIL_CALLS} tail calls.`,
  );
}

/** Records on an error that it has passed through a call. */
export function leaving(thrown: unknown, site: CallSite | undefined): unknown {
  const error = asQueryError(thrown);
  if (!site || !(error instanceof XyliteError)) return error;
  error.locate(site);
  if (error.calls.length < MOST_CALLS_REPORTED) error.calls.push(site);
  return error;
}
