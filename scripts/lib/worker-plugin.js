import { dirname, join, relative, resolve } from 'node:path';
import { bundleScript, pureSources } from './bundle-script.js';
import { deferPackages } from './deferred-plugin.js';
import { bundleExtension } from './extension-script.js';
import { numberInterface } from './interface-plugin.js';
import { noticeFor } from './licenses/documents.js';
import { projectRoot } from './project.js';
import { slimSaxes } from './saxes-plugin.js';
import { inlineWasm } from './wasm/plugin.js';

const SCRIPT_ID = /^virtual:(worker|extension)\/(\w+)$/;
const RESOLVED_ID = /^\0xylite:(worker|extension)-(\w+)$/;
const WORKER_FILES = { standard: 'worker.js', core: 'core.worker.js' };

/** Where the source of each kind of script is. Any other is an extension. */
const FOLDERS = { worker: 'workers', classic: 'src' };

/** One script, which runs both as a classic and as a module worker. */
export async function bundle(kind, name, minify) {
  const options = {
    minify,
    plugins: [deferPackages({ minify }), slimSaxes(), inlineWasm(), numberInterface()],
  };
  if (kind === 'classic') options.plugins.push(pureSources());
  const { code, moduleIds } = await (kind in FOLDERS
    ? bundleScript(join(projectRoot, FOLDERS[kind], `${name}.ts`), options)
    : bundleExtension(name, options));
  return { code: noticeFor(moduleIds) + code, moduleIds };
}

/**
 * Provides the scripts of the workers and of the extensions as text. Vite's own `?worker&inline`
 * would fall back to a `data:` address, where IndexedDB is denied, and leaves no say over Trusted
 * Types. With `standalone`, each is also written as a file.
 */
export function inlineWorker({ minify = true, standalone = false } = {}) {
  return {
    name: 'xylite:inline-worker',
    resolveId: (id) => (SCRIPT_ID.test(id) ? id.replace(SCRIPT_ID, '\0xylite:$1-$2') : undefined),
    async load(id) {
      const [, kind, name] = RESOLVED_ID.exec(id) ?? [];
      if (!kind) return undefined;
      const { code, moduleIds } = await bundle(kind, name, minify);
      const sourceFiles = moduleIds.filter((file) => /\.ts$/.test(file));
      for (const file of sourceFiles) this.addWatchFile(file);
      const fileName = kind === 'worker' ? WORKER_FILES[name] : `extensions/${name}.worker.js`;
      if (standalone) this.emitFile({ type: 'asset', fileName, source: code });
      return { code: `export default ${JSON.stringify(code)};`, meta: { containedIds: moduleIds } };
    },
  };
}

const NOTHING = join(projectRoot, 'src/client/extensions/no-in-process.ts');

/** The name of a module that the page's code imports only in Node, if `file` is one. */
export function inProcessName(file) {
  const path = relative(join(projectRoot, 'src'), file).replaceAll('\\', '/').slice(0, -3);
  if (path === 'client/extensions/in-process') return 'store';
  if (path === 'standard-extensions') return 'standard';
  return /^extensions\/(\w+)\/extension$/.exec(path)?.[1];
}

/**
 * Keeps the code for Node out of browser bundles. The package's `#in-process/*` imports lead to it
 * in Node, and to an empty module in a bundler that targets browsers. An app has just the latter.
 */
export function separateInProcess({ isApp = false } = {}) {
  return {
    name: 'xylite:separate-in-process',
    enforce: 'pre',
    resolveId(specifier, importer, { kind }) {
      if (!importer || !specifier.startsWith('.')) return null;
      const name = inProcessName(resolve(dirname(importer), specifier));
      if (!name) return null;
      if (isApp) return NOTHING;
      return kind === 'dynamic-import' ? { id: `#in-process/${name}`, external: true } : null;
    },
  };
}
