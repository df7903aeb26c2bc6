/** Builds the package unless dist is current. npm prepares it twice for one install from git. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, run } from './lib/project.js';
import { sourceDigest } from './lib/source-digest.js';

// Every build empties dist, so this file is there only after one that was finished.
const digestFile = join(projectRoot, 'dist/.source-digest');
const digest = sourceDigest();

if (!existsSync(digestFile) || readFileSync(digestFile, 'utf8') !== digest) {
  if (run(process.execPath, ['scripts/build.js'])) writeFileSync(digestFile, digest);
  else process.exitCode = 1;
}
