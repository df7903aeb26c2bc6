import { blake3 } from '@noble/hashes/blake3.js';
import { hmac } from '@noble/hashes/hmac.js';
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512, sha512_224, sha512_256 } from '@noble/hashes/sha2.js';
import { sha3_224, sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3.js';
import type { CHash } from '@noble/hashes/utils.js';

const algorithms = Object.entries<CHash>({
  MD5: md5,
  'SHA-1': sha1,
  'SHA-224': sha224,
  'SHA-256': sha256,
  'SHA-384': sha384,
  'SHA-512': sha512,
  'SHA-512/224': sha512_224,
  'SHA-512/256': sha512_256,
  'SHA3-224': sha3_224,
  'SHA3-256': sha3_256,
  'SHA3-384': sha3_384,
  'SHA3-512': sha3_512,
});

type Hasher = ReturnType<CHash['create']>;

/** Making a hasher costs more than hashing a short text, so one is reset from a blank one. */
const hashers = new Map<CHash, { blank: Hasher; working: Hasher }>();

/** In this file, as the build shortens the name `_cloneInto` within it. */
function resetHasher(algorithm: CHash): Hasher {
  let pair = hashers.get(algorithm);
  if (!pair) {
    pair = { blank: algorithm.create(), working: algorithm.create() };
    hashers.set(algorithm, pair);
  }
  return pair.blank._cloneInto(pair.working);
}

const hashes = { algorithms, blake3, hmac, md5, sha1, sha256, resetHasher };

export default (): typeof hashes => hashes;
