import { pbkdf2Async } from '@noble/hashes/pbkdf2.js';
import { sha256 } from '@noble/hashes/sha2.js';

const derive = (password: Uint8Array, salt: Uint8Array, rounds: number): Promise<Uint8Array> =>
  pbkdf2Async(sha256, password, salt, { c: rounds, dkLen: 32 });

export default (): typeof derive => derive;
