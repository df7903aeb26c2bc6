import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** HTML in `put`, HTML's entities in XML, and `html:`. */
export const html: Extension = {
  name: 'html',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/html'),
  inProcess: () => import('./html/extension.js'),
} as BundledExtension;
