import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** BaseX's helper modules, such as `util:`, `xquery:`, `random:`, `convert:` and `bin:`. */
export const helpers: Extension = {
  name: 'helpers',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/helpers'),
  inProcess: () => import('./helpers/extension.js'),
} as BundledExtension;
