import type { WorkerExtension } from '../../interface/index.js';
import { hashFunctions } from './hash.js';
import { hmacFunctions } from './hmac.js';

export { digestOf, hashAlgorithm } from './hash.js';
export { default as loadHashes } from './hashes.deferred.js';

export default {
  name: 'hashes',
  functions: [...hashFunctions, ...hmacFunctions],
} satisfies WorkerExtension;
