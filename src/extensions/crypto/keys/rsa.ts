/** RSA, as the platform's WebCrypto does it. */
import { XyliteError } from '../../../interface/index.js';
import { badKey } from './der.js';

const NAME = 'RSASSA-PKCS1-v1_5';
const NEW_KEY = { modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1), hash: 'SHA-256' };

function subtle(): SubtleCrypto {
  if (crypto.subtle) return crypto.subtle;
  throw new XyliteError(
    'experr:CX0027',
    'Signatures need WebCrypto, which browsers give only to pages from HTTPS or localhost.',
  );
}

function imported(jwk: JsonWebKey, hash: string, use: KeyUsage): Promise<CryptoKey> {
  return subtle().importKey('jwk', jwk, { name: NAME, hash }, false, [use]).catch(refuse);
}

function refuse(cause: unknown): never {
  throw badKey(`WebCrypto refuses it (${String(cause)})`);
}

export async function newKey(): Promise<JsonWebKey> {
  const pair = await subtle().generateKey({ name: NAME, ...NEW_KEY }, true, ['sign', 'verify']);
  // Its `alg` would tie it to one hash.
  const { alg, key_ops, ...jwk } = await subtle().exportKey('jwk', pair.privateKey);
  return jwk;
}

export async function sign(jwk: JsonWebKey, hash: string, text: string): Promise<Uint8Array> {
  const key = await imported(jwk, hash, 'sign');
  const signing = subtle().sign(NAME, key, new TextEncoder().encode(text));
  return new Uint8Array(await signing.catch(refuse));
}

export async function verify(
  { kty, n, e }: JsonWebKey,
  hash: string,
  text: string,
  signature: Uint8Array,
): Promise<boolean> {
  const key = await imported({ kty, n, e }, hash, 'verify');
  const data = new TextEncoder().encode(text);
  // Some browsers throw for a signature of the wrong length.
  return subtle()
    .verify(NAME, key, new Uint8Array(signature), data)
    .catch(() => false);
}
