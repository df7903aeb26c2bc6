import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { stemmers } from './stemmers.js';

/** Stemming for Bulgarian, Catalan, Czech, Greek, Hindi, Indonesian and Lithuanian. */
export const languages: Extension = {
  name: 'languages',
  version: XYLITE_VERSION,
  requires: [stemmers],
  script: () => import('virtual:extension/languages'),
  inProcess: () => import('./languages/extension.js'),
} as BundledExtension;
