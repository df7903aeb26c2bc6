import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** The syntax, types and functions of the XQuery 4.0 drafts. */
export const xquery4: Extension = {
  name: 'xquery4',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/xquery4'),
  inProcess: () => import('./xquery4/extension.js'),
} as BundledExtension;
