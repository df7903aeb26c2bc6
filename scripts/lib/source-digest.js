import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './project.js';

const SOURCE_FOLDERS = ['src', 'workers', 'scripts', 'public'];

/** Changes whenever something does that a build reads. */
export function sourceDigest() {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(projectRoot, folder), { recursive: true }).map((path) => join(folder, path)),
  );
  const hash = createHash('sha256');
  for (const path of [...readdirSync(projectRoot), ...inFolders].sort()) {
    const file = join(projectRoot, path);
    if (path.endsWith('.tgz') || !statSync(file).isFile()) continue;
    hash.update(`${path}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}
