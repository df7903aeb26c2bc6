import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** `contains text`, `ft:`, the full-text index and `db.search`. */
export const fulltext: Extension = {
  name: 'fulltext',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/fulltext'),
  inProcess: () => import('./fulltext/extension.js'),
} as BundledExtension;
