/** `fn:parse-uri`, `fn:build-uri` and their kin. */
import {
  absoluteUri,
  base64Of,
  booleanOption,
  builtin,
  contextual,
  encodeText,
  integerOf,
  isAbsoluteUri,
  isValidUri,
  loadResource,
  MapBuilder,
  percentEncode,
  quoted,
  sequenceOf,
  stringValueOf,
  textOfResource,
  toArray,
  withLegalCharacters,
  XyliteError,
  type Atomic,
  type Binary,
  type Builtin,
  type Call,
  type Integer,
  type Item,
  type Options,
  type XMap,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { asRecord, URI_RECORD } from '../types/standard-records.js';
import { addEntry } from './maps-and-arrays.js';

const URI_OPTIONS = {
  'allow-deprecated-features': booleanOption,
  'omit-default-ports': booleanOption,
  'unc-path': booleanOption,
};
const DEFAULT_PORTS = new Map([
  ['http', 80],
  ['https', 443],
  ['ftp', 21],
  ['ssh', 22],
]);
const FLAT_SCHEMES = ['jar', 'mailto', 'news', 'tag', 'tel', 'urn'];

type UriOptions = Options<typeof URI_OPTIONS>;

/** U+FFFD stands for each escape that is cut short, and for bytes that are no UTF-8. */
function decode(text: string): string {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const decoded = text.replace(
    /(?:%[\da-f]{2}){1,3000}|%[\da-f]?.?/gisu,
    (escapes, offset: number) => {
      if (!/^%[\da-f]{2}/i.test(escapes)) return '\ufffd';
      const bytes = Uint8Array.from(escapes.slice(1).split('%'), (digits) => parseInt(digits, 16));
      const end = offset + escapes.length;
      return decoder.decode(bytes, { stream: /^%[\da-f]{2}/i.test(text.slice(end, end + 3)) });
    },
  );
  return withLegalCharacters(decoded);
}

function encode(text: string, reserved: string): string {
  const needsEscape = (character: string): boolean =>
    character <= ' ' || character === '\x7f' || reserved.includes(character);
  return Array.from(text, (character) =>
    needsEscape(character) ? percentEncode(character) : character,
  ).join('');
}

/** What stands before and after the first `mark`. */
function cut(text: string, mark: string): [string, string | undefined] {
  const index = text.indexOf(mark);
  return index < 0 ? [text, undefined] : [text.slice(0, index), text.slice(index + 1)];
}

const filled = (text: string | undefined): string | undefined => (text === '' ? undefined : text);

function shownUser(user: string | undefined, options: UriOptions): string | undefined {
  const hasPassword = user !== undefined && /:./.test(user);
  return hasPassword && !options['allow-deprecated-features'] ? undefined : user;
}

function shownPort<Port>(
  port: Port,
  scheme: string | undefined,
  options: UriOptions,
): Port | undefined {
  return options['omit-default-ports'] && DEFAULT_PORTS.get(scheme ?? '') === port
    ? undefined
    : port;
}

const mayBeFile = (scheme = 'file'): boolean => scheme.toLowerCase() === 'file';

/** Tells the scheme, the authority and the path, of which a file's may have a drive or a server. */
function splitLocation(
  text: string,
  isUnc = false,
): { scheme?: string; authority?: string; path: string } {
  const [, scheme, rest = ''] = /^(?:([a-z][a-z\d+.-]+):)?(.*)$/is.exec(text) as (
    string | undefined
  )[];
  const drive = /^\/*([a-z])[:|](.*)$/is.exec(rest);
  if (drive && mayBeFile(scheme)) return { scheme: 'file', path: `/${drive[1]}:${drive[2]}` };
  if (mayBeFile(scheme) && (scheme || isUnc)) {
    return { scheme: scheme ?? 'file', path: rest.replace(/^\/{2,}/, isUnc ? '//' : '/') };
  }
  const parts = FLAT_SCHEMES.includes(scheme ?? '') ? null : /^\/\/([^/]*)(.*)$/s.exec(rest);
  return { scheme, authority: parts?.[1], path: parts?.[2] ?? rest };
}

function parseAuthority(authority: string): { user?: string; host?: string; port?: Integer } {
  const [, user, host, port] =
    /^(?:([^@]*)@)?(\[[^\]]*\]|[^:[]*)(?::(\d*))?$/.exec(authority) ??
    ([] as (string | undefined)[]);
  if (host === undefined)
    throw new XyliteError('FOUR0001', `${quoted(authority)} is no host with a port.`);
  return {
    user: filled(user),
    host: filled(host),
    port: port ? integerOf(BigInt(port)) : undefined,
  };
}

function parseQuery(query: string): XMap {
  const parameters = new MapBuilder();
  for (const pair of query.replaceAll('+', ' ').split('&')) {
    const [first, second] = cut(pair, '=');
    addEntry(
      parameters,
      second === undefined ? '' : decode(first),
      decode(second ?? first),
      'combine',
    );
  }
  return parameters.build();
}

function parseUriText(uri: string, options: UriOptions): XMap {
  const [beforeFragment, fragment] = cut(uri.replaceAll('\\', '/'), '#').map(filled);
  const [place = '', query] = cut(beforeFragment ?? '', '?').map(filled);
  const { scheme, authority, path } = splitLocation(place, options['unc-path']);
  const { user, host, port } = parseAuthority(authority ?? '');
  const isHierarchical =
    !FLAT_SCHEMES.includes(scheme ?? '') && (authority !== undefined || path.startsWith('/'));
  const isAbsolute = isHierarchical && fragment === undefined && /^[a-z][a-z\d+.-]+:/i.test(place);
  const isFile = path !== '' && mayBeFile(scheme);
  return URI_RECORD.of(
    uri,
    scheme,
    isAbsolute || undefined,
    authority === undefined && path === '' ? undefined : isHierarchical,
    filled(authority),
    shownUser(user, options),
    host,
    shownPort(port, scheme, options),
    filled(path),
    query,
    fragment && decode(fragment),
    path === '' ? undefined : sequenceOf(path.split('/').map(decode)),
    query === undefined ? undefined : parseQuery(query),
    isFile ? decode(path.replace(/^\/(?=[a-z]:)/i, '')) : undefined,
  );
}

function buildQuery(parameters: XMap): string {
  const escape = (value: Item): string => encode(stringValueOf(value), '%=&#+[]');
  const pairs = parameters
    .keys()
    .flatMap((key) =>
      toArray(parameters.get(key)).map((value) =>
        String(key) === '' ? escape(value) : `${escape(key)}=${escape(value)}`,
      ),
    );
  return pairs.join('&');
}

function buildUri(given: XMap, options: UriOptions): string {
  const parts = asRecord(URI_RECORD, given, 'The parts');
  const text = (name: string): string | undefined =>
    (parts.get(name) as Atomic | undefined)?.toString();
  const scheme = text('scheme');
  const isHierarchical =
    parts.get('hierarchical') !== false && !FLAT_SCHEMES.includes(scheme ?? '');
  const user = shownUser(text('userinfo'), options);
  const port =
    shownPort(parts.get('port'), scheme, options) === undefined ? undefined : text('port');
  const host = text('host');
  const authority =
    (user ?? host ?? port) === undefined
      ? text('authority')
      : `${user ? `${user}@` : ''}${host ?? ''}${port ? `:${port}` : ''}`;
  // A relative path is not hierarchical by its form, and yet has segments to escape.
  const escapes = isHierarchical || scheme === undefined;
  const segments = toArray(parts.get('path-segments')).map(stringValueOf);
  const path =
    segments.length > 0
      ? segments.map((each) => (escapes ? encode(each, '%/?#[]') : each)).join('/')
      : (text('path') ?? '');
  const parameters = parts.get('query-parameters') as XMap | undefined;
  const query = parameters ? buildQuery(parameters) : text('query');
  const fragment = text('fragment');
  const hasSlashes = scheme === undefined ? authority !== undefined : isHierarchical;
  return [
    scheme && `${scheme}:`,
    hasSlashes ? '//' : '',
    options['unc-path'] && scheme === 'file' && authority ? '//' : '',
    authority,
    path,
    query && `?${query}`,
    fragment && `#${encode(fragment, '%#[]')}`,
  ].join('');
}

function unparsedBinary(call: Call, href: string): Binary {
  if (isAbsoluteUri(absoluteUri(call, href)) && (href.includes('#') || !isValidUri(href))) {
    throw new XyliteError('FOUT1170', `'${href}' must be a valid URI without a fragment.`);
  }
  const resource = loadResource(call, href, 'FOUT1170');
  return base64Of(
    resource.content instanceof Uint8Array
      ? resource.content
      : encodeText(textOfResource(resource)),
  );
}

export const draftUriFunctions: Builtin[] = [
  builtin('fn:decode-from-uri($value as xs:string?) as xs:string', (text = '') => decode(text)),
  builtin('fn:parse-uri($value as xs:string?, $options? as map(*)?) as map(*)?', (uri, options) =>
    uri === undefined
      ? undefined
      : parseUriText(uri, draftOptions(options, URI_OPTIONS, 'fn:parse-uri')),
  ),
  builtin('fn:build-uri($parts as map(*), $options? as map(*)?) as xs:string', (parts, options) =>
    buildUri(parts, draftOptions(options, URI_OPTIONS, 'fn:build-uri')),
  ),
  contextual(
    'fn:unparsed-binary($source as xs:string?) as xs:base64Binary?',
    (call, href) => (href === undefined ? undefined : unparsedBinary(call, href)),
    { permission: 'read' },
  ),
];
