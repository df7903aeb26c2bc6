import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** `hash:` and `crypto:hmac`. */
export const hashes: Extension = {
  name: 'hashes',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/hashes'),
  inProcess: () => import('./hashes/extension.js'),
} as BundledExtension;
