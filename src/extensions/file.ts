import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { archives } from './archives.js';

/** `file:` on a tree of files inside the store, and the `archive:` and `zip:` functions that write. */
export const file: Extension = {
  name: 'file',
  version: XYLITE_VERSION,
  requires: [archives],
  script: () => import('virtual:extension/file'),
  inProcess: () => import('./file/extension.js'),
} as BundledExtension;
