import { join } from 'node:path';
import { bundleScript } from './bundle-script.js';
import { deferPackages } from './deferred-plugin.js';
import { noticeFor } from './licenses/documents.js';
import { pack } from './packing/pack.js';
import { projectRoot } from './project.js';

const MODULE_ID = 'virtual:packed-worker';
const RESOLVED_ID = '\0xylite:packed-worker';

/** Bundles the worker into one script, which runs both as a classic and as a module worker. */
export async function bundleWorker({ minify }) {
  const entry = join(projectRoot, 'workers/serve.ts');
  const plugins = [deferPackages({ minify })];
  const { code, moduleIds } = await bundleScript(entry, { minify, plugins });
  return { code: noticeFor(moduleIds) + code, moduleIds };
}

/**
 * Provides the worker's script, packed. Vite's own `?worker&inline` would fall back to a
 * `data:` address, where IndexedDB is denied, and leaves no say over Trusted Types.
 * With `standalone`, the same script is also written as `worker.js`.
 */
export function inlineWorker({ minify = true, standalone = false } = {}) {
  return {
    name: 'xylite:inline-worker',
    resolveId: (id) => (id === MODULE_ID ? RESOLVED_ID : undefined),
    async load(id) {
      if (id !== RESOLVED_ID) return undefined;
      const { code, moduleIds } = await bundleWorker({ minify });
      const sourceFiles = moduleIds.filter((file) => /\.ts$/.test(file));
      for (const file of sourceFiles) this.addWatchFile(file);
      if (standalone) this.emitFile({ type: 'asset', fileName: 'worker.js', source: code });
      const packed = `export default ${JSON.stringify(pack(code))};`;
      return { code: packed, meta: { containedIds: moduleIds } };
    },
  };
}

/**
 * Keeps the engine for Node out of browser bundles. The package's `#in-process` import leads
 * to it in Node, and to an empty module in a bundler that targets browsers.
 */
export function separateInProcess() {
  return {
    name: 'xylite:separate-in-process',
    enforce: 'pre',
    apply: 'build',
    resolveId: (id) => (id === './in-process.js' ? { id: '#in-process', external: true } : null),
  };
}
