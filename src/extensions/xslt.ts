import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** XSLT 3.0: `fn:transform`, `xslt:`, and `Database.transform`. */
export const xslt: Extension = {
  name: 'xslt',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/xslt'),
  inProcess: () => import('./xslt/extension.js'),
} as BundledExtension;
