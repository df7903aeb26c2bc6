import { build } from 'vite';
import { manifest, projectRoot } from './project.js';

/** Constants that every build, and the tests, put into the source. */
export const buildConstants = { XYLITE_VERSION: JSON.stringify(manifest.version) };

/** Bundles a module into one script. Its default export, if any, is the variable `bundled`. */
export async function bundleScript(entry, { minify = false, plugins = [] } = {}) {
  const [{ output }] = await build({
    configFile: false,
    root: projectRoot,
    publicDir: false,
    logLevel: 'warn',
    define: buildConstants,
    plugins,
    build: {
      write: false,
      target: 'es2022',
      minify,
      lib: { entry, formats: ['iife'], name: 'bundled' },
      rolldownOptions: {
        checks: { bundlerTimings: false },
        // One character beyond Latin-1 would make every copy of the script twice as large.
        output: { strict: true, comments: false, charset: 'ascii' },
      },
    },
  });
  return output[0];
}
