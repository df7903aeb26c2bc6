import type { WorkerExtension } from '../../interface/index.js';
import { cipherFunctions } from './ciphers.js';
import { signatureFunctions } from './signatures/functions.js';

export default {
  name: 'crypto',
  functions: [...cipherFunctions, ...signatureFunctions],
} satisfies WorkerExtension;
