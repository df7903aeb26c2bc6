import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { results } from './results.js';

/** Editing through `store.views()`, with counts of what an update changed, and undo. */
export const editing: Extension = {
  name: 'editing',
  version: XYLITE_VERSION,
  requires: [results],
  script: () => import('virtual:extension/editing'),
  inProcess: () => import('./editing/extension.js'),
} as BundledExtension;
