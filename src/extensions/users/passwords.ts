import { encodeHex, encodeText } from '../../interface/index.js';
import { loadHashes } from '../hashes/extension.js';
import type { Secrets } from './accounts.js';
import loadPbkdf2 from './pbkdf2.deferred.js';

export const ALGORITHM = 'pbkdf2-sha256';
/** Clients mix it into their digest. */
export const REALM = 'BaseX';

/** A stored hash names its own number, so this can be raised. */
const ROUNDS = 600_000;
const SALT_BYTES = 16;

async function derive(password: string, salt: string, rounds: number): Promise<string> {
  const [secret, saltBytes] = [encodeText(password), encodeText(salt)];
  // A page on plain HTTP has no WebCrypto.
  const { subtle } = crypto as Partial<Crypto>;
  if (!subtle) return encodeHex(await loadPbkdf2()(secret, saltBytes, rounds));
  const key = await subtle.importKey('raw', secret, 'PBKDF2', false, ['deriveBits']);
  const method = { name: 'PBKDF2', hash: 'SHA-256', salt: saltBytes, iterations: rounds };
  return encodeHex(new Uint8Array(await subtle.deriveBits(method, key, 256)));
}

export async function secretsOf(
  name: string,
  password: string,
  withDigest: boolean,
): Promise<Secrets> {
  const salt = encodeHex(crypto.getRandomValues(new Uint8Array(SALT_BYTES)));
  return {
    password: [ALGORITHM, ROUNDS, salt, await derive(password, salt, ROUNDS)].join('$'),
    digest: withDigest && password !== '' ? digestOf(name, password) : undefined,
  };
}

/** Takes as long without a stored hash, so that the time tells nobody which users there are. */
export async function isPassword(password: string, stored = ''): Promise<boolean> {
  const [, rounds = ROUNDS, salt = 'none', hash = ''] = stored.split('$');
  return areSame(await derive(password, salt, Number(rounds)), hash);
}

export function digestOf(name: string, password: string): string {
  return md5(`${name}:${REALM}:${password}`);
}

/** Whether a client's answer to the challenge `nonce` shows that it knows the digest. */
export function isAnswer(answer: string, nonce: string, digest: string | undefined): boolean {
  return areSame(md5(digest + nonce), answer) && digest !== undefined;
}

function md5(text: string): string {
  return encodeHex(loadHashes().md5(encodeText(text))).toLowerCase();
}

/** Takes as long wherever they differ. */
function areSame(left: string, right: string): boolean {
  let difference = left.length ^ right.length;
  for (let index = 0; index < left.length; index++) {
    difference |= left.charCodeAt(index) ^ right.charCodeAt(index);
  }
  return difference === 0;
}
