import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { hashes } from './hashes.js';

/** `crypto:`: ciphers and XML signatures. */
export const crypto: Extension = {
  name: 'crypto',
  version: XYLITE_VERSION,
  requires: [hashes],
  script: () => import('virtual:extension/crypto'),
  inProcess: () => import('./crypto/extension.js'),
} as BundledExtension;
