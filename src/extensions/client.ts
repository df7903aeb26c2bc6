import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { hashes } from './hashes.js';

/** `client:`, which talks to a BaseX or a Xylite server. It needs Node's sockets. */
export const client: Extension = {
  name: 'client',
  version: XYLITE_VERSION,
  requires: [hashes],
  script: () => import('virtual:extension/client'),
  inProcess: () => import('./client/extension.js'),
} as BundledExtension;
