import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { commands } from './commands.js';
import { hashes } from './hashes.js';

/** Users and their rights: `user:`, and the commands `CREATE USER`, `GRANT` and their kin. */
export const users: Extension = {
  name: 'users',
  version: XYLITE_VERSION,
  requires: [commands, hashes],
  script: () => import('virtual:extension/users'),
  inProcess: () => import('./users/extension.js'),
} as BundledExtension;
