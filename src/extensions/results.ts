import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** Keeps a query's result in the worker and gives it out in pages, for `<xylite-query>`. */
export const results: Extension = {
  name: 'results',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/results'),
  inProcess: () => import('./results/extension.js'),
} as BundledExtension;
