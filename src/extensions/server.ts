import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import { commands } from './commands.js';
import { csv } from './csv.js';
import { helpers } from './helpers.js';
import { json } from './json.js';
import { users } from './users.js';

/** REST, RESTXQ and WebDAV, which `xylite/server` reaches, and the modules that requests use. */
export const server: Extension = {
  name: 'server',
  version: XYLITE_VERSION,
  requires: [commands, csv, helpers, json, users],
  script: () => import('virtual:extension/server'),
  inProcess: () => import('./server/extension.js'),
} as BundledExtension;
