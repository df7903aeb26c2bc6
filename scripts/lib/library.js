import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'vite';
import { buildConstants, pureSources, TREESHAKE } from './bundle-script.js';
import { NODE_ENTRIES, PUBLIC_ENTRIES } from './entries.js';
import { licenses } from './licenses/plugin.js';
import { projectRoot } from './project.js';
import { serviceWorker, sqliteFiles } from './server-plugins.js';
import { inlineWasm } from './wasm/plugin.js';
import { bundle, inlineWorker, separateInProcess } from './worker-plugin.js';

/** What an import of `xylite` loads, which would otherwise be split into many tiny files. */
const CHUNKS = [
  { name: 'errors', test: /xylite-error\.ts$/, priority: 1 },
  { name: 'client', test: /src[\\/]client[\\/](open|template|xml-node)\.ts$/ },
];

/**
 * Builds the package's scripts. But for `xylite/react` they import only each other, so they also
 * run straight from a web server.
 */
export async function buildLibrary(outDir, { forNode = true, minify = true } = {}) {
  const sources = Object.entries({ ...PUBLIC_ENTRIES, ...(forNode && NODE_ENTRIES) });
  const entry = Object.fromEntries(sources.map(([name, file]) => [name, join(projectRoot, file)]));
  await build({
    configFile: false,
    root: projectRoot,
    publicDir: false,
    logLevel: 'warn',
    define: buildConstants,
    plugins: [
      inlineWorker({ minify, standalone: true }),
      inlineWasm(),
      pureSources(),
      separateInProcess(),
      serviceWorker({ minify }),
      sqliteFiles(),
      licenses(),
    ],
    build: {
      outDir,
      emptyOutDir: true,
      target: 'es2022',
      minify,
      reportCompressedSize: false,
      lib: { entry, formats: ['es'] },
      rolldownOptions: {
        external: ['react', /^node:/],
        treeshake: TREESHAKE,
        // Bundling the worker inside a plugin is slow by design.
        checks: { bundlerTimings: false },
        output: {
          minify,
          codeSplitting: { groups: CHUNKS },
          entryFileNames: '[name].js',
          chunkFileNames: 'chunks/[name]-[hash].js',
        },
      },
    },
  });
  // An XML document cannot load a module in every browser.
  const polyfill = await bundle('classic', 'xslt-polyfill', minify);
  await writeFile(join(outDir, 'xslt-polyfill.classic.js'), polyfill.code);
}

/** Builds the playground as a static site. */
export async function buildPlayground(outDir) {
  await build({
    configFile: join(projectRoot, 'vite.config.ts'),
    root: projectRoot,
    logLevel: 'warn',
    build: { outDir, emptyOutDir: true },
  });
}
