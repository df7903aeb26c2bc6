import { canonicalOutput, type WorkerExtension } from '../../interface/index.js';
import { writeCanonical } from './canonical-output.js';
import { cipherFunctions } from './ciphers.js';
import { signatureFunctions } from './signatures/functions.js';

export default {
  name: 'crypto',
  functions: [...cipherFunctions, ...signatureFunctions],
  provides: [canonicalOutput.provide(writeCanonical)],
} satisfies WorkerExtension;
