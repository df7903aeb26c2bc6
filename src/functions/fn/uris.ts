import { XyliteError } from '../../errors/xylite-error.js';
import {
  isAbsoluteUri,
  isValidUri,
  percentEncode,
  resolveUri,
  splitUri,
} from '../../xdm/atomic/uri.js';
import { builtin, contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { anyUri } from './accessors.js';

const NOT_UNRESERVED = /[^A-Za-z0-9\-_.~]+/g;
const NOT_IN_URI = /[^!#-;=?-[\]_a-z~]+/g;
const NOT_PRINTABLE_ASCII = /[^ -~]+/g;

function resolve(call: Call, relative: string, base = call.static.baseUri): string {
  if (!isValidUri(relative)) throw new XyliteError('FORG0002', `'${relative}' is no valid URI.`);
  if (isAbsoluteUri(relative)) return relative;
  if (base === undefined) {
    throw new XyliteError('FONS0005', `There is no base URI to resolve '${relative}' against.`);
  }
  const { scheme, authority, path, fragment } = splitUri(base);
  // A stored document's base URI, `/database/path`, has no scheme.
  const hasRoot = scheme !== undefined || (!call.static.strict && path.startsWith('/'));
  const isHierarchical = authority !== undefined || path.startsWith('/');
  if (!isValidUri(base) || !hasRoot || !isHierarchical || fragment !== undefined) {
    throw new XyliteError(
      'FORG0002',
      `'${base}' cannot be a base URI: it must be absolute, have a path and have no fragment.`,
    );
  }
  return resolveUri(relative, base);
}

export const uriFunctions: Builtin[] = [
  contextual(
    'fn:resolve-uri($relative as xs:string?, $base? as xs:string) as xs:anyURI?',
    (call, relative, base) =>
      relative === undefined ? undefined : anyUri(resolve(call, relative, base)),
  ),
  builtin('fn:encode-for-uri($uri-part as xs:string?) as xs:string', (text = '') =>
    text.replace(NOT_UNRESERVED, percentEncode),
  ),
  builtin('fn:iri-to-uri($iri as xs:string?) as xs:string', (text = '') =>
    text.replace(NOT_IN_URI, percentEncode),
  ),
  builtin('fn:escape-html-uri($uri as xs:string?) as xs:string', (text = '') =>
    text.replace(NOT_PRINTABLE_ASCII, percentEncode),
  ),
];
