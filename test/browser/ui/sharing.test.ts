import { describe, expect, it } from 'vitest';
import { upload, type Playground } from '../../support/playground.js';
import { seriousProblems } from './axe.js';
import { usePlayground } from './setup.js';

async function share(app: Playground): Promise<string> {
  await app.button('Share').click();
  await app.button('Copy link').click();
  await app.button('Copied').waitFor();
  await app.button('Close').click();
  return app.page.evaluate(() => navigator.clipboard.readText());
}

describe('a share link', () => {
  const { firstVisit, visit } = usePlayground();

  it('brings its query and document, which are stored only when the user says so', async () => {
    const author = await firstVisit();
    await author.load(upload('trees.xml', '<note>größe 😀</note>'));
    await author.type('string(/note), db:list()');
    const link = await share(author);
    expect(new URL(link).search).toBe('');

    const reader = await visit(link);
    await expect.poll(() => reader.result()).toBe('größe 😀\ntrees-2');
    expect(await reader.button('New database').isDisabled()).toBe(true);
    await reader.button('Keep a copy').click();
    await reader.button(/^trees-2-2 /).waitFor();
    expect(await reader.page.evaluate(() => location.href)).not.toContain('#');
    await author.button(/^trees-2-2 /).waitFor();
  });

  it("runs no update until it is allowed, and none on the user's databases", async () => {
    const author = await firstVisit();
    await author.type('delete node //tree');
    const reader = await visit(await share(author));
    await reader.sees('This query updates, so it was not run');
    await reader.button('Run').click();
    await reader.settled();
    await reader.enter('XQuery', 'count(//tree)');
    await expect.poll(() => reader.result()).toBe('47');
    await reader.button('Allow updates').click();
    await reader.button('Run').click();
    await reader.sees('Updated in');
    await reader.button('Leave').click();
    await reader.sees(/kB used/);
    await reader.enter('XQuery', 'count(//tree)');
    await expect.poll(() => reader.result()).toBe('47');
  });

  it('brings a stylesheet with the document beside it, and its output follows both', async () => {
    const author = await firstVisit();
    await author.button('Examples').click();
    await author.button(/^Make a web page/).click();
    await author.sees('1 item in');
    const reader = await visit(await share(author));
    await reader.output
      .frameLocator('iframe')
      .frameLocator('iframe')
      .getByText('Black poplar')
      .waitFor();
    await reader.tab('Result').click();
    await expect.poll(() => reader.result()).toContain('<h1>Three trees by the river</h1>');
    expect(await seriousProblems(reader)).toEqual([]);

    await reader.page.getByLabel('XML document').fill('<walk title="Short"/>');
    await expect.poll(() => reader.result()).toContain('<h1>Short</h1>');
    const stylesheet = reader.page.getByLabel('Stylesheet');
    await stylesheet.fill(
      `<xsl:transform version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">\n<xsl:nothing/></xsl:transform>`,
    );
    await reader.sees(/walk\.xsl, line 2/);
    await stylesheet.locator('.cm-lintRange-error').waitFor();
  });

  it('says when the database does not fit, and when a link is cut short', async () => {
    const author = await firstVisit();
    const rows = Array.from({ length: 20_000 }, (_, n) => `<r>${Math.sin(n)}</r>`);
    await author.load(upload('large.xml', `<a>${rows.join('')}</a>`));
    await author.button('Share').click();
    await author.sees('too large for a link');
    const link = await author.page.getByLabel('Link').inputValue();
    await (await visit(link.slice(0, -20))).sees('This link is damaged or cut short');
  });
});

describe('the playground under a sub-path', () => {
  const { firstVisit, browser } = usePlayground({ launch: { serviceWorkers: 'allow' } });

  it('can be installed, and starts without a network, with the extensions that it has used', async () => {
    const app = await firstVisit();
    await app.page.waitForFunction(() => navigator.serviceWorker.controller);
    const session = await browser.chromium.context.newCDPSession(app.page);
    expect(await session.send('Page.getInstallabilityErrors')).toEqual({
      installabilityErrors: [],
    });

    const kept = async () =>
      (
        await app.page.evaluate(async () => {
          const opened = await Promise.all((await caches.keys()).map((name) => caches.open(name)));
          const requests = await Promise.all(opened.map((cache) => cache.keys()));
          return requests.flat().map(({ url }) => url);
        })
      ).flatMap((url) => /extension-(sql|validate|xslt)-/.exec(url)?.[1] ?? []);
    expect(await kept()).toEqual([]);
    const sum = `sql:execute(sql:connect('jdbc:sqlite::memory:'), 'select 6 * 7') ! string()`;
    await app.button('New tab').click();
    await app.run(sum);
    await expect.poll(kept).toEqual(['sql']);
    await app.tab('Welcome').click();

    await session.send('Network.clearBrowserCache');
    await browser.site.close();
    await browser.chromium.context.setOffline(true);
    await app.page.reload();
    await app.sees('10 items in');
    await app.run('count(//tree)');
    await expect.poll(() => app.result()).toBe('47');
    await app.run(`${sum} -> util:last(.)`);
    await expect.poll(() => app.result()).toBe('42');
    await app.run('validate:xsd-version()');
    await app.sees('Reload the page while you are online');

    await app.editor.press('F1');
    const opening = app.page.waitForEvent('popup');
    await app.page.getByRole('link', { name: 'Third-party licences' }).click();
    await (await opening).getByText(/## workbox-core /).waitFor();
  });
});
