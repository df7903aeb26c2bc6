import { describe, expect, test } from 'vitest';
import { EXTENSION_NAMES } from '../../../scripts/lib/entries.js';
import { useEveryBrowser } from '../../support/every-browser.js';
import { EXTENSION_USES, tryUse } from '../../support/extension-uses.js';
import { HANGING, openTestTab } from './page-helpers.js';

declare global {
  function openCore(options?: object): Promise<any>;
  function extension(name: string): Promise<any>;
}

const USES_MODULE = `export const uses = ${JSON.stringify(EXTENSION_USES)}; export ${tryUse}`;
const APP_EXTENSION = `export default { functions: { 'urn:app': { twice: (n) => 2 * n } } };`;
const OLD_SCRIPT = `(globalThis.xyliteScripts ??= []).push({ name: 'csv', version: '0.0.1' });`;
const routes = { '/uses.js': USES_MODULE, '/app.js': APP_EXTENSION, '/old.js': OLD_SCRIPT };

/** The test's own way into WebKit needs those two. Neither allows a script from blob:. */
const OWN_FILES = "default-src 'self'; script-src 'self' 'unsafe-eval' 'unsafe-inline'";

async function openPage(browser: ReturnType<typeof useEveryBrowser>) {
  const page = await openTestTab(browser);
  await page.evaluate(() => {
    Object.assign(window, {
      openCore: async (options) => (await importModule('/xylite/core.js')).open(options),
      extension: async (name) => (await importModule(`/xylite/extensions/${name}.js`))[name],
    });
  });
  return page;
}

describe('with the inlined worker', () => {
  const browser = useEveryBrowser({ routes });

  test('each extension works on the core with only what it requires', async () => {
    const page = await openPage(browser);
    const answers = await page.evaluate(async (names) => {
      const { uses, tryUse } = await importModule('/uses.js');
      const answers: unknown[] = [];
      for (const name of names) {
        const store = await openCore({ storage: 'memory' });
        await store.db('db').put('a.xml', '<p>red foxes</p>');
        await store.use(await extension(name));
        for (const use of uses.filter((each) => each.extension === name)) {
          answers.push(await tryUse(store, use));
        }
        await store.close();
      }
      return answers;
    }, EXTENSION_NAMES);
    const uses = EXTENSION_NAMES.flatMap((name) =>
      EXTENSION_USES.filter((use) => use.extension === name),
    );
    expect(answers).toEqual(uses.map(({ answer }) => answer));
  });

  test('a worker that takes over has the extensions of open and of use', async () => {
    const page = await openPage(browser);
    const outcome = await page.evaluate(async (hanging) => {
      const store = await openCore({ name: 'restarted', extensions: [await extension('csv')] });
      await store.use(await extension('json'));
      await store.use({ name: 'app', url: 'app.js' });
      store.on('trace', () => skipTime(700_000));
      const stopped = failureOf(store.query(hanging, { timeout: 600_000 }));
      const next = store.query(`count((csv:parse('a'), json:parse('{}'))), Q{urn:app}twice(2)`);
      return [(await stopped).code, await next, workers.length];
    }, HANGING);
    expect(outcome).toEqual(['xylite:timeout', [2, 4], 2]);
  });

  test('a store that xylite wrote opens with the core, and loses nothing there', async () => {
    const page = await openPage(browser);
    const [inCore, before, after] = await page.evaluate(async () => {
      const report = `import module namespace m = 'urn:m'; m:f(), cache:get('k'),
        jobs:services()/@id ! string(), db:backups()/@database ! string(),
        db:property('db', 'ftindex'), db:property('db', 'stemming'),
        ft:search('db', 'fox') ! string(), db:get-value('db', 'value')?a,
        for $path in db:list('db')[. != ('new.xml')] return ($path, db:content-type('db', $path))`;
      const first = await xylite.open({ name: 'both' });
      await first.execute('SET FTINDEX true; SET STEMMING true; CREATE DB db <p>red foxes</p>');
      await first.db('db').putAll([
        { path: 'a.csv', input: 'name,n\nAda,1' },
        { path: 'a.html', input: '<p>one&nbsp;two' },
        { path: 'a.png', input: new Uint8Array([1, 2]) },
      ]);
      await first.query(`db:put-value('db', map { 'a': 1 }, 'value')`);
      await first.query(`repo:install("module namespace m = 'urn:m'; declare function m:f() { 7 };"),
        cache:put('k', 'v'), cache:write(),
        jobs:eval('1', (), map { 'id': 's', 'start': 'PT1H', 'service': true() })`);
      await first.createBackup('db');
      const before = await first.query(report);
      await first.close();

      const core = await openCore({ name: 'both' });
      const db = core.db('db');
      await db.put('new.xml', '<new/>');
      await db.query('insert node <mark/> into /p');
      // This writes the whole database anew.
      await core.query(`db:optimize('db', true())`);
      const inCore = await db.query('string(//name), count(//mark)');
      await core.close();
      return [inCore, before, await (await xylite.open({ name: 'both' })).query(report)];
    });
    expect(inCore).toEqual(['Ada', 1]);
    expect(before.slice(0, 8)).toEqual([7, 'v', 's', 'db', true, true, 'red foxes', 1]);
    expect(after).toEqual(before);
  });
});

describe("under a policy that allows only the site's own files", () => {
  const browser = useEveryBrowser({
    routes,
    headers: { 'Content-Security-Policy': OWN_FILES },
  });

  test('the standalone worker loads extensions from beside it, or from their addresses', async () => {
    const page = await openPage(browser);
    const outcome = await page.evaluate(async () => {
      const worker = '/xylite/core.worker.js';
      const [csv, json, html] = await Promise.all(['csv', 'json', 'html'].map(extension));
      const extensions = [csv, { name: 'app', url: '/app.js' }];
      const store = await openCore({ worker, storage: 'memory', extensions });
      await store.use({ ...json, url: '/xylite/extensions/json.worker.js' });
      return {
        missing: await failureOf(store.use({ ...html, url: '/nothing.js' })),
        old: await failureOf(openCore({ worker, extensions: [{ ...csv, url: '/old.js' }] })),
        items: await store.query(`count((csv:parse('a'), json:parse('{}'))), Q{urn:app}twice(2)`),
      };
    });
    expect(outcome).toMatchObject({
      missing: {
        code: 'xylite:extension',
        message: expect.stringContaining('xylite/extensions/html/worker'),
      },
      old: { code: 'xylite:version', message: expect.stringContaining('0.0.1') },
      items: [2, 4],
    });
  });
});

describe('under a policy that allows blob: only for workers', () => {
  const browser = useEveryBrowser({
    headers: { 'Content-Security-Policy': `${OWN_FILES}; worker-src blob:` },
  });

  test('open and use both add an extension, and the data stays', async () => {
    const page = await openPage(browser);
    const items = await page.evaluate(async () => {
      const store = await openCore({ name: 'policy', extensions: [await extension('csv')] });
      await store.db('db').put('a.csv', 'name,n\nAda,1');
      await store.use(await extension('json'));
      await store.db('db').put('b.json', '{"name": "Bob"}');
      return store.db('db').query('//name/string()');
    });
    expect(items).toEqual(['Ada', 'Bob']);
  });
});
