import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** CSV and TSV in `put`, the output method `csv`, and `csv:`. */
export const csv: Extension = {
  name: 'csv',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/csv'),
  inProcess: () => import('./csv/extension.js'),
} as BundledExtension;
