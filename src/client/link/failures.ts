import { XyliteError } from '../../errors/xylite-error.js';

export function cancelled(signal?: AbortSignal): XyliteError {
  const options = signal && { cause: signal.reason };
  return new XyliteError('xylite:cancelled', 'The call was cancelled.', undefined, options);
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancelled(signal);
}

export function closed(): XyliteError {
  return new XyliteError('xylite:closed', 'The store is closed. Call open() for a new one.');
}

export function workerFailure(message: string, cause?: unknown): XyliteError {
  return new XyliteError('xylite:worker', message, undefined, cause ? { cause } : undefined);
}
