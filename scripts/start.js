/** Builds the playground and serves it. `npm run dev` serves the source instead, as it changes. */
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ensurePackages } from './lib/install.js';
import { projectRoot } from './lib/project.js';

const { values } = parseArgs({
  strict: false,
  options: {
    host: { type: 'string', default: '127.0.0.1' },
    port: { type: 'string', default: '4747' },
  },
});

ensurePackages();
const { preview } = await import('vite');
const { buildPlayground } = await import('./lib/library.js');

const outDir = join(projectRoot, 'node_modules/.cache/playground');
console.log('Building the playground…');
await buildPlayground(outDir);
const { resolvedUrls } = await preview({
  root: projectRoot,
  build: { outDir },
  preview: { host: values.host, port: Number(values.port) },
});
console.log(
  `The playground is at ${[...resolvedUrls.local, ...resolvedUrls.network].join(' and ')}`,
);
