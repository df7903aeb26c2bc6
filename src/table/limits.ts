import { XyliteError } from '../errors/xylite-error.js';

/** The most rows, and the most characters, that 32-bit columns can address. */
export const MAX_POSITION = 2 ** 31 - 2;

export function tooLarge(what: 'nodes' | 'characters'): XyliteError {
  return new XyliteError(
    'xylite:limit',
    `A document cannot hold more than ${MAX_POSITION} ${what}.`,
  );
}
