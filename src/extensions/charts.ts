import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { results } from './results.js';
import { views } from './views.js';

/** The request `chart` of `store.views()`. */
export const charts: Extension = {
  name: 'charts',
  version: XYLITE_VERSION,
  requires: [results, views],
  script: () => import('virtual:extension/charts'),
  inProcess: () => import('./charts/extension.js'),
} as BundledExtension;
