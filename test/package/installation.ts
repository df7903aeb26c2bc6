/** Packs the project and installs it outside the checkout, as a user would. */
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import { projectRoot } from '../../scripts/lib/project.js';
import { madeOnce, temporaryFolder } from '../support/run-folder.js';

/** Contents by path. */
type Files = Record<string, string | Uint8Array>;

const NOT_CHECKED_IN = ['.git', 'node_modules', 'dist'];

/** Without what npm and Vitest tell the programs that they start, such as NODE_ENV=test. */
const USER_ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|NODE_ENV$|npm_(package|lifecycle|config_local_prefix))/.test(name),
  ),
);

/** Gives the program's output. It rejects, with that output, if the program fails. */
export async function runIn(folder: string, program: string, ...args: string[]): Promise<string> {
  const running = promisify(execFile)(program, args, { cwd: folder, env: USER_ENVIRONMENT });
  running.child.stdin!.end();
  const { stdout } = await running.catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** The project's files as a fresh clone has them. */
export function copyOfProject(): string {
  const folder = temporaryFolder('clone');
  const filter = (path: string) => !NOT_CHECKED_IN.includes(basename(path));
  cpSync(projectRoot, folder, { recursive: true, filter });
  return folder;
}

export async function installInto(folder: string, source: string): Promise<void> {
  writeFiles(folder, { 'package.json': '{ "private": true, "type": "module" }' });
  await runIn(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
}

/** A folder with the packed package installed. */
function installedTarball(): Promise<string> {
  return madeOnce('installed', async (folder) => {
    const clone = copyOfProject();
    symlinkSync(join(projectRoot, 'node_modules'), join(clone, 'node_modules'));
    await runIn(clone, 'npm', 'pack');
    const tarball = readdirSync(clone).find((name) => name.endsWith('.tgz'))!;
    await installInto(folder, join(clone, tarball));
  });
}

/** The folder of the installed package. */
export async function installedPackage(): Promise<string> {
  return join(await installedTarball(), 'node_modules/xylite');
}

/** A new app that has the package installed, and these files. */
export async function createApp(files: Files = {}): Promise<string> {
  const folder = temporaryFolder('app');
  cpSync(await installedTarball(), folder, { recursive: true, verbatimSymlinks: true });
  writeFiles(folder, files);
  return folder;
}

/** Bundles an app's `main.js` into its folder `dist`. */
export async function bundleWithEsbuild(app: string) {
  return esbuild.build({
    absWorkingDir: app,
    entryPoints: ['main.js'],
    outdir: 'dist',
    format: 'esm',
    bundle: true,
    minify: true,
    splitting: true,
    metafile: true,
  });
}

/** A script of one of the project's development tools, such as `vite/bin/vite.js`. */
export function tool(script: string): string {
  return join(projectRoot, 'node_modules', script);
}

/** Stores a document, updates it, and leaves the answer to a query in `answer`. */
export function mainJob(openOptions = ''): string {
  return `
    const store = await open(${openOptions});
    const shop = store.db('shop');
    await shop.put('books.xml', '<books><book price="8">Emma</book></books>');
    await shop.query(xq\`insert node <book price="9">{\${'Kim'}}</book> into /books\`);
    const answer = (await shop.query(xq\`//book[@price < \${10}]/string()\`)).join();
    await store.close();`;
}

/**
 * The same on the core, with one extension from the start and one added later. `pathOf` gives the
 * specifier of an entry, such as `core`.
 */
export function coreJob(pathOf = (entry: string) => `xylite/${entry}`, openOptions = '{}'): string {
  return `
    import { open as openCore } from '${pathOf('core')}';
    import { csv } from '${pathOf('extensions/csv')}';
    const core = await openCore({ extensions: [csv], ...${openOptions}, name: 'core' });
    await core.db('shop').put('books.csv', 'title,price\\nEmma,8\\nKim,9');
    await core.use((await import('${pathOf('extensions/hashes')}')).hashes);
    const coreAnswer = (await core.db('shop').query('//title[exists(hash:md5(string()))]/string()')).join();
    await core.close();`;
}

export const ANSWER = 'Emma,Kim';
