import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** JSON in `put`, and `json:`. */
export const json: Extension = {
  name: 'json',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/json'),
  inProcess: () => import('./json/extension.js'),
} as BundledExtension;
