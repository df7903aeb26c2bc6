import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { results } from './results.js';

/** What `store.views()` and `<xylite-view>` draw from. */
export const views: Extension = {
  name: 'views',
  version: XYLITE_VERSION,
  requires: [results],
  script: () => import('virtual:extension/views'),
  inProcess: () => import('./views/extension.js'),
} as BundledExtension;
