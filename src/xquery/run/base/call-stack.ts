/** What shallow and deep calls share: the depth of the stack, tail calls, and an error's trace. */
import { tick } from '../../../errors/watchdog.js';
import { XyliteError, type CallSite } from '../../../errors/xylite-error.js';
import type { Sequence } from '../../../xdm/sequence.js';
import { asQueryError } from '../../context/guarded.js';
import type { Frame } from './compiler.js';

/** A function's body, as a call sees it. */
export interface Callee {
  /** How much of the stack a call takes, in units of about three JavaScript frames. */
  readonly weight: number;
  /** Gives the result, or the `Call` that the body ends in. */
  readonly evaluate: (frame: Frame) => Sequence | Call;
  /** Evaluates it so that it can be interrupted and replayed. */
  readonly evaluateRecording: (frame: Frame) => Sequence | Call;
}

/** A call that is still to be made. */
export class Call {
  constructor(
    readonly callee: Callee,
    readonly frame: Frame,
    readonly site: CallSite | undefined,
  ) {}
}

/** Up to this weight, calls are plain JavaScript calls. A worker has room for about 2,000. */
export const SHALLOW = 600;
export const MOST_CALLS_REPORTED = 32;
/** Tail calls use no memory, so this is what ends an endless run of them. */
const MAX_TAIL_CALLS = 10_000_000;

export const stack = { depth: 0 };

/** What an evaluator in tail position returns in the place of a value. Only its caller sees that. */
export function tailCall(callee: Callee, frame: Frame, site: CallSite): Sequence {
  return new Call(callee, frame, site) as unknown as Sequence;
}

/** `before` is the number of tail calls that the next one follows. */
export function countTailCall(before: number): void {
  tick();
  if (before < MAX_TAIL_CALLS) return;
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
