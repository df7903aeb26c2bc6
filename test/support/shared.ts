import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { projectRoot } from '../../scripts/lib/project.js';

const sharedFolder = resolve(projectRoot, process.env.XYLITE_SHARED ?? '../shared');

/** For `describe.skipIf(!hasShared)`: whether the W3C suites and the sample data are there. */
export const hasShared = existsSync(join(sharedFolder, 'suites'));

export const SHARED_ADVICE =
  `The W3C suites and sample data are not in ${sharedFolder}: ` +
  'put them there as docs/contributing.md describes, or set XYLITE_SHARED to their folder.';

/** The full path of something in the shared folder, such as `data/factbook.xml`. */
export function sharedPath(...path: string[]): string {
  return join(sharedFolder, ...path);
}
