import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** `geo:`, on geometries in GML 2 and 3. */
export const geo: Extension = {
  name: 'geo',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/geo'),
  inProcess: () => import('./geo/extension.js'),
} as BundledExtension;
