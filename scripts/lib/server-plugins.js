/** What the two hosts of web applications add to the package. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundle } from './worker-plugin.js';

const SQLITE = 'node-sqlite3-wasm';
const SQLITE_ID = '\0xylite:sqlite';

/** One script for `importScripts`, and a module around it for `import`. */
export function serviceWorker({ minify }) {
  return {
    name: 'xylite:service-worker',
    async buildStart() {
      const { code } = await bundle('worker', 'service', minify);
      const module = "import './service.worker.js';\nexport const { serve } = globalThis.xylite;\n";
      this.emitFile({ type: 'asset', fileName: 'service.worker.js', source: code });
      this.emitFile({ type: 'asset', fileName: 'service-worker.js', source: module });
    },
  };
}

/** SQLite's script finds its WebAssembly beside itself, so both are copied and not bundled. */
export function sqliteFiles() {
  return {
    name: 'xylite:sqlite-files',
    enforce: 'pre',
    resolveId(specifier) {
      if (specifier === '#sqlite') return { id: specifier, external: true };
      return specifier === SQLITE ? SQLITE_ID : null;
    },
    load(id) {
      if (id !== SQLITE_ID) return undefined;
      const script = createRequire(import.meta.url).resolve(SQLITE);
      const copy = (file, name) =>
        this.emitFile({ type: 'asset', fileName: `sqlite/${name}`, source: readFileSync(file) });
      copy(script, `${SQLITE}.cjs`);
      copy(script.replace(/js$/, 'wasm'), `${SQLITE}.wasm`);
      return { code: "export { default } from '#sqlite';", meta: { containedIds: [script] } };
    },
  };
}
