import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { projectRoot } from '../../scripts/lib/project.js';
import { testProgram } from '../../scripts/lib/test-programs.js';
import { Chromium } from '../support/chromium.js';
import { type SiteOptions, startSite } from '../support/site.js';
import { startLighttpd } from '../support/sync/servers.js';
import {
  ANSWER,
  bundleWithEsbuild,
  coreJob,
  createApp,
  installedPackage,
  mainJob,
  runIn,
  tool,
} from './installation.js';

let chromium: Chromium;

beforeAll(async () => {
  await installedPackage();
  chromium = await Chromium.launch('about:blank');
});
afterAll(() => chromium?.close());

async function serve(options: SiteOptions): Promise<string> {
  const site = await startSite(options);
  onTestFinished(() => site.close());
  return site.origin;
}

async function openTab(address: string) {
  const page = await chromium.context.newPage();
  onTestFinished(() => page.close());
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(address);
  return { page, errors };
}

/** The title that the page's script gives it, or else the script's exception. */
async function outcomeAt(address: string): Promise<string> {
  const { page, errors } = await openTab(address);
  // The development server may load the page again, so the title is read only once.
  let outcome = '';
  const read = async () => (outcome = errors[0] ?? (await page.title().catch(() => '')));
  await expect.poll(read, { timeout: 60_000 }).toMatch(/^(?!Loading )./);
  return outcome;
}

const PAGE = '<!doctype html><script type="module" src="main.js"></script>';

/** Uses `xylite`, and then `xylite/core` with extensions. `dist` is for a page without a bundler. */
function appScript({ dist = '', options = '', coreOptions = '{}' } = {}): string {
  const pathOf = (entry: string) => (dist ? `${dist}/${entry}.js` : `xylite/${entry}`);
  return `import { open, xq } from '${dist ? pathOf('index') : 'xylite'}';
    ${mainJob(options)} ${coreJob(pathOf, coreOptions)}
    document.title = answer === coreAnswer ? answer : coreAnswer;`;
}

const APP = { 'index.html': PAGE, 'main.js': appScript() };

describe('the main job runs with no configuration', () => {
  test('in the development server of Vite', async () => {
    const server = await createServer({
      root: await createApp(APP),
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    await server.listen();
    expect(await outcomeAt(server.resolvedUrls!.local[0])).toBe(ANSWER);
  });

  test('built by Vite, under a sub-path', async () => {
    const app = await createApp(APP);
    await runIn(app, 'node', tool('vite/bin/vite.js'), 'build', '--base', '/shop/');
    const origin = await serve({ folders: { '/shop/': join(app, 'dist') } });
    expect(await outcomeAt(`${origin}/shop/`)).toBe(ANSWER);
  });

  test('built by webpack', async () => {
    const app = await createApp({
      'dist/index.html': PAGE.replace('type="module"', 'defer'),
      ...APP,
    });
    const stats = await new Promise<webpack.Stats>((resolve, reject) =>
      webpack(
        {
          context: app,
          entry: './main.js',
          mode: 'production',
          output: { path: join(app, 'dist') },
        },
        (error, stats) => (error ? reject(error) : resolve(stats!)),
      ),
    );
    const { errors, warnings } = stats.toJson();
    const isAboutSize = ({ message }: { message: string }) =>
      /size limit|performance/.test(message);
    expect([...errors!, ...warnings!.filter((warning) => !isAboutSize(warning))]).toEqual([]);
    expect(await outcomeAt(await serve({ folders: { '/': join(app, 'dist') } }))).toBe(ANSWER);
  });

  test('built by esbuild', async () => {
    const app = await createApp({ 'dist/index.html': PAGE, ...APP });
    expect((await bundleWithEsbuild(app)).warnings).toEqual([]);
    expect(await outcomeAt(await serve({ folders: { '/': join(app, 'dist') } }))).toBe(ANSWER);
  });

  test('as a plain module script from another origin', async () => {
    const library = await serve({
      folders: { '/': await installedPackage() },
      headers: { 'Access-Control-Allow-Origin': '*' },
    });
    const routes = { '/': PAGE, '/main.js': appScript({ dist: `${library}/dist` }) };
    expect(await outcomeAt(await serve({ routes }))).toBe(ANSWER);
  });
});

describe('under a Content Security Policy', () => {
  const OWN_FILES = "default-src 'self'";
  const TRUSTED_TYPES = `${OWN_FILES}; require-trusted-types-for 'script'; trusted-types`;

  async function outcomeUnder(policy: string, script: string): Promise<string> {
    const origin = await serve({
      routes: { '/': PAGE, '/main.js': script },
      folders: { '/xylite/': join(await installedPackage(), 'dist') },
      headers: { 'Content-Security-Policy': policy },
    });
    return outcomeAt(origin);
  }

  test('the error for the blocked inlined worker names the option that helps', async () => {
    const outcome = await outcomeUnder(OWN_FILES, appScript({ dist: '/xylite' }));
    expect(outcome).toContain('`worker` option');
  });

  test('the standalone worker runs, with the Trusted Types policy xylite', async () => {
    const options = "{ worker: 'xylite/worker.js' }";
    const script = `
      import { open, xq } from '/xylite/index.js';
      ${mainJob(options)}
      const [node] = await (await open(${options})).query(xq\`<a>{\${answer}}</a>\`);
      document.title = node.toDOM().textContent;`;
    expect(await outcomeUnder(`${TRUSTED_TYPES} xylite`, script)).toBe(ANSWER);
  });

  test('Vite gives the address of the standalone worker', async () => {
    const coreOptions = `{ worker: coreWorker, extensions: [{ ...csv, url }, { ...hashes, url: other }] }`;
    const script = `
      import worker from 'xylite/worker?url';
      import coreWorker from 'xylite/core/worker?url';
      import url from 'xylite/extensions/csv/worker?url&no-inline';
      import other from 'xylite/extensions/hashes/worker?url&no-inline';
      import { hashes } from 'xylite/extensions/hashes';
      ${appScript({ options: '{ worker }', coreOptions })}`;
    const app = await createApp({ 'index.html': PAGE, 'main.js': script });
    await runIn(app, 'node', tool('vite/bin/vite.js'), 'build');
    const headers = { 'Content-Security-Policy': OWN_FILES };
    const origin = await serve({ folders: { '/': join(app, 'dist') }, headers });
    expect(await outcomeAt(origin)).toBe(ANSWER);
  });

  test("a worker that the app makes needs no policy but the app's", async () => {
    const policy = "trustedTypes.createPolicy('app', { createScriptURL: (url) => url })";
    const optionsFor = (file: string) =>
      `{ worker: () => new Worker(policy.createScriptURL('/xylite/${file}')) }`;
    const [options, coreOptions] = ['worker.js', 'core.worker.js'].map(optionsFor);
    const script = `const policy = ${policy}; ${appScript({ dist: '/xylite', options, coreOptions })}`;
    expect(await outcomeUnder(`${TRUSTED_TYPES} app`, script)).toBe(ANSWER);
  });
});

describe('the examples', () => {
  async function installExample(name: string): Promise<string> {
    const app = await createApp();
    const filter = (path: string) => !path.endsWith('node_modules');
    cpSync(join(projectRoot, 'examples', name), app, { recursive: true, filter });
    return app;
  }

  let notebook: Promise<string> | undefined;
  function builtNotebook(): Promise<string> {
    return (notebook ??= installExample('notes').then(async (app) => {
      await runIn(app, 'node', tool('vite/bin/vite.js'), 'build', '--base', './');
      return join(app, 'dist');
    }));
  }

  test.skipIf(!testProgram('lighttpd'))('the notebook syncs between two browsers', async () => {
    const origin = await serve({ folders: { '/': await builtNotebook() } });
    const [server, other] = [await startLighttpd(), await Chromium.launch(origin)];
    onTestFinished(async () => void (await Promise.all([server.stop(), other.close()])));
    const [{ page: first, errors }, second] = [await openTab(origin), await other.openTab()];
    const connect = async (page: typeof first, address: string, label: string) => {
      await page.getByLabel('Address').fill(address);
      await page.getByText('Connect').click();
      await page.getByText(label, { exact: true }).waitFor();
    };
    for (const page of [first, second]) {
      await page.waitForSelector('[data-state=offline-ready]');
      await page.locator('summary').click();
      await connect(page, `${server.origin}/notes/`, 'Synced');
    }
    await first.getByText('New note').click();
    await first.getByLabel('Text').fill('Buy tea today');
    await expect.poll(() => second.getByLabel('Text').inputValue()).toBe('Buy tea today');

    await connect(second, '', 'Sync is off');
    await first.getByLabel('Text').fill('Buy coffee today');
    await second.getByLabel('Text').fill('Buy tea tomorrow');
    await connect(second, `${server.origin}/notes/`, 'Synced');
    for (const page of [first, second]) {
      await expect.poll(() => page.getByLabel('Text').inputValue()).toBe('Buy coffee tomorrow');
    }
    expect(errors).toEqual([]);
  });

  test('the notebook stores, edits, searches, follows other tabs and works offline', async () => {
    const site = await startSite({ folders: { '/notes/': await builtNotebook() } });
    const { page: first, errors } = await openTab(`${site.origin}/notes/`);
    const { page: second } = await openTab(`${site.origin}/notes/`);
    for (const page of [first, second]) await page.waitForSelector('[data-state=offline-ready]');
    await site.close();

    const title = `<Tea> & "{biscuits}"`;
    await first.getByText('New note').click();
    await first.getByLabel('Title').pressSequentially(title);
    await first.getByLabel('Text').fill('Buy Darjeeling today');
    await expect.poll(() => second.getByLabel('Text').inputValue()).toBe('Buy Darjeeling today');

    await second.reload();
    await expect.poll(() => second.getByLabel('Title').inputValue()).toBe(title);
    await second.getByRole('searchbox').fill('darj');
    await expect.poll(() => second.locator('#hits mark').allTextContents()).toEqual(['Darjeeling']);

    first.on('dialog', (dialog) => dialog.accept());
    await first.getByText('Delete').click();
    await expect.poll(() => second.locator('article, #hits a').count()).toBe(0);
    expect(errors).toEqual([]);
  });

  /** Builds an app that has a service worker, visits it once, and reloads it without its server. */
  async function visitOffline(app: string) {
    symlinkSync(tool('vite-plugin-pwa'), join(app, 'node_modules/vite-plugin-pwa'));
    await runIn(app, 'node', tool('vite/bin/vite.js'), 'build', '--base', './');
    const site = await startSite({ folders: { '/': join(app, 'dist') } });
    const tab = await openTab(site.origin);
    await tab.page.evaluate(async () => void (await navigator.serviceWorker.ready));
    await site.close();
    await tab.page.reload();
    return tab;
  }

  test('the checker validates and renders dropped documents, offline', async () => {
    const { page, errors } = await visitOffline(await installExample('checker'));
    const problems = () => page.locator('#problems li').allTextContents();
    async function drop(name: string, text: string, verdict: string) {
      const dataTransfer = await page.evaluateHandle(
        ([name, text]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([text], name));
          return transfer;
        },
        [name, text],
      );
      await page.dispatchEvent('main', 'drop', { dataTransfer });
      await page.getByText(`${name} is ${verdict}`).waitFor();
    }
    await page.getByRole('cell', { name: 'Paper filters' }).waitFor();
    expect(await problems()).toEqual([
      'Error, line 1 The order is due before it was placed.',
      'Warning, line 3 Over 100 of Paper filters is unusual.',
    ]);

    const order = (quantity: string) => `<order number="7" placed="2025-01-01" due="2025-01-02">
      <item name="&lt;img src=x onerror=fail()>" quantity="${quantity}" price="2"/><total>6</total></order>`;
    await drop('my order #1.xml', order('3'), 'valid');
    await page.getByRole('cell', { name: '<img src=x onerror=fail()>' }).waitFor();
    await drop('types.xml', order('many'), 'not valid');
    expect(await problems()).toEqual([expect.stringMatching(/^Error, line 2 .*'many'/)]);
    await drop('broken.xml', '<order>', 'not valid');
    expect(await page.locator('xylite-query').isHidden()).toBe(true);
    expect(errors).toEqual([]);
  });

  test("the guide's app is as the guide says", async () => {
    const guide = readFileSync(join(projectRoot, 'docs/guide.md'), 'utf8');
    const [html, ...scripts] = Array.from(
      guide.matchAll(/```(?:html|javascript)\n([^]*?)```/g),
      ([, code]) => code,
    );
    const config = scripts.pop()!;
    const files = { 'index.html': html, 'main.js': scripts.join(''), 'vite.config.js': config };
    const { page, errors } = await visitOffline(await createApp(files));
    await page.locator('ul').waitFor({ state: 'attached' });
    for (const title of ['Kim', '<Tea> & "cake"']) {
      await page.getByLabel('Title').fill(title);
      await page.getByText('Add').click();
      await page.getByText(title).waitFor();
    }
    await page.getByLabel('Notes').pressSequentially('Ask for Emma');
    await page.locator('li', { hasText: 'Kim' }).getByText('Remove').click();

    const { page: other } = await openTab(page.url());
    await expect.poll(() => other.getByLabel('Notes').inputValue()).toBe('Ask for Emma');
    await expect
      .poll(() => other.locator('li').allTextContents())
      .toEqual(['<Tea> & "cake"\u00a0Remove']);
    expect(errors).toEqual([]);
  });
});
