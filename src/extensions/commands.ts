import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** BaseX's commands, for `store.execute`. */
export const commands: Extension = {
  name: 'commands',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/commands'),
  inProcess: () => import('./commands/extension.js'),
} as BundledExtension;
