import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../../scripts/lib/project.js';
import { Chromium } from '../support/chromium.js';
import { startSite } from '../support/site.js';
import { createApp, runIn, tool } from './installation.js';

const read = (path: string) => readFileSync(join(projectRoot, path), 'utf8');

const BOOKS = `<shop field="|" value="|"><note id="1">|</note><book isbn="1" price="8"><title>Emma</title></book>
  <book isbn="2" price="20"><title>Kim</title></book></shop>`;

let app: string;

beforeAll(async () => {
  app = await createApp({
    'app.tsx': read('test/package/react-app/app.tsx'),
    'from-the-manual.tsx': /```tsx\n([^]*?)```/.exec(read('docs/apps.md'))![1],
    'server.js': `
      import { renderToString } from 'react-dom/server';
      import { app } from './app.js';
      console.log(renderToString(app));`,
    'client.js': `
      import { hydrateRoot } from 'react-dom/client';
      import { open } from 'xylite/core';
      import { app } from './app.js';
      const store = await open();
      if ((await store.databases()).length === 0) await store.db('shop').put('a.xml', \`${BOOKS}\`);
      await store.close();
      hydrateRoot(document.querySelector('#root'), app);`,
  });
  for (const name of ['react', 'react-dom', '@types']) {
    symlinkSync(tool(name), join(app, 'node_modules', name));
  }
  // It compiles the app too, and fails if the types do.
  const options = '--strict --jsx react-jsx --module nodenext --target es2022 --types react';
  const compile = [tool('typescript/bin/tsc'), ...options.split(' '), '--skipDefaultLibCheck'];
  await runIn(app, 'node', ...compile, 'app.tsx');
});

test('a React app renders on a server, hydrates under StrictMode and loses no key', async () => {
  const markup = (await runIn(app, 'node', 'server.js')).trim();
  expect(markup).toContain('<p>Loading</p>');
  const entry = { absWorkingDir: app, entryPoints: ['client.js'], outdir: 'dist' };
  await esbuild.build({ ...entry, bundle: true, splitting: true, format: 'esm' });
  const html = `<!doctype html><link rel="icon" href="data:,">
    <script type="module" src="client.js"></script><div id="root">${markup}</div>`;
  const site = await startSite({ routes: { '/': html }, folders: { '/': join(app, 'dist') } });
  onTestFinished(() => site.close());
  const chromium = await Chromium.launch('about:blank');
  onTestFinished(() => chromium.close());

  const complaints: string[] = [];
  async function visit() {
    const page = await chromium.context.newPage();
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    await page.goto(site.origin);
    await page.getByText('1 cheap').waitFor();
    return page;
  }
  const [first, second] = [await visit(), await visit()];
  await expect.poll(() => first.workers().length).toBe(1);

  // Each result renders the app again, with new but equal variables.
  await first.getByText('More after 1', { exact: true }).click();
  await first.getByText('2 cheap').waitFor();
  await expect.poll(() => first.getByLabel('Title of 2').inputValue()).toBe('Kim');
  expect(await first.getByRole('button').textContent()).toBe('More after 2');

  const pages = [first, second];
  for (const page of pages) await page.getByLabel('Title of 1').focus();
  await first.keyboard.press('Home');
  await second.keyboard.press('End');
  await Promise.all([first.keyboard.type('Dear, <dear> '), second.keyboard.type(' & her father')]);
  const title = 'Dear, <dear> Emma & her father';
  for (const page of pages) {
    await expect.poll(() => page.getByLabel('Title of 1').inputValue()).toBe(title);
    await expect.poll(() => page.locator('ul > li').allTextContents()).toEqual([title, 'Kim']);
  }

  await first.getByLabel('Note').press('Home');
  await first.keyboard.type('every letter stays');
  await expect.poll(() => second.getByLabel('Note').inputValue()).toBe('every letter stays|');
  await first.getByText('saved').waitFor();

  await first.getByLabel('Early value').pressSequentially('soon');
  await first.getByLabel('Early field').pressSequentially('too soon! and on');
  await expect.poll(() => first.getByLabel('Early value').inputValue()).toBe('soon|');
  await expect.poll(() => first.getByLabel('Early field').inputValue()).toBe('too soon! and on|');
  expect(complaints).toEqual([]);
});
