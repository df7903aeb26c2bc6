import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { commands } from './commands.js';
import { fulltext } from './fulltext.js';

/** What `store.views()` and `<xylite-view>` draw from. */
export const views: Extension = {
  name: 'views',
  version: XYLITE_VERSION,
  requires: [commands, fulltext],
  script: () => import('virtual:extension/views'),
  inProcess: () => import('./views/extension.js'),
} as BundledExtension;
