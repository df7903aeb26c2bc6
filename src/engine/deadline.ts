import type { Watchdog } from '../errors/watchdog.js';
import { XyliteError } from '../errors/xylite-error.js';
import { invalidArgument } from './options.js';

export function deadline(timeout: number, work = 'query'): Watchdog {
  if (!(timeout >= 0)) throw invalidArgument('The timeout must be a number of milliseconds.');
  const end = performance.now() + timeout;
  return () => {
    if (performance.now() <= end) return;
    throw new XyliteError('xylite:timeout', `The ${work} was stopped after ${timeout} ms.`);
  };
}
