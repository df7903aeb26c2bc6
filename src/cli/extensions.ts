import type { WorkerExtension } from '../database/host/extension.js';
import { clientExtension } from '../extensions/client/extension.js';
import crypto from '../extensions/crypto/extension.js';
import file, { fileOnDisk } from '../extensions/file/extension.js';
import geo from '../extensions/geo/extension.js';
import languages from '../extensions/languages/extension.js';
import server from '../extensions/server/extension.js';
import sql from '../extensions/sql/extension.js';
import users from '../extensions/users/extension.js';
import { validateOnDemand } from '../extensions/validate/extension.js';
import xslt from '../extensions/xslt/extension.js';
import standardExtensions from '../standard-extensions.js';
import { disk } from './disk.js';
import { proc } from './proc/extension.js';

/**
 * Every extension of the command. With `system`, `file:` works on the machine's files and `proc:`
 * is there. Without it, `file:` works on the store's own tree, and nothing reaches the machine.
 */
export function commandExtensions({ system }: { system: boolean }): WorkerExtension[] {
  const outward = system ? [fileOnDisk(disk), proc] : [file];
  return [
    ...standardExtensions,
    crypto,
    geo,
    languages,
    sql,
    users,
    validateOnDemand,
    xslt,
    server,
    clientExtension(system),
    ...outward,
  ];
}
