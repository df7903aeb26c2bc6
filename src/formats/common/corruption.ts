import { XyliteError } from '../../errors/xylite-error.js';

const CORRUPTION = /^(FODC0006|FOJS000[13]|csv:parse|xylite:(archive|(unknown-)?encoding))$/;

/** For the error of one file among several. */
export function withSkipAdvice(error: unknown): unknown {
  if (isCorruption(error)) error.message += ' The option skipCorrupt leaves this file out.';
  return error;
}

/** Whether the input is at fault, and not a limit, an option or a cancellation. */
export function isCorruption(error: unknown): error is XyliteError {
  return error instanceof XyliteError && CORRUPTION.test(error.code);
}
