import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** Zip, gzip and tar in `put`; `export` and backups as zip files; `archive:` and `zip:`. */
export const archives: Extension = {
  name: 'archives',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/archives'),
  inProcess: () => import('./archives/extension.js'),
} as BundledExtension;
