/** An error as the page shows it. */
export interface Failure {
  readonly message: string;
  readonly code?: string;
  readonly line?: number;
  readonly column?: number;
  /** Set when the position is in a document or a module rather than in the query. */
  readonly uri?: string;
}

export function failureOf(error: unknown): Failure {
  return error instanceof Error ? error : { message: String(error) };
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
