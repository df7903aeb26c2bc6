import { XyliteError, type Header } from '../../../interface/index.js';
import { plainText, type WebResponse } from './messages.js';

/** Ends a request with a status of its own. */
export class HttpError extends XyliteError {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Header[] = [],
  ) {
    super('basex:http', message);
  }
}

const STATUSES: Readonly<Record<string, number | undefined>> = {
  'basex:permission': 403,
  'xquery:permission': 403,
  'xylite:conflict': 409,
  'xylite:replay': 409,
  'xylite:logins': 429,
  'xylite:internal': 500,
  'xylite:damaged': 500,
  'xylite:storage': 500,
  'xylite:blocked': 503,
  'xylite:closed': 503,
  'xylite:timeout': 503,
  'session:limit': 503,
  'xylite:quota': 507,
};

/** As BaseX words it. Addresses are shown without `base`, which is none of a client's business. */
export function describeError(error: XyliteError, base = ''): string {
  const { code, message, line, column, uri = '.' } = error;
  const place = line === undefined ? '' : `Stopped at ${uri}, ${line}/${column}:\n`;
  const text = `${place}[${code}] ${message}`;
  return base === '' ? text : text.replaceAll(base, '');
}

/** @param usual The status of an ordinary error of a query. */
export function errorResponse(error: XyliteError, usual: number, base?: string): WebResponse {
  if (!(error instanceof HttpError)) {
    return plainText(STATUSES[error.code] ?? usual, describeError(error, base));
  }
  const { status, message, headers } = error;
  // A cache takes over the headers of a 304, so it must not name a type.
  return status === 304 ? { status, headers } : plainText(status, message, headers);
}
