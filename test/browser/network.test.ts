import { afterAll, describe, expect, it } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { startSite } from '../support/site.js';

let requestsElsewhere = 0;
const elsewhere = await startSite({
  headers: { 'Access-Control-Allow-Origin': '*' },
  routes: { '/text': (_, response) => void response.end(`secret ${++requestsElsewhere}`) },
});
afterAll(() => elsewhere.close());

let posts = 0;
const browser = useBrowser({
  routes: {
    '/data/a.xml': '<a>ü</a>',
    '/app.js': 'export const greet = (name) => `Hello, ${name}`;',
    '/away': (_, response) =>
      void response.writeHead(302, { Location: `${elsewhere.origin}/text` }).end(),
    '/silent': () => undefined,
    '/echo': (request, response) => {
      posts++;
      request.pipe(response.writeHead(201, { 'Content-Type': 'text/plain' }));
    },
  },
});

/** Each query's result or error code, in a store that may reach the page's origin and `more`. */
async function outcomes(queries: string[], more: string[] = []) {
  const page = await browser.openTab();
  return page.evaluate(
    async ([texts, origins]) => {
      const store = await xylite.open({
        storage: 'memory',
        network: [location.origin, ...origins],
      });
      await store.registerModule('urn:app', 'app.js');
      return Promise.all(texts.map((text) => store.serialize(text).catch(({ code }) => code)));
    },
    [queries, more],
  );
}

const POST = `http:send-request(
  <http:request method="post" href="/echo"><http:body media-type="text/plain"/></http:request>, (), 'ü')`;

describe('in a worker', () => {
  it("a query reads and posts, by addresses relative to the page's", async () => {
    const queries = [
      `doc('data/a.xml')`,
      `${POST} ! string((.[. instance of element()]/@status, .)[1])`,
      `doc-available('data/none.xml')`,
      `http:send-request(<http:request method="get" href="/silent" timeout="0.2"/>)`,
    ];
    expect(await outcomes(queries)).toEqual(['<a>ü</a>', '201\nü', 'false', 'experr:HC0001']);
  });

  it('a query gets nothing from another origin, even through a redirect', async () => {
    expect(await outcomes([`fetch:text('${elsewhere.origin}/text')`])).toEqual(['fetch:open']);
    expect(requestsElsewhere).toBe(0);
    expect(await outcomes([`fetch:text('/away')`])).toEqual(['fetch:open']);
    expect((await outcomes([`fetch:text('/away')`], [elsewhere.origin]))[0]).toMatch(/^secret/);
  });

  it('a query that restarts to load a database sends its request once', async () => {
    const page = await browser.openTab();
    const before = posts;
    const result = await page.evaluate(async (post) => {
      const first = await xylite.open({ name: 'restarting' });
      await first.db('ü').put('a.xml', '<a/>');
      await first.close();
      const store = await xylite.open({ name: 'restarting', network: true });
      return store.serialize(`db:open(${post}[2])`);
    }, POST);
    expect([result, posts - before]).toEqual(['<a/>', 1]);
  });

  it("a query calls the app's JavaScript module", async () => {
    expect(await outcomes([`Q{urn:app}greet('you')`])).toEqual(['Hello, you']);
  });
});
