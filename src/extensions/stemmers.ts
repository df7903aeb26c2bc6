import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { fulltext } from './fulltext.js';

/** Stemming for full text. */
export const stemmers: Extension = {
  name: 'stemmers',
  version: XYLITE_VERSION,
  requires: [fulltext],
  script: () => import('virtual:extension/stemmers'),
  inProcess: () => import('./stemmers/extension.js'),
} as BundledExtension;
