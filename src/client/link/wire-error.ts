import { type CallSite, XyliteError } from '../../errors/xylite-error.js';

/** An error as plain data. Cloning and Comlink keep little more than the message. */
export interface WireError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  /** Only an `XyliteError` has these. */
  readonly details?: {
    readonly code: string;
    readonly line?: number;
    readonly column?: number;
    readonly uri?: string;
    readonly calls: CallSite[];
    readonly problems?: XyliteError['problems'];
  };
  readonly cause?: WireError;
}

const MOST_CAUSES = 5;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Any exception as an `XyliteError`. One that was none becomes the cause. */
export function wrapFailure(error: unknown, code: string, context: string): XyliteError {
  if (error instanceof XyliteError) return error;
  return new XyliteError(code, `${context}: ${messageOf(error)}`, undefined, { cause: error });
}

export function encodeError(error: unknown, depth = 0): WireError {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message, stack } = error;
  const hasCause = error.cause !== undefined && depth < MOST_CAUSES;
  const cause = hasCause ? encodeError(error.cause, depth + 1) : undefined;
  if (!(error instanceof XyliteError)) return { name, message, stack, cause };
  const { code, line, column, uri, calls, problems } = error;
  return { name, message, cause, details: { code, line, column, uri, calls, problems } };
}

export function decodeError({ name, message, stack, details, cause }: WireError): Error {
  const options = cause && { cause: decodeError(cause) };
  if (!details) return Object.assign(new Error(message, options), { name, stack });
  const { code, line, column = 1, uri, calls, problems } = details;
  const position = line === undefined ? undefined : { line, column };
  const error = new XyliteError(code, message, position, options);
  if (uri !== undefined) error.uri = uri;
  if (problems) error.problems = problems;
  error.calls = calls;
  return error;
}
