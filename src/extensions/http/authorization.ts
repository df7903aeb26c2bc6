/** The `Authorization` header for Basic (RFC 7617) and Digest (RFC 7616) authentication. */
import { encodeBase64, encodeHex, encodeText } from '../../interface/index.js';
import { loadHashes } from '../hashes/extension.js';

export interface Credentials {
  readonly username: string;
  readonly password: string;
}

const hex = (bytes: Uint8Array): string => encodeHex(bytes).toLowerCase();
const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export function basicAuthorization({ username, password }: Credentials): string {
  return `Basic ${encodeBase64(encodeText(`${username}:${password}`))}`;
}

/** Answers a `WWW-Authenticate` header for a request of `url`. */
export function digestAuthorization(
  { username, password }: Credentials,
  challenge: string,
  method: string,
  url: string,
): string {
  const field = (name: string): string | undefined => {
    const found = new RegExp(`\\b${name}=(?:"([^"]*)"|([^,\\s]+))`, 'i').exec(challenge);
    return found?.[1] ?? found?.[2];
  };
  const [realm = '', nonce = '', algorithm = 'MD5'] = ['realm', 'nonce', 'algorithm'].map(field);
  const { md5, sha256 } = loadHashes();
  const hash = (...parts: string[]): string =>
    hex((/^SHA-256/i.test(algorithm) ? sha256 : md5)(encodeText(parts.join(':'))));
  const { pathname, search } = new URL(url);
  const uri = pathname + search;
  const cnonce = hex(crypto.getRandomValues(new Uint8Array(16)));
  const user = hash(username, realm, password);
  const secret = /-sess$/i.test(algorithm) ? hash(user, nonce, cnonce) : user;
  const counted = field('qop') === undefined ? [] : ['00000001', cnonce, 'auth'];
  const response = hash(secret, nonce, ...counted, hash(method, uri));
  const fields = Object.entries({ username, realm, nonce, uri, response, opaque: field('opaque') });
  const written = fields.flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${quoted(value)}`,
  );
  if (counted.length > 0) written.push(`qop=auth, nc=00000001, cnonce=${quoted(cnonce)}`);
  return `Digest ${written.join(', ')}, algorithm=${algorithm}`;
}
