/** Builds the package into dist, or into the folder given. */
import { chmodSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildDeclarations } from './lib/declarations.js';
import { buildLibrary, buildPlayground } from './lib/library.js';
import { projectRoot } from './lib/project.js';

const outDir = resolve(projectRoot, process.argv[2] ?? 'dist');

await buildLibrary(outDir);
chmodSync(join(outDir, 'cli.js'), 0o755);
// What the elements' entries are in Node, which has no elements to define.
writeFileSync(join(outDir, 'no-elements.js'), 'export {};\n');
await buildPlayground(join(outDir, 'playground'));
buildDeclarations(outDir);
