/** The command `xylite`, bundled from the source in a moment rather than built. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { buildConstants } from '../../../scripts/lib/bundle-script.js';
import { projectRoot } from '../../../scripts/lib/project.js';
import { wasmModuleCode } from '../../../scripts/lib/wasm/plugin.js';
import { madeOnce } from '../run-folder.js';

const outsideFiles: Plugin = {
  name: 'outside-files',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^virtual:wasm\// }, ({ path }) => ({ path, namespace: 'wasm' }));
    onLoad({ filter: /./, namespace: 'wasm' }, async ({ path }) => ({
      contents: await wasmModuleCode(path.split('/')[1]),
    }));
    onResolve({ filter: /^node-sqlite3-wasm$/ }, ({ path }) => ({
      path: createRequire(join(projectRoot, 'package.json')).resolve(path),
      external: true,
    }));
  },
};

/** Gives the path of its script. */
export async function bundleCommand(folder: string): Promise<string> {
  await build({
    entryPoints: { cli: join(projectRoot, 'src/cli/main.ts') },
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    define: buildConstants,
    plugins: [outsideFiles],
    logLevel: 'error',
  });
  return join(folder, 'cli.mjs');
}

export async function bundledCommand(): Promise<string> {
  return join(await madeOnce('command', bundleCommand), 'cli.mjs');
}
