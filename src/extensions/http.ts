import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { hashes } from './hashes.js';

/** `http:send-request` and `fetch:`. */
export const http: Extension = {
  name: 'http',
  version: XYLITE_VERSION,
  requires: [hashes],
  script: () => import('virtual:extension/http'),
  inProcess: () => import('./http/extension.js'),
} as BundledExtension;
