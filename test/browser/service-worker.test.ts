import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { projectRoot } from '../../scripts/lib/project.js';
import { builtLibrary } from '../support/builds.js';
import { Chromium } from '../support/chromium.js';
import { startLibrarySite } from '../support/library-site.js';
import { temporaryFolder } from '../support/run-folder.js';
import { bundledCommand } from '../support/server/command.js';
import { loadHttpCases } from '../support/server/http-cases.js';
import { basic, PASSWORD, startServer, type RunningServer } from '../support/server/process.js';
import { hasShared } from '../support/shared.js';
import { startSite, type Site } from '../support/site.js';

const EXAMPLE = join(projectRoot, 'examples/shelf');
const SCRIPT = `<title>inert</title><script>document.title = 'ran'</script>
  <a href="../../rest?command=DROP+DB+shelf" referrerpolicy="unsafe-url">Drop</a>`;

let chromium: Chromium;
beforeAll(async () => void (chromium = await Chromium.launch('http://127.0.0.1')));
afterAll(() => chromium?.close());

/** `fetch` in the page. It cannot see a redirect, so it follows one and tells where that led. */
async function fetchIn(page: Page, url: string, { method, headers, body }: any): Promise<Response> {
  const answer = await page.evaluate(
    async ({ url, method, headers, body }) => {
      const response = await fetch(url, { method, headers, body: body && new Uint8Array(body) });
      const location = new URL(response.url).pathname;
      if (response.redirected) return { status: 302, headers: [['location', location]], text: '' };
      return {
        status: response.status,
        headers: [...response.headers],
        text: await response.text(),
      };
    },
    { url, method, headers: [...headers], body: body && [...body] },
  );
  return new Response(answer.text || null, answer as ResponseInit);
}

test.skipIf(!hasShared)("offline, it gives BaseX's answers", async () => {
  const { cases, writeModules, failuresOf } = await loadHttpCases();
  const webapp = temporaryFolder('webapp');
  writeModules(cases, webapp);
  const worker = `import { serve } from '/xylite/service-worker.js';
    serve({ user: undefined, files: ${JSON.stringify(readdirSync(webapp))} });`;
  const site = await startLibrarySite({
    routes: { '/sw.js': worker },
    folders: { '/webapp/': webapp },
  });
  const page = await chromium.openTab(site.origin);
  await page.evaluate(async () => {
    const { users } = await importModule('/xylite/extensions/users.js');
    await (await xylite.open({ extensions: [users] })).execute('ALTER PASSWORD admin secret');
    await navigator.serviceWorker.register('/sw.js', { type: 'module' });
  });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await site.close();

  // A page cannot send a cookie of its choosing.
  const applying = cases.filter(({ requests }) => !requests.some(({ headers }) => headers?.cookie));
  vi.stubGlobal('fetch', (url: string, options: unknown) => fetchIn(page, url, options));
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(cases.length - applying.length).toBeLessThan(5);
  expect(await failuresOf(applying, site.origin, 'admin:secret')).toEqual([]);
});

async function addBook(page: Page, title: string, author?: string): Promise<void> {
  await page.getByLabel('Title').fill(title);
  if (author) await page.getByLabel('Author').fill(author);
  await page.getByRole('button', { name: 'Add' }).click();
  await page.getByText(title).waitFor();
}

async function useShelf(page: Page): Promise<void> {
  await addBook(page, 'Persuasion', 'Jane Austen');
  await addBook(page, 'Emma <b>&');
  await page.getByLabel('Words').fill('emma austen');
  await page.getByRole('button', { name: 'Search' }).click();
  await expect
    .poll(() => page.getByRole('listitem').allTextContents())
    .toEqual(['Emma <b>& by Jane Austen']);
  await expect
    .poll(() => page.evaluate(() => getComputedStyle(document.body).maxWidth))
    .toBe('640px');
}

/** Follows links and sends a form from another site, and gives the text of each page that they lead to. */
async function arriveFromElsewhere(base: string): Promise<string[]> {
  const drop = `${base}rest?command=DROP+DB+shelf`;
  const content = `<a id="link" href="${drop}">1</a> <a id="quiet" rel="noreferrer" href="${drop}">2</a>
    <form method="post" action="${base}books"><input name="title" value="Planted">
    <input name="author" value="Other"><button id="form">3</button></form>`;
  const other = await startSite({ routes: { '/': content } });
  onTestFinished(() => other.close());
  const page = await chromium.context.newPage();
  const texts = [];
  for (const id of ['link', 'quiet', 'form']) {
    await page.goto(other.origin);
    await page.click(`#${id}`);
    await page.waitForURL(`${base}**`);
    texts.push(await page.innerText('body'));
  }
  return texts;
}

describe('the example', () => {
  let site: Site;
  let base: string;
  let page: Page;
  /** Another tab of the site, with the store open. */
  let watcher: Page;
  let server: RunningServer;

  beforeAll(async () => {
    const folders = {
      '/shelf/node_modules/xylite/dist/': await builtLibrary(),
      '/shelf/': EXAMPLE,
    };
    site = await startLibrarySite({ folders });
    base = `${site.origin}/shelf/`;
    watcher = await chromium.openTab(site.origin);
    await watcher.evaluate(async () => {
      const store = ((window as any).store = await xylite.open());
      store.db('shelf').live('count(//book)', ([count]) => (document.title = `${count} books`));
    });
    page = await chromium.openTab(base);
    await page.getByRole('heading', { name: 'Shelf' }).waitFor();
    await site.close();
    const flags = ['--webapp', join(EXAMPLE, 'webapp'), '--restxq-user', 'admin'];
    server = await startServer(await bundledCommand(), [
      '--data',
      temporaryFolder('data'),
      ...flags,
    ]);
  });
  afterAll(() => server?.stop());

  test('runs offline, and a live query in another tab sees its writes', async () => {
    await useShelf(page);
    await expect.poll(() => watcher.title()).toBe('2 books');
  });

  test('keeps its data and its session when the browser stops the worker', async () => {
    const session = await chromium.context.newCDPSession(page);
    await session.send('ServiceWorker.enable');
    await session.send('ServiceWorker.stopAllWorkers');
    await page.goto(base);
    expect(await page.getByLabel('Author').inputValue()).toBe('Jane Austen');
    await addBook(page, 'Sanditon');
    await expect.poll(() => watcher.title()).toBe('3 books');
  });

  test('lets no other site write, and no stored page run a script', async () => {
    const refusal = expect.stringContaining('another site');
    expect(await arriveFromElsewhere(base)).toEqual([refusal, refusal, refusal]);
    await page.evaluate((body) => fetch('webdav/shelf/a.html', { method: 'PUT', body }), SCRIPT);
    await page.goto(`${base}rest/shelf/a.html`);
    expect(await page.title()).toBe('inert');
    await page.getByText('Drop').click();
    await page.getByText('another site').waitFor();
    expect(await watcher.title()).toBe('3 books');
  });

  test('runs from the same files on the server', async () => {
    await useShelf(await chromium.openTab(server.origin));
  });

  test('a backup moves from the browser to the server, and back', async () => {
    const zip = await watcher.evaluate(async () => {
      const { store } = window as any;
      const blob = await store.exportBackup((await store.createBackup('shelf')).name);
      return [...new Uint8Array(await blob.arrayBuffer())];
    });
    await server.ask('/rest/shelf?backup', { method: 'PUT', body: new Uint8Array(zip) });
    expect((await server.ask('/')).text).toContain('Sanditon');
    expect((await server.ask('/rest/shelf/a.html')).text).toBe(SCRIPT);
    await server.ask('/books', {
      method: 'POST',
      body: new URLSearchParams('title=Kim&author=Kipling'),
    });
    await server.command('CREATE BACKUP shelf');
    const headers = { authorization: basic(`admin:${PASSWORD}`) };
    const back = await (
      await fetch(`${server.origin}/rest/shelf?backup`, { headers })
    ).arrayBuffer();
    await watcher.evaluate(
      (bytes) => (window as any).store.importBackup(new Uint8Array(bytes)),
      [...new Uint8Array(back)],
    );
    await expect.poll(() => watcher.title()).toBe('4 books');
  });
});
