import type { ValidationProblem } from '../../index.js';

/** An error as the page shows it. */
export interface Failure {
  readonly message: string;
  readonly code?: string;
  readonly line?: number;
  readonly column?: number;
  /** Set when the position is in a document or a module rather than in the query. */
  readonly uri?: string;
  readonly problems?: readonly ValidationProblem[];
}

export function failureOf(error: unknown): Failure {
  return error instanceof Error ? error : { message: String(error) };
}

/** Whether a failure's place is in the file of that name. */
export function isNamed(name: string | undefined, { uri }: Pick<Failure, 'uri'>): boolean {
  return name !== undefined && (uri === name || uri === encodeURI(name));
}

export function wasCancelled(error: unknown): boolean {
  return failureOf(error).code === 'xylite:cancelled';
}

/** The message with the place that it is about. */
export function describeFailure({ message, line, column, uri }: Failure): string {
  const place = `line ${line}, column ${column}`;
  // The message of a document's error ends in its place already.
  if (line === undefined || message.includes(`${place})`)) return message;
  return `${message} (${uri ? `${uri}, ` : ''}${place})`;
}
