/** Finds the numbers of an RSA key in the ASN.1 structures that PEM files hold. */
import { encodeHex, XyliteError } from '../../../interface/index.js';
import { toJwkNumber } from './base64.js';

interface Value {
  readonly tag: number;
  readonly content: Uint8Array;
}

const [INTEGER, BIT_STRING, OCTET_STRING, SEQUENCE] = [0x02, 0x03, 0x04, 0x30];
const CERTIFICATE_VERSION = 0xa0;
/** After the serial number, the algorithm, the issuer, the validity and the subject. */
const KEY_IN_CERTIFICATE = 5;
const RSA_IDENTIFIER = '2A864886F70D010101';

/** In the order in which PKCS #1 has them. */
export const PUBLIC_NUMBERS = ['n', 'e'] as const;
export const ALL_NUMBERS = [...PUBLIC_NUMBERS, 'd', 'p', 'q', 'dp', 'dq', 'qi'] as const;

export function badKey(problem: string): XyliteError {
  return new XyliteError('experr:CX0019', `The key cannot be used: ${problem}.`);
}

const damaged = (): XyliteError => badKey('its content is damaged');

function valuesIn(bytes: Uint8Array): Value[] {
  const values = [];
  for (let at = 0; at < bytes.length;) {
    const tag = bytes[at++];
    let length = bytes[at++];
    if (length > 0x80) {
      const digits = bytes.subarray(at, (at += length - 0x80));
      length = digits.reduce((sum, digit) => sum * 256 + digit, 0);
    }
    if (!(at + length <= bytes.length)) throw damaged();
    values.push({ tag, content: bytes.subarray(at, (at += length)) });
  }
  return values;
}

function contentOf(value: Value | undefined, tag: number): Uint8Array {
  if (value?.tag !== tag) throw damaged();
  return value.content;
}

const membersOf = (value: Value | undefined): Value[] => valuesIn(contentOf(value, SEQUENCE));
const outermost = (bytes: Uint8Array): Value[] => membersOf(valuesIn(bytes).at(0));

function jwkOf(fields: readonly string[], values: Value[]): JsonWebKey {
  const numbers = fields.map((name, at) => [name, toJwkNumber(contentOf(values[at], INTEGER))]);
  return { kty: 'RSA', ...Object.fromEntries(numbers) };
}

function requireRsa(algorithm: Value | undefined): void {
  const identifier = membersOf(algorithm).at(0)?.content;
  if (!identifier || encodeHex(identifier) !== RSA_IDENTIFIER) throw badKey('it is no RSA key');
}

function rsaPublicKey(bytes: Uint8Array): JsonWebKey {
  return jwkOf(PUBLIC_NUMBERS, outermost(bytes));
}

function rsaPrivateKey(bytes: Uint8Array): JsonWebKey {
  const [_version, ...numbers] = outermost(bytes);
  return jwkOf(ALL_NUMBERS, numbers);
}

function publicKeyInfo([algorithm, key]: Value[]): JsonWebKey {
  requireRsa(algorithm);
  // A bit string starts with the count of its unused bits.
  return rsaPublicKey(contentOf(key, BIT_STRING).subarray(1));
}

function privateKeyInfo(bytes: Uint8Array): JsonWebKey {
  const [_version, algorithm, key] = outermost(bytes);
  requireRsa(algorithm);
  return rsaPrivateKey(contentOf(key, OCTET_STRING));
}

export function keyOfCertificate(bytes: Uint8Array): JsonWebKey {
  const fields = membersOf(outermost(bytes).at(0)).filter(({ tag }) => tag !== CERTIFICATE_VERSION);
  return publicKeyInfo(membersOf(fields.at(KEY_IN_CERTIFICATE)));
}

/** By the label of a PEM block. */
export const KEY_READERS = new Map<string, (bytes: Uint8Array) => JsonWebKey>([
  ['PRIVATE KEY', privateKeyInfo],
  ['RSA PRIVATE KEY', rsaPrivateKey],
  ['PUBLIC KEY', (bytes) => publicKeyInfo(outermost(bytes))],
  ['RSA PUBLIC KEY', rsaPublicKey],
  ['CERTIFICATE', keyOfCertificate],
]);
