import { isFailure } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { RaisedError } from '../../xdm/raised-error.js';
import { rowStack } from '../../xdm/row-stack.js';

// What V8, JavaScriptCore and SpiderMonkey say. These are no regular expressions, because V8 ends
// the process when it has to compile one on a full stack.
const STACK_OVERFLOW = ['call stack', 'stack overflow', 'too much recursion'];
const TOO_LARGE = [
  'string length',
  'array length',
  'buffer length',
  'allocation',
  'out of memory',
  'maximum size',
  'bigint size',
  'too big',
  'too large',
];

export function isStackOverflow(thrown: unknown): boolean {
  if (!(thrown instanceof Error) || thrown instanceof XyliteError) return false;
  const message = thrown.message.toLowerCase();
  return STACK_OVERFLOW.some((words) => message.includes(words));
}

/** Turns the platform's complaints about depth and size into errors of the query. */
export function asQueryError(thrown: unknown): unknown {
  if (!(thrown instanceof Error) || thrown instanceof XyliteError) return thrown;
  if (isStackOverflow(thrown)) {
    return new XyliteError(
      'XPDY0130',
      'The recursion or nesting is too deep. If it is not endless, make the recursive call the last thing that the function does.',
    );
  }
  const message = thrown.message.toLowerCase();
  if (!TOO_LARGE.some((words) => message.includes(words))) return thrown;
  return new XyliteError(
    'XPDY0130',
    `A value is too large for memory (${thrown.message}).`,
    undefined,
    { cause: thrown },
  );
}

/** What a user is shown for anything that was thrown. */
export function asXyliteError(thrown: unknown): XyliteError {
  const error = asQueryError(thrown);
  if (error instanceof XyliteError) return error;
  const message = error instanceof Error ? error.message : String(error);
  return new XyliteError('xylite:internal', `Unexpected failure: ${message}`, undefined, {
    cause: error,
  });
}

/**
 * Runs a part of the engine so that every failure is a `XyliteError`. A thrown value that is no
 * `Error` passes through: the database restarts a query with one.
 */
export function guarded<T>(job: () => T): T {
  const { top } = rowStack;
  try {
    return job();
  } catch (thrown) {
    throw thrown instanceof Error ? asXyliteError(thrown) : thrown;
  } finally {
    rowStack.release(top);
  }
}

const uncatchable = new WeakSet<XyliteError>();

/** An error in a global variable belongs to the prolog, whichever `try` first asks for the value. */
export function markUncatchable(error: unknown): unknown {
  if (error instanceof XyliteError) uncatchable.add(error);
  return error;
}

/** Whether stack or memory ran out. An answer that depended on that would differ from run to run. */
export function isExhaustion(error: XyliteError): boolean {
  return error.code === 'XPDY0130' && !(error instanceof RaisedError);
}

export function isCatchable(error: unknown): error is XyliteError {
  return isFailure(error) && !isExhaustion(error) && !uncatchable.has(error);
}
