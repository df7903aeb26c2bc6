import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Chromium } from '../support/chromium.js';
import { heldRoute, type Route, startSite } from '../support/site.js';
import { bundleWithEsbuild, createApp, installedPackage } from './installation.js';

/** Text that only the named code has, and that minifying leaves. */
const SIGNS = {
  element: /xylite-result/,
  worker: /XPST0003/,
  editor: /cm-editor/,
  playground: /xylite-layout/,
  views: /xylite-treemap-view/,
  layouts: /squarified/,
};
const SANITIZER = /ALLOWED_URI_REGEXP/;

const QUERY = `<xylite-query>('Emma', 'Kim') ! upper-case(.)</xylite-query>`;

let chromium: Chromium;

beforeAll(async () => {
  await installedPackage();
  chromium = await Chromium.launch('about:blank');
});
afterAll(() => chromium?.close());

/** The scripts of an app with this one import, by name. */
async function bundle(entry: string): Promise<Map<string, string>> {
  const app = await createApp({ 'main.js': `import '${entry}';` });
  await bundleWithEsbuild(app);
  const read = (name: string) => readFileSync(join(app, 'dist', name), 'utf8');
  return new Map(readdirSync(join(app, 'dist')).map((name) => [name, read(name)]));
}

async function visit(scripts: Map<string, string>, body: string, held: Record<string, Route> = {}) {
  const html = `<!doctype html><script type="module" src="main.js"></script>${body}`;
  const files = Object.fromEntries([...scripts].map(([name, code]) => [`/${name}`, code]));
  const site = await startSite({ routes: { '/index.html': html, ...files, ...held } });
  onTestFinished(() => site.close());
  const page = await chromium.context.newPage();
  onTestFinished(() => page.close());
  const fetched: string[] = [];
  page.on('request', (request) => {
    const script = scripts.get(basename(request.url()));
    if (script !== undefined) fetched.push(script);
  });
  await page.goto(`${site.origin}/index.html`, { waitUntil: 'commit' });
  const kinds = () =>
    Object.keys(SIGNS).filter((kind) => fetched.some((code) => SIGNS[kind].test(code)));
  return { page, fetched, kinds };
}

test('a read-only <xylite-query> fetches at most 288 kB gzipped, and the editor on demand', async ({
  annotate,
}) => {
  const { page, fetched, kinds } = await visit(await bundle('xylite/elements/query'), QUERY);
  await page.locator('.line', { hasText: 'KIM' }).waitFor();
  expect(kinds()).toEqual(['element', 'worker']);
  expect(fetched.filter((code) => SANITIZER.test(code))).toEqual([]);
  const size = fetched.reduce((sum, code) => sum + gzipSync(code).length, 0);
  await annotate(`${size} bytes in ${fetched.length} scripts`);
  expect(size).toBeLessThanOrEqual(288_000);

  await page.locator('xylite-query').evaluate((query) => query.toggleAttribute('editable'));
  await page.getByRole('textbox', { name: 'XQuery' }).waitFor();
  expect(kinds()).toEqual(['element', 'worker', 'editor']);

  await page.locator('xylite-query').evaluate((query) => query.setAttribute('output', 'html'));
  // Playwright finds no text that stands directly in a shadow root.
  const content = page.locator('xylite-html-result div > div');
  await expect
    .poll(() => content.evaluate((host) => host.shadowRoot!.textContent))
    .toBe('EMMA KIM');
  expect(fetched.filter((code) => SANITIZER.test(code))).toHaveLength(1);
});

test('<xylite-view> fetches the views, and no editor or playground', async () => {
  const markup = `<xylite-view type="table" query="map { 'title': 'Emma' }"></xylite-view>`;
  const { page, kinds } = await visit(await bundle('xylite/elements/view'), markup);
  await page.getByRole('row', { name: /Emma/ }).waitFor();
  expect(kinds()).toEqual(['element', 'worker', 'views', 'layouts']);
});

test('<xylite-playground> fetches every kind of code', async () => {
  const markup = '<xylite-playground></xylite-playground>';
  const { page, kinds } = await visit(await bundle('xylite/elements/playground'), markup);
  await page.getByText('10 items in').first().waitFor();
  expect(kinds()).toEqual(Object.keys(SIGNS));
});

test.for(['query', 'view', 'playground'])(
  "the worker's download does not wait for the code of <xylite-%s>, and starts no worker",
  async (name) => {
    const scripts = await bundle(`xylite/elements/${name}`);
    const definition = new RegExp(`\\(["'\`]xylite-${name}["'\`],[\\w$]+\\)`);
    const [[file, code], ...others] = [...scripts].filter(([, each]) => definition.test(each));
    expect(others).toEqual([]);
    const element = heldRoute();
    const { page, kinds } = await visit(scripts, '', { [`/${file}`]: element.route });
    const response = await element.requested;
    await expect.poll(kinds).toContain('worker');

    response.end(code);
    await page.waitForFunction((tag) => customElements.get(tag), `xylite-${name}`);
    await page.waitForLoadState('networkidle');
    expect(page.workers()).toEqual([]);
  },
);
