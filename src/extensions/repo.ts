import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** Installed modules and packages. */
export const repo: Extension = {
  name: 'repo',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/repo'),
  inProcess: () => import('./repo/extension.js'),
} as BundledExtension;
