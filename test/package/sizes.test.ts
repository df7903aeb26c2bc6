/** What an app downloads. `--reporter=verbose` prints the figures of docs/installing.md. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { beforeAll, expect, test, vi } from 'vitest';
import { EXTENSION_NAMES } from '../../scripts/lib/entries.js';
import { bundleWithEsbuild, createApp, installedPackage } from './installation.js';

beforeAll(installedPackage);

/** Nearly every module of the core imports this class, so a copy of one would bring it along. */
const ERROR_CLASS = /name=["'`]XyliteError/;

const gzipped = (scripts: string[]) =>
  scripts.reduce((sum, code) => sum + gzipSync(code).length, 0);
const underBrotli = (scripts: string[]) =>
  scripts.reduce((sum, code) => sum + brotliCompressSync(code).length, 0);

/** The scripts of an app that exports all of an entry, and those that load before `open`. */
async function scriptsOf(entry: string): Promise<{ all: string[]; upFront: string[] }> {
  const app = await createApp({ 'main.js': `export * from '${entry}';` });
  const { outputs } = (await bundleWithEsbuild(app)).metafile;
  const upFront = new Set(['dist/main.js']);
  for (const path of upFront) {
    for (const each of outputs[path].imports) {
      if (each.kind === 'import-statement') upFront.add(each.path);
    }
  }
  const read = (path: string) => readFileSync(join(app, path), 'utf8');
  return { all: Object.keys(outputs).map(read), upFront: [...upFront].map(read) };
}

// The limits catch growth. They lie above the targets, which docs/installing.md gives.
test.for([
  { entry: 'xylite', gzip: 475_000, brotli: 392_000 },
  { entry: 'xylite/core', gzip: 257_000, brotli: 218_000 },
])('$entry with its worker stays within its limits', async (limits, { annotate }) => {
  const { all, upFront } = await scriptsOf(limits.entry);
  const [imported, gzip, brotli] = [gzipped(upFront), gzipped(all), underBrotli(all)];
  await annotate(`import ${imported}, gzip ${gzip}, Brotli ${brotli}`);
  expect(imported).toBeLessThanOrEqual(10_000);
  expect(gzip).toBeLessThanOrEqual(limits.gzip);
  expect(brotli).toBeLessThanOrEqual(limits.brotli);
  expect(all.filter((code) => /xylite-playground|cm-editor/.test(code))).toEqual([]);
});

test('xylite/xslt stays within its limit, and has no database in it', async ({ annotate }) => {
  // A chunk that it shares with the client has dynamic imports, which a transformation never makes.
  const { all, upFront } = await scriptsOf('xylite/xslt');
  await annotate(`gzip ${gzipped(upFront)}`);
  expect(gzipped(upFront)).toBeLessThanOrEqual(260_000);
  expect(all.filter((code) => code.includes('db:open('))).toEqual([]);
});

test("no extension's script has a second copy of the core", async ({ annotate }) => {
  const folder = join(await installedPackage(), 'dist/extensions');
  expect(readFileSync(join(folder, '../core.worker.js'), 'utf8')).toMatch(ERROR_CLASS);
  for (const name of EXTENSION_NAMES) {
    const script = readFileSync(join(folder, `${name}.worker.js`), 'utf8');
    await annotate(`${name}: gzip ${gzipped([script])}`);
    expect(script, name).not.toMatch(ERROR_CLASS);
  }
});

test.for(['worker.js', 'core.worker.js'])('%s is cheap to start', async (name) => {
  const script = readFileSync(join(await installedPackage(), 'dist', name), 'utf8');
  // One character beyond Latin-1 doubles the text that the browser scans.
  expect(script.match(/.{0,20}[\u0100-\uffff]/)?.[0]).toBeUndefined();

  // An error that is made while the script loads has V8 parse all of it again.
  const construct = vi.fn(Reflect.construct);
  const globals = {
    Error: new Proxy(Error, { construct }),
    self: { close() {} },
    globalThis: { addEventListener() {} },
    addEventListener() {},
    postMessage: vi.fn(),
  };
  compileFunction(script, Object.keys(globals))(...Object.values(globals));
  expect(globals.postMessage).toHaveBeenCalledWith(expect.objectContaining({ notice: 'ready' }));
  expect(construct).not.toHaveBeenCalled();
});
