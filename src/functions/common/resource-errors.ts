import { XyliteError } from '../../errors/xylite-error.js';

/** These end a query, or say that it may not look: neither means that a resource is absent. */
const NOT_ABOUT_THE_RESOURCE = [
  'xylite:timeout',
  'xylite:cancelled',
  'XPDY0130',
  'basex:permission',
];

export function isAboutResource(error: unknown): error is XyliteError {
  return error instanceof XyliteError && !NOT_ABOUT_THE_RESOURCE.includes(error.code);
}

/** The position in the resource goes into the message, as the error gets that of the call. */
export function unreadable(code: string, name: string, cause: XyliteError): XyliteError {
  const place = `line ${cause.line}, column ${cause.column}`;
  const needsPlace = cause.line !== undefined && !cause.message.includes(place);
  const message = `'${name}' cannot be read${needsPlace ? ` at ${place}` : ''}: ${cause.message}`;
  return new XyliteError(code, message, undefined, { cause });
}
