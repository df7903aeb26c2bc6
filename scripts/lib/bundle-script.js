import { build } from 'vite';
import { modulesInOutput } from './licenses/plugin.js';
import { manifest, projectRoot } from './project.js';

/** Constants that every build, and the tests, put into the source. */
export const buildConstants = { XYLITE_VERSION: JSON.stringify(manifest.version) };

/** Only the elements do anything by being imported, so what the interface lists costs nothing unused. */
export const TREESHAKE = {
  moduleSideEffects: [{ test: /[\\/]src[\\/](?!ui[\\/]|cli[\\/]).*\.ts$/, sideEffects: false }],
};

/**
 * Vite puts the manifest's `sideEffects` above `TREESHAKE`. Without this, an entry that imports the
 * interface would carry the database along.
 */
export function pureSources() {
  const [{ test }] = TREESHAKE.moduleSideEffects;
  return {
    name: 'xylite:pure-sources',
    transform: { filter: { id: test }, handler: () => ({ moduleSideEffects: false }) },
  };
}

/**
 * Bundles a module into one script, and gives its `code` and the `moduleIds` of all that is in it.
 * Its default export, if any, is the variable `bundled`.
 */
export async function bundleScript(entry, { minify = false, format = 'iife', plugins = [] } = {}) {
  let moduleIds;
  const listModules = {
    name: 'xylite:list-modules',
    generateBundle(_options, bundle) {
      moduleIds = modulesInOutput(bundle, this);
    },
  };
  const [{ output }] = await build({
    configFile: false,
    root: projectRoot,
    publicDir: false,
    logLevel: 'warn',
    define: buildConstants,
    plugins: [...plugins, listModules],
    build: {
      write: false,
      target: 'es2022',
      minify,
      lib: { entry, formats: [format], name: 'bundled' },
      rolldownOptions: {
        checks: { bundlerTimings: false },
        treeshake: TREESHAKE,
        // One character beyond Latin-1 would make every copy of the script twice as large.
        output: { minify, strict: true, comments: false, charset: 'ascii', codeSplitting: false },
      },
    },
  });
  return { code: output[0].code, moduleIds };
}
