import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { format, resolveConfig } from 'prettier';
import { publint } from 'publint';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { TYPED_ENTRIES } from '../../scripts/lib/declarations.js';
import {
  ANSWER,
  coreJob,
  createApp,
  installedPackage,
  mainJob,
  runIn,
  tool,
} from './installation.js';

beforeAll(installedPackage);

test('the main job runs in Node, and both entries throw the same class of error', async () => {
  const app = await createApp({
    'main.js': `
      import { open, xq, XyliteError } from 'xylite';
      import { evaluate, parseXml } from 'xylite/engine';
      ${mainJob()}
      console.log(answer, evaluate('sum(//b)', { context: parseXml('<a><b>1</b></a>') }).toJS());
      try { evaluate('1 +'); } catch (error) { console.log(error instanceof XyliteError); }
      // A store that is left open does not keep the process alive.
      (await open()).live('1', () => {});`,
  });
  expect(await runIn(app, 'node', 'main.js')).toBe(`${ANSWER} [ 1 ]\ntrue\n`);
});

test('the core runs in Node with extensions, also when it is bundled', async () => {
  const app = await createApp({ 'main.js': `${coreJob()} console.log(coreAnswer);` });
  const options = { absWorkingDir: app, entryPoints: ['main.js'], outfile: 'bundle.js' };
  await esbuild.build({ ...options, bundle: true, platform: 'node', format: 'esm' });
  expect(await runIn(app, 'node', 'main.js')).toBe(`${ANSWER}\n`);
  expect(await runIn(app, 'node', 'bundle.js')).toBe(`${ANSWER}\n`);
});

test('importing any entry on a server touches nothing of the browser', async () => {
  const app = await createApp({
    'main.js': `
      const touched = [];
      for (const name of ['window', 'document', 'Worker', 'indexedDB']) {
        Object.defineProperty(globalThis, name, { get: () => void touched.push(name) });
      }
      for (const entry of ['xylite', 'xylite/core', 'xylite/extensions/views', 'xylite/engine', 'xylite/sync', 'xylite/bind', 'xylite/server', 'xylite/disk', 'xylite/elements']) await import(entry);
      for (const name of ['query', 'view', 'playground', 'sync-status']) await import('xylite/elements/' + name);
      console.log(JSON.stringify(touched));
      // DOMPurify looks whether there is a window, and does without.
      await import('xylite/render');`,
  });
  expect(await runIn(app, 'node', 'main.js')).toBe('[]\n');
});

test('publint finds nothing', async () => {
  const { messages } = await publint({ pkgDir: await installedPackage(), pack: false });
  expect(messages).toEqual([]);
});

describe('the types', () => {
  const TYPED_APP = `
    import { open, xq, XyliteError, type Store, type XmlNode } from 'xylite';
    import { evaluate, parseXml } from 'xylite/engine';
    import 'xylite/elements';
    import type { XyliteQueryElement } from 'xylite/elements/query';
    import { open as openCore, type ExtensionDefinition } from 'xylite/core';
    import { csv } from 'xylite/extensions/csv';
    import { sync, webdav } from 'xylite/sync';
    import 'xylite/elements/sync-status';
    import { open as openDisk } from 'xylite/disk';
    import { createHandler } from 'xylite/server';
    import { serve } from 'xylite/service-worker';

    const store: Store = await open({ durability: 'relaxed' });
    const [book] = await store.db('shop').query<XmlNode>(xq\`//book[@id = \${1}]\`);
    export const text: string = book.xml + evaluate('.', { context: parseXml('<a/>') }).serialize();
    export const lineOf = (error: XyliteError): number | undefined => error.line;
    const element: XyliteQueryElement = document.createElement('xylite-query');
    element.store = store;
    document.createElement('xylite-sync-status').link = sync(store.db('shop'), webdav('/dav/'));
    export const core: Store = await openCore({ extensions: [csv, { name: 'own', url: 'own.js' }] });
    export const own: ExtensionDefinition = { calls: { twice: (n: number) => 2 * n } };
    const disk: Store = await openDisk('data');
    export const response: Response = await (await createHandler(disk))(new Request('/'));
    serve({ files: ['app.xqm'], timeout: 1000 });
    // @ts-expect-error: were the types missing, anything would pass.
    await open({ storage: 'disk' });`;

  test.for([
    ['bundler', 'esnext'],
    ['nodenext', 'nodenext'],
  ])('resolve under %s', async ([resolution, module]) => {
    const app = await createApp({ 'main.ts': TYPED_APP });
    const options = ['--moduleResolution', resolution, '--module', module, '--target', 'es2022'];
    const checks = ['--strict', '--noEmit', '--skipDefaultLibCheck'];
    const output = await runIn(
      app,
      'node',
      tool('typescript/bin/tsc'),
      ...options,
      ...checks,
      'main.ts',
    );
    expect(output).toBe('');
  });

  // After a deliberate change, `npm test -- test/package/node-apps --update` rewrites the report.
  test.for(TYPED_ENTRIES)('of %s are as the API report has them', async (entry) => {
    const file = join(await installedPackage(), `dist/${entry}.d.ts`);
    const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
    const withoutComments = ts.createPrinter({ removeComments: true }).printFile(source);
    const report = await format(withoutComments, {
      ...(await resolveConfig(import.meta.filename)),
      parser: 'typescript',
    });
    await expect(report).toMatchFileSnapshot(`api-report/${entry}.txt`);
  });
});
