import { XyliteError } from '../../errors/xylite-error.js';

/**
 * Runs a parser for a built-in. A fault in the input keeps its place in the message, but the
 * error's own position becomes that of the call. `codes` replaces error codes.
 */
export function parsing<T>(parse: () => T, codes: Readonly<Record<string, string>> = {}): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof XyliteError)) throw error;
    const { code, line, column, message } = error;
    if (!/^(FOJS000[135]|FODC0006|csv:parse|xylite:.*(limit|encoding))$/.test(code)) throw error;
    const place = `line ${line}, column ${column}`;
    const text = line === undefined || message.includes(place) ? message : `${message} (${place})`;
    throw new XyliteError(codes[code] ?? code, text, undefined, { cause: error });
  }
}
