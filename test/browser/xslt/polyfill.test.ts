import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';

const FEED = `<?xml version="1.0"?><?xml-stylesheet type="text/xsl" href="feed.xsl"?>
<rss version="2.0"><script xmlns="http://www.w3.org/1999/xhtml" src="/xylite/xslt-polyfill.classic.js"/>
  <channel><title>Orchard notes</title>
    <item><title>Figs are ripe</title><link>/figs</link><description>&lt;em>Early&lt;/em> this year.</description></item>
    <item><title>Pruning &amp; grafting</title><link>/pruning</link><description>Wait for winter.</description></item>
  </channel></rss>`;

const STYLESHEET = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" doctype-system="about:legacy-compat"/>
  <xsl:template match="/rss/channel"><html><head><title><xsl:value-of select="title"/></title>
    <style>body { font: 18px sans-serif; margin: 2em } h1 { color: rgb(0, 100, 0) }</style></head>
    <body><h1><xsl:value-of select="title"/></h1><xsl:apply-templates select="item"/>
      <script>document.addEventListener('DOMContentLoaded', () =>
        document.body.append(Object.assign(document.createElement('footer'), { innerText: 'Scripts run' })));</script>
    </body></html></xsl:template>
  <xsl:template match="item"><article><h2><a href="{link}"><xsl:value-of select="title"/></a></h2>
    <p><xsl:value-of select="description" disable-output-escaping="yes"/></p></article></xsl:template>
</xsl:stylesheet>`;

const served = (type: string, body: string) => (_request: unknown, response: any) =>
  void response.setHeader('Content-Type', type).end(body);

const browser = useBrowser({
  routes: {
    '/feed.xml': served('application/xml', FEED),
    '/feed.xsl': served('text/xsl', STYLESHEET),
  },
  launch: { args: ['--disable-blink-features=XSLT'] },
});

test('styles a feed in a browser without XSLT', async () => {
  const page = await browser.chromium.context.newPage();
  await page.goto(`${browser.site.origin}/feed.xml`);
  const seen = () =>
    page.evaluate(() => ({
      title: document.title,
      links: [...document.links].map((link) => link.textContent),
      emphasis: document.querySelector('em')?.textContent,
      colour: getComputedStyle(document.querySelector('h1') ?? document.documentElement).color,
      footer: document.querySelector('footer')?.textContent,
    }));
  await expect.poll(seen).toEqual({
    title: 'Orchard notes',
    links: ['Figs are ripe', 'Pruning & grafting'],
    emphasis: 'Early',
    colour: 'rgb(0, 100, 0)',
    footer: 'Scripts run',
  });
  await page.close();
});

test('installs XSLTProcessor as a module', async () => {
  const page = await browser.openTab();
  const types = await page.evaluate(async () => {
    const before = typeof (window as any).XSLTProcessor;
    await (window as any).importModule('/xylite/xslt-polyfill.js');
    return [before, typeof new XSLTProcessor().transformToFragment];
  });
  expect(types).toEqual(['undefined', 'function']);
});
