import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** `sql:`, on SQLite. */
export const sql: Extension = {
  name: 'sql',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/sql'),
  inProcess: () => import('./sql/extension.js'),
} as BundledExtension;
