import { XyliteError } from '../errors/xylite-error.js';

export function describeFailure(error: unknown): string {
  if (!(error instanceof XyliteError)) return (error as Error).message;
  const { code, message, line, column, uri } = error;
  if (code === 'xylite:usage') return message;
  const place = line === undefined ? '' : `${uri ?? 'query'}:${line}:${column}: `;
  return `${place}[${code}] ${message}`;
}
