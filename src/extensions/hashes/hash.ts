import type { CHash } from '@noble/hashes/utils.js';
import {
  base64Of,
  Binary,
  builtin,
  bytesOf,
  crc32,
  tick,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
} from '../../interface/index.js';
import loadHashes from './hashes.deferred.js';

const BLOCK_SIZE = 2 ** 16;

/** Ignores case and hyphens, and raises `code` for an unknown name. */
export function hashAlgorithm(name: string, code: string): CHash {
  const wanted = name.toUpperCase().replace('-', '').replace(/^SHA$/, 'SHA1');
  const { algorithms } = loadHashes();
  const found = algorithms.find(([each]) => each.replace('-', '') === wanted);
  if (found) return found[1];
  const known = algorithms.map(([each]) => each).join(', ');
  throw new XyliteError(code, `The algorithm '${name}' is unknown. Use one of: ${known}.`);
}

/** Feeds the bytes in blocks, between which the query can be cancelled. */
export function digestOf(
  hasher: { update(block: Uint8Array): unknown; digest(): Uint8Array },
  bytes: Uint8Array,
): Uint8Array {
  for (let start = 0; start < bytes.length; start += BLOCK_SIZE) {
    // A view of a small array would move it out of the heap, which costs more than hashing it.
    const block = bytes.length > BLOCK_SIZE ? bytes.subarray(start, start + BLOCK_SIZE) : bytes;
    tick(block.length >> 4);
    hasher.update(block);
  }
  return hasher.digest();
}

function hash(value: Atomic, algorithm: CHash): Binary {
  return base64Of(digestOf(loadHashes().resetHasher(algorithm), bytesOf(value)));
}

function draftHash(bytes: Uint8Array, name: string): Uint8Array {
  if (name === 'BLAKE3') return digestOf(loadHashes().blake3.create(), bytes);
  if (name !== 'CRC-32')
    return digestOf(loadHashes().resetHasher(hashAlgorithm(name, 'FOHA0001')), bytes);
  const checksum = new DataView(new ArrayBuffer(4));
  checksum.setUint32(0, crc32(bytes));
  return new Uint8Array(checksum.buffer);
}

export const hashFunctions: Builtin[] = [
  builtin(
    'fn:hash($value as xs:anyAtomicType?, $algorithm? as xs:string?, $options? as map(*)?) as xs:hexBinary?',
    (value, name = 'MD5') =>
      value === undefined
        ? undefined
        : new Binary(xs.hexBinary, draftHash(bytesOf(value), name.trim().toUpperCase())),
    { draft: true },
  ),
  builtin('hash:md5($value as xs:anyAtomicType) as xs:base64Binary', (value) =>
    hash(value, loadHashes().md5),
  ),
  builtin('hash:sha1($value as xs:anyAtomicType) as xs:base64Binary', (value) =>
    hash(value, loadHashes().sha1),
  ),
  builtin('hash:sha256($value as xs:anyAtomicType) as xs:base64Binary', (value) =>
    hash(value, loadHashes().sha256),
  ),
  builtin(
    'hash:hash($value as xs:anyAtomicType, $algorithm as xs:string) as xs:base64Binary',
    (value, name) => hash(value, hashAlgorithm(name, 'hash:algorithm')),
  ),
];
