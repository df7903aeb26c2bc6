/**
 * Calls that are too deep for a worker's small stack. They run on it for a stretch; then an
 * exception empties that stretch, and the innermost call starts afresh. When it returns, its caller
 * is replayed from its record, and so on outwards. No construct needs a resumable form of its own.
 */
import { XyliteError, type CallSite } from '../../../errors/xylite-error.js';
import { rowStack } from '../../../xdm/row-stack.js';
import type { Sequence } from '../../../xdm/sequence.js';
import { isCatchable } from '../../context/guarded.js';
import { Activation, UNRECORDED, type Surroundings } from './activation.js';
import { Call, countTailCall, SHALLOW, stack, type Callee } from './call-stack.js';
import type { Frame, Step } from './compiler.js';

/** The weight of the calls in one stretch. */
const STRETCH = 300;
/** Deep calls use the heap, so this is what ends an endless recursion. */
const MAX_DEPTH = 250_000;
/** After so many, a caller stays on the stack if there is room, lest a loop be replayed in each turn. */
const MOST_REPLAYS = 2;

/** It is no `Error`, so no query catches it. */
const INTERRUPTION = Symbol('interruption');
/** What a record names as the source of a call. */
const CALL = Symbol('call');

/** Passed as arguments, it takes 32 kB of stack. */
const PADDING = new Array<number>(4096).fill(0);
const takeArguments: (...padding: number[]) => void = () => undefined;

/** The deep calls that are under way, on the stack or interrupted, innermost last. */
const calls: Activation[] = [];

const deep: {
  /** The call whose body is running, unless the running code must not be interrupted. */
  current: Activation | undefined;
  surroundings: Surroundings | undefined;
  /** The depth at which the stretch ends. */
  limit: number;
} = { current: undefined, surroundings: undefined, limit: 0 };

export function callDeep(callee: Callee, frame: Frame, site: CallSite | undefined): Sequence {
  const caller = deep.current;
  const place = caller ? caller.begin(CALL) : UNRECORDED;
  if (caller?.isFinished(place)) return caller.repeat(place) as Sequence;
  const call = new Activation(new Call(callee, frame, site), place, deep.surroundings);
  if (!caller || place === UNRECORDED) return complete(call);
  if (caller.replays >= MOST_REPLAYS && stack.depth < SHALLOW + STRETCH)
    return caller.finish(place, complete(call));
  push(call);
  if (stack.depth >= deep.limit) throw INTERRUPTION;
  const result = perform(call);
  calls.pop();
  deep.current = caller;
  return caller.finish(place, result);
}

function push(call: Activation): void {
  if (calls.length >= MAX_DEPTH)
    throw new XyliteError(
      'XPDY0130',
      `The recursion is too deep: it went past ${MAX_DEPTH} calls.`,
    );
  calls.push(call);
}

/** Evaluates a body, and the tail calls that it ends in. Whoever catches an error tidies up. */
function perform(call: Activation): Sequence {
  const { depth } = stack;
  deep.current = call;
  for (;;) {
    stack.depth = depth + call.callee.weight;
    const result = call.callee.evaluateRecording(call.frame);
    stack.depth = depth;
    if (!(result instanceof Call)) return result;
    countTailCall(call.tailCalls);
    call.become(result);
  }
}

/** Runs a call to its end. No interruption gets past here. */
function complete(first: Activation): Sequence {
  const { depth } = stack;
  // A recursion through isolated code comes here again and again. It must overflow while there is
  // room: V8 ends the process if a built-in has to compile a regular expression on a full stack.
  if (depth > SHALLOW + 2 * STRETCH) takeArguments(...PADDING);
  const { current, surroundings, limit } = deep;
  const { top } = rowStack;
  const base = calls.length;
  push(first);
  try {
    deep.limit = depth + STRETCH;
    for (let call = first; ; call = calls[calls.length - 1]) {
      stack.depth = depth;
      rowStack.top = top;
      deep.surroundings = call.surroundings;
      try {
        const result = call.surroundings ? performWithin(call, call.surroundings) : perform(call);
        if (call === first) return result;
        calls.pop();
        const caller = calls[calls.length - 1];
        caller.finish(call.place, result);
        caller.rewind();
      } catch (thrown) {
        if (thrown !== INTERRUPTION) passOutwards(thrown, base);
      }
    }
  } finally {
    while (calls.length > base) calls.pop();
    stack.depth = depth;
    deep.current = current;
    deep.surroundings = surroundings;
    deep.limit = limit;
  }
}

function performWithin(call: Activation, surroundings: Surroundings): Sequence {
  return surroundings(() => perform(call));
}

/** Ends calls up to the nearest that is in a `try`, and prepares that one to meet the error. */
function passOutwards(thrown: unknown, base: number): void {
  let error = thrown;
  for (;;) {
    const failed = calls.pop() as Activation;
    error = failed.leave(error);
    if (calls.length === base) throw error;
    const caller = calls[calls.length - 1];
    if (caller.attempts === 0 || !isCatchable(error)) continue;
    caller.fail(failed.place, error);
    caller.rewind();
    return;
  }
}

/** Makes `step` one that a replay does not take again. */
export function recorded<T, Out = void>(step: Step<T, Out>): Step<T, Out> {
  return (frame, out) => {
    const call = deep.current;
    if (!call) return step(frame, out);
    const place = call.begin(step);
    return call.isFinished(place)
      ? (call.repeat(place) as T)
      : call.finish(place, step(frame, out));
  };
}

/** Like `recorded`, for a step whose errors are caught. */
export function recordedAttempt<T, Out = void>(step: Step<T, Out>): Step<T, Out> {
  return (frame, out) => {
    const call = deep.current;
    if (!call) return step(frame, out);
    const place = call.begin(step);
    if (call.isFinished(place)) return call.repeat(place) as T;
    const { depth } = stack;
    call.attempts++;
    try {
      const result = step(frame, out);
      call.attempts--;
      return call.finish(place, result);
    } catch (thrown) {
      if (!isCatchable(thrown)) throw thrown;
      while (calls[calls.length - 1] !== call) (calls.pop() as Activation).leave(thrown);
      stack.depth = depth;
      deep.current = call;
      call.attempts--;
      call.fail(place, thrown);
      throw thrown;
    }
  };
}

/** Runs a job that is never interrupted, and leaves no record. Its own calls may still go deep. */
export function isolated<T>(job: () => T): T {
  const { current, surroundings } = deep;
  deep.current = deep.surroundings = undefined;
  try {
    return job();
  } finally {
    deep.current = current;
    deep.surroundings = surroundings;
  }
}

/** For a job that acts, or changes the conditions under which queries run: it runs once, whole. */
export function unrepeated<T>(job: () => T): T {
  const call = deep.current;
  if (!call) return job();
  const place = call.begin(unrepeated);
  return call.isFinished(place) ? (call.repeat(place) as T) : call.finish(place, isolated(job));
}

/** Runs a job in surroundings that its calls are given again when they are resumed. */
export function within<T>(surroundings: Surroundings, job: () => T): T {
  const outer = deep.surroundings;
  deep.surroundings = surroundings;
  try {
    return surroundings(job);
  } finally {
    deep.surroundings = outer;
  }
}
