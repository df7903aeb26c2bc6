import { XyliteError } from '../errors/xylite-error.js';
import { QName } from './atomic/atomic.js';
import { ERROR_NAMESPACE, PREDECLARED_NAMESPACES } from './namespace-uris.js';
import type { Sequence } from './sequence.js';

/** An error with a name and a value of the query's choosing, as `fn:error` raises. */
export class RaisedError extends XyliteError {
  constructor(
    readonly qname: QName,
    message: string,
    public value?: Sequence,
  ) {
    super(codeOf(qname), message);
  }
}

function codeOf(name: QName): string {
  if (name.uri === ERROR_NAMESPACE) return name.local;
  return name.prefix === '' && name.uri !== '' ? name.expanded : String(name);
}

/** The name that a catch clause tests and `$err:code` gives. */
export function errorName(error: XyliteError): QName {
  if (error instanceof RaisedError) return error.qname;
  const colon = error.code.indexOf(':');
  if (colon < 0) return new QName(ERROR_NAMESPACE, error.code, 'err');
  const prefix = error.code.slice(0, colon);
  return new QName(PREDECLARED_NAMESPACES.get(prefix) ?? '', error.code.slice(colon + 1), prefix);
}
