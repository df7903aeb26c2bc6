import { createServer, type AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Playground } from '../../support/playground.js';
import { seriousProblems } from './axe.js';
import { usePlayground } from './setup.js';

const { firstVisit } = usePlayground();

/** Each result and allowance gets a new frame. Playwright fails in one that is being replaced. */
const pageIn = ({ output }: Playground, text: string, sandbox = '') =>
  output.frameLocator(`iframe[srcdoc*="${text}"][sandbox="${sandbox}"]`).frameLocator('iframe');

/** Another origin, which notes every connection, even one that asks for nothing. */
async function listeningPost() {
  const heard: string[] = [];
  const server = createServer((socket) => {
    const index = heard.push('connection') - 1;
    socket.on('error', () => undefined);
    socket.once('data', (data) => {
      heard[index] = String(data).split(' ')[1];
      socket.end('HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n');
    });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return { heard, origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

describe('a result', () => {
  it('is previewed without scripts or a network, until each is allowed', async () => {
    const { heard, origin } = await listeningPost();
    const app = await firstVisit();
    const page = pageIn(app, 'away');
    await app.tab('Preview').click();
    await app.run(`<html><head>
      <meta http-equiv="refresh" content="600;url=${origin}/refresh"/><base href="${origin}/"/>
      <link rel="preconnect" href="${origin}"/><link rel="prefetch" href="${origin}/prefetch"/>
      <style>@import "${origin}/import"; h1 {{ color: rgb(1, 2, 3); background: url(${origin}/css) }}</style>
      </head><body><div/><h1>Title</h1><p id="ran">still</p>
      <script>ran.textContent = 'ran'; try {{ top.document.title }} catch {{ ran.append(' apart') }}</script>
      <img src="${origin}/image" onerror="document.body.append('handler')"/>
      <iframe src="${origin}/frame"/><object data="${origin}/object"/><video poster="${origin}/poster"/>
      <svg onload="document.body.append('handler')"><circle r="9"/><image href="${origin}/svg"/></svg>
      <a href="${origin}/link" target="_top" ping="${origin}/ping">away</a>
      <form action="${origin}/form"><button>send</button></form></body></html>`);
    const title = page.locator('body > h1');
    expect(await title.evaluate((h1) => getComputedStyle(h1).color)).toBe('rgb(1, 2, 3)');
    await page.getByText('away').click();
    await page.getByText('send').click();
    expect((await page.locator('circle').boundingBox())!.width).toBe(18);
    expect(await page.locator('body').innerText()).toMatch(/^Title\s+still\s+away\s+send\s*$/);
    expect(await seriousProblems(app)).toEqual([]);
    expect(heard).toEqual([]);

    await app.page.getByLabel('Allow network').check();
    await expect.poll(() => heard).toContain('/image');
    const online = pageIn(app, 'away', 'allow-popups allow-popups-to-escape-sandbox');
    expect(await online.locator('#ran').innerText()).toBe('still');
    await app.page.getByLabel('Allow network').uncheck();

    await app.run(`'<p id=ran>still<script>ran.textContent = "ran";
      try { top.document.title } catch { ran.append(" apart") }
      fetch("${origin}/script").catch(() => ran.append(" offline"))</script>
      <button onclick="location = &amp;quot;${origin}/script&amp;quot;">leave</button>'`);
    await pageIn(app, 'leave').getByText('leave').waitFor();
    await app.page.getByLabel('Allow scripts').check();
    const scripted = pageIn(app, 'leave', 'allow-scripts');
    await scripted.getByText('ran apart offline').waitFor();
    await scripted.getByText('leave').click();
    // A refused address leaves an error page. An answer of 204 would leave this one.
    await expect.poll(() => scripted.getByText('leave').count()).toBe(0);
    expect(heard).not.toContain('/script');
  });

  it('is a table and a chart, which say why when there is none', async () => {
    const app = await firstVisit();
    const { output } = app;
    await app.page.emulateMedia({ colorScheme: 'dark' });
    await app.tab('Table', output).click();
    await output.getByRole('row', { name: /Douglas fir/ }).waitFor();
    await app.run(`<sales>{ for $shop at $n in ('Saint Vincent', 'Oslo', 'Oslo', 'Rio')
      return <day on="2024-01-0{ $n }" sum="{ $n * 1507963548e0 }" n="{ $n }" shop="{ $shop }"/>
    }</sales>`);
    await app.sees(/^1507963548$/, output);
    await app.settled();
    const clipped = (cells: Element[]) =>
      cells.filter((cell) => cell.scrollWidth > cell.clientWidth).length;
    expect(await output.getByRole('gridcell').evaluateAll(clipped)).toBe(0);

    await app.tab('Chart').click();
    await output.getByRole('img', { name: /^Line chart of @sum by @on/ }).waitFor();
    expect(await output.locator('.tick').allTextContents()).toContain('2024-01-02');
    await app.button('Bar chart').press('Enter');
    await output.getByRole('img', { name: /^Bar chart/ }).waitFor();
    await output.getByLabel('X', { exact: true }).selectOption('@shop');
    await app.sees('Summed by @shop');
    await app.button('@n', output.getByLabel('Series')).press('Space');
    await expect
      .poll(() => output.locator('rect title').allTextContents())
      .toContain('Oslo: 5 (@n)');
    expect(await seriousProblems(app)).toEqual([]);

    await app.run('1 +');
    await app.sees('XPST0003', output);
    await app.run('map { "a": 1, "b": 2 }');
    await output.getByRole('img', { name: /^Bar chart of value by key/ }).waitFor();
  });
});
