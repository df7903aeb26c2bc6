/** URI references as RFC 3986 has them. `URL` would not do: it escapes and normalises. */
import { tick } from '../../errors/watchdog.js';

interface UriParts {
  scheme: string | undefined;
  authority: string | undefined;
  path: string;
  query: string | undefined;
  fragment: string | undefined;
}

const SCHEME = /^[a-z][a-z0-9+.-]*:/i;
const PARTS = /^([a-z][a-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/is;
const BROKEN_ESCAPE = /%(?![0-9a-f]{2})/i;

/** Each part keeps its delimiter, so joining them gives the reference back. */
export function splitUri(uri: string): UriParts {
  const [, scheme, authority, path, query, fragment] = PARTS.exec(uri) as RegExpExecArray;
  return { scheme, authority, path, query, fragment };
}

/** Whether it has a scheme. */
export function isAbsoluteUri(uri: string): boolean {
  return SCHEME.test(uri);
}

/** Whether it is a URI reference once spaces and other such characters are escaped. */
export function isValidUri(uri: string): boolean {
  if (BROKEN_ESCAPE.test(uri)) return false;
  const { scheme, path, fragment } = splitUri(uri);
  if (fragment?.includes('#', 1)) return false;
  // A colon in the first segment would end a scheme, and what precedes it is none.
  return scheme === undefined ? !/^[^/]*:/.test(path) : scheme !== uri;
}

/** Resolves a reference against a base, which may itself be relative. It never throws. */
export function resolveUri(relative: string, base: string): string {
  if (isAbsoluteUri(relative)) return relative;
  const target = splitUri(relative);
  const from = splitUri(base);
  if (target.authority !== undefined) {
    target.path = withoutDotSegments(target.path);
  } else if (target.path === '') {
    target.path = from.path;
    target.query ??= from.query;
  } else if (target.path.startsWith('/')) {
    target.path = withoutDotSegments(target.path);
  } else {
    const isBareHost = from.authority !== undefined && from.path === '';
    const directory = isBareHost ? '/' : from.path.slice(0, from.path.lastIndexOf('/') + 1);
    target.path = withoutDotSegments(directory + target.path);
  }
  const authority = target.authority ?? from.authority;
  return [from.scheme, authority, target.path, target.query, target.fragment].join('');
}

function withoutDotSegments(path: string): string {
  if (!path.includes('.')) return path;
  const root = path.startsWith('/') ? '/' : '';
  const segments = path.slice(root.length).split('/');
  const kept: string[] = [];
  segments.forEach((segment, index) => {
    if (segment === '..') kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (index === segments.length - 1) kept.push('');
  });
  return root + kept.join('/');
}

/** Every byte of the text's UTF-8, as in `%C3%A9`. */
export function percentEncode(text: string): string {
  let encoded = '';
  for (const byte of new TextEncoder().encode(text)) {
    tick();
    encoded += `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  }
  return encoded;
}
