import { join } from 'node:path';
import { build } from 'vite';
import { buildConstants } from './bundle-script.js';
import { licenses } from './licenses/plugin.js';
import { projectRoot } from './project.js';
import { inlineWorker, separateInProcess } from './worker-plugin.js';

const ENTRIES = {
  index: 'src/index.ts',
  engine: 'src/engine.ts',
  elements: 'src/ui/elements.ts',
  'in-process': 'src/client/in-process.ts',
  'no-in-process': 'src/client/no-in-process.ts',
  cli: 'src/cli/main.ts',
};

/** What an import of `xylite` loads, which would otherwise be split into many tiny files. */
const CHUNKS = [
  { name: 'errors', test: /xylite-error\.ts$/, priority: 1 },
  { name: 'client', test: /src[\\/]client[\\/](open|template|xml-node)\.ts$/ },
];

/**
 * Builds the package's scripts. They import nothing but each other, so they also run straight
 * from a web server.
 */
export async function buildLibrary(outDir, { entries = Object.keys(ENTRIES), minify = true } = {}) {
  const entry = Object.fromEntries(entries.map((name) => [name, join(projectRoot, ENTRIES[name])]));
  await build({
    configFile: false,
    root: projectRoot,
    publicDir: false,
    logLevel: 'warn',
    define: buildConstants,
    plugins: [inlineWorker({ minify, standalone: true }), separateInProcess(), licenses()],
    build: {
      outDir,
      emptyOutDir: true,
      target: 'es2022',
      minify,
      reportCompressedSize: false,
      lib: { entry, formats: ['es'] },
      rolldownOptions: {
        external: [/^node:/],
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
