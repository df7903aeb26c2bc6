import type { Page } from 'playwright';
import { describe, expect, it } from 'vitest';
import { builtLibrary } from '../../support/builds.js';
import { heldRoute } from '../../support/site.js';
import { usePlayground } from './setup.js';

const BOOKS = `<shop><book id="a"><title>Red fox</title><price>12</price></book>
  <book id="b"><title>Blue sea</title><price>9</price></book></shop>`;

const STRICT_PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Strict</title>
  <meta http-equiv="Content-Security-Policy" content="default-src 'self' blob:; style-src 'self'">
  <script type="module" src="/start.js"></script><body></body></html>`;

const slow = heldRoute();

const { visit } = usePlayground({
  playground: false,
  routes: { '/strict.html': STRICT_PAGE, '/books.xml': BOOKS, '/slow.xml': slow.route },
  folders: { '/second-copy/': await builtLibrary() },
});

declare const shop: any, events: any[];

/** A page with the database `shop`, the elements and this markup. It notes their events. */
async function embed(markup: string, path = '/') {
  const app = await visit(path, { afresh: true });
  await app.page.evaluate(
    async ([books, html]) => {
      const shop = (await xylite.open()).db('shop');
      await shop.put('books.xml', books);
      const events: unknown[] = [];
      Object.assign(window, { shop, events });
      const types = ['xylite-result', 'xylite-error', 'xylite-select', 'securitypolicyviolation'];
      for (const type of types) document.addEventListener(type, (event) => events.push(event));
      document.body.innerHTML = html;
      await importModule('/xylite/elements.js');
    },
    [BOOKS, markup],
  );
  return app;
}

const resultOf = async (page: Page) =>
  (await page.locator('xylite-result .line').allTextContents()).join('\n');

describe('<xylite-query>', () => {
  it('keeps its result current, follows its text, and reports results and errors', async () => {
    const { page } = await embed('<xylite-query db="shop">//title</xylite-query>');
    await expect.poll(() => resultOf(page)).toBe('<title>Red fox</title>\n<title>Blue sea</title>');
    await page.evaluate(() => shop.query('delete node //book[1]'));
    await expect.poll(() => resultOf(page)).toBe('<title>Blue sea</title>');
    const last = () =>
      page.evaluate(async () => [events.at(-1).detail.count, await events.at(-1).detail.text()]);
    expect(await last()).toEqual([1, '<title>Blue sea</title>']);

    await page.evaluate(() => (document.querySelector('xylite-query')!.textContent = '1 div 0'));
    await page.getByText('FOAR0001').waitFor();
    const error = await page.evaluate(() => {
      const { type, detail } = events.at(-1);
      return [type, detail.code, detail instanceof xylite.XyliteError];
    });
    expect(error).toEqual(['xylite-error', 'FOAR0001', true]);
  });

  it('follows its text again once `query` is removed', async () => {
    const { page } = await embed('<xylite-query query="1">2</xylite-query>');
    const element = page.locator('xylite-query');
    await expect.poll(() => resultOf(page)).toBe('1');
    await element.evaluate((query) => query.removeAttribute('query'));
    await expect.poll(() => resultOf(page)).toBe('2');
    await element.evaluate((query) => (query.textContent = '3'));
    await expect.poll(() => resultOf(page)).toBe('3');
  });

  it('takes a store and variables, and never lets an older answer replace a newer', async () => {
    const { page } = await embed('');
    await page.evaluate(async () => {
      const element = document.createElement('xylite-query');
      element.store = await xylite.open({ storage: 'memory' });
      element.variables = { name: "O'Neil & {Co}" };
      element.query = '"ready"';
      document.body.append(element);
      await new Promise((done) => element.addEventListener('xylite-result', done));
      for (let round = 0; round < 20; round++) {
        element.query = `count((1 to ${(20 - round) * 20_000})[string(.) = "x"]) + ${round}`;
        await new Promise((next) => setTimeout(next, round % 4));
      }
      element.query = '$name';
    });
    await expect.poll(() => resultOf(page)).toBe("O'Neil & {Co}");
    expect(await page.evaluate(() => events.at(-1).detail.query)).toBe('$name');
  });

  it('runs an update only when its reader presses Run', async () => {
    const app = await embed(
      '<xylite-query db="shop" editable>delete node //book[1]</xylite-query>',
    );
    await app.sees('This query updates');
    await app.button('Run').click();
    await app.sees('The update is stored');
    await app.run('count(//book)');
    await expect.poll(() => resultOf(app.page)).toBe('1');

    await app.page.locator('xylite-query').evaluate((query) => query.toggleAttribute('readonly'));
    await app.run('delete node //book');
    await app.sees('This query updates');
    expect(await app.page.evaluate(() => shop.query('count(//book)'))).toEqual([1]);
  });

  it('keeps working when moved or put back, and leaves no worker when removed', async () => {
    const app = await embed(
      '<xylite-query db="shop" editable>count(//book)</xylite-query><div></div>',
    );
    const { page } = app;
    const element = (await page.locator('xylite-query').elementHandle())!;
    await expect.poll(() => resultOf(page)).toBe('2');
    await element.evaluate((moved) =>
      document.querySelector('div')!.attachShadow({ mode: 'open' }).append(moved),
    );
    await app.run('count(//book) * 10');
    await expect.poll(() => resultOf(page)).toBe('20');

    expect(page.workers()).toHaveLength(2);
    await element.evaluate((removed) => removed.remove());
    await expect.poll(() => page.workers().length).toBe(1);
    await page.evaluate(() => shop.query('delete node //book[1]'));
    await element.evaluate((returned) => document.body.append(returned));
    await expect.poll(() => resultOf(page)).toBe('10');
  });
});

describe('<xylite-view>', () => {
  it('shows each type with the hits of its query, and reports a selection', async () => {
    const app = await embed(
      '<xylite-view db="shop" type="table" query="//book[price < 10]"></xylite-view>',
    );
    const { page } = app;
    await app.sees('Blue sea', page.locator('[data-hit=self]'));
    await app.settled();
    await page.getByRole('row', { name: /Red fox/ }).click();
    await expect
      .poll(() => page.evaluate(() => events.at(-1).detail.node?.path))
      .toBe('/shop/book[1]');
    const signs = {
      text: page.locator('.hit', { hasText: 'Blue sea' }),
      folder: page.locator('[role=treeitem][data-hit=self]'),
      treemap: page.getByRole('application', { name: /^Treemap/ }),
      tree: page.getByRole('application', { name: /^Tree\./ }),
      plot: page.getByLabel('Log scale for X'),
      explorer: page.getByLabel('price, at least'),
      pie: page.getByText('There is no view of type "pie"'),
    };
    for (const [type, sign] of Object.entries(signs)) {
      await page.evaluate(
        (name) => document.querySelector('xylite-view')!.setAttribute('type', name),
        type,
      );
      await sign.waitFor();
    }
  });

  it('is themed through custom properties and parts', async () => {
    const { page } = await embed(`<style>
        body { --xylite-surface: rgb(1, 2, 3) }
        xylite-view::part(toolbar) { background: rgb(4, 5, 6) }
      </style><xylite-view db="shop"></xylite-view>`);
    const background = (selector: string) =>
      page.locator(selector).evaluate((element) => getComputedStyle(element).backgroundColor);
    expect(await background('[part=toolbar]')).toBe('rgb(4, 5, 6)');
    expect(await background('xylite-view')).toBe('rgb(1, 2, 3)');
  });
});

describe('<xylite-playground>', () => {
  it('loads `src` and runs `query`, and keeps what the visitor changed', async () => {
    const markup =
      '<xylite-playground store="own" src="books.xml" query="count(//book)"></xylite-playground>';
    const app = await embed(markup);
    await expect.poll(() => app.result()).toBe('2');
    await app.enter('XQuery', 'delete node //book[1]');
    await app.sees('The update is stored');
    await app.page.evaluate((html) => (document.body.innerHTML = html), markup);
    await expect.poll(() => app.result()).toBe('1');
  });

  it('holds a run that is asked for while `src` loads, and prefers it to `query`', async () => {
    const app = await embed(
      '<xylite-playground store="own" src="slow.xml" query="//title"></xylite-playground>',
    );
    const response = await slow.requested;
    await app.enter('XQuery', 'count(//book)');
    response.end(BOOKS);
    await app.sees('1 item in');
    await app.settled();
    expect(await app.result()).toBe('2');
  });

  it('does not run an updating `query`, and changes nothing when `readonly`', async () => {
    const app = await embed(
      '<xylite-playground db="shop" readonly query="delete node //book"></xylite-playground>',
    );
    await app.sees('This query updates');
    await app.button('Run').click();
    await app.settled();
    await app.sees('This query updates');
    await app.enter('Command', 'DROP DB shop');
    await app.sees('basex:permission');
    expect(await app.button('Add resources').isDisabled()).toBe(true);
    expect(await app.page.evaluate(() => shop.query('count(//book)'))).toEqual([2]);
  });
});

describe('the elements', () => {
  it('can be loaded from two copies of the package', async () => {
    const app = await embed('<xylite-query db="shop">count(//book)</xylite-query>');
    await app.page.evaluate(async () => {
      await importModule('/second-copy/elements.js');
      document.body.append(document.createElement('xylite-playground'));
    });
    await app.button('books.xml').waitFor();
    await app.sees('1 item in');
  });

  it('have styles, completions and error popups under a strict style policy', async () => {
    const app = await embed(
      '<xylite-playground db="shop" query="//book"></xylite-playground>',
      '/strict.html',
    );
    await app.sees('2 items in');
    await app.sees('Blue sea', app.views[1]);
    await app.type('//book/');
    await app.page.keyboard.type('ti');
    await app.page
      .getByRole('listbox')
      .getByRole('option', { name: /^title/ })
      .waitFor();
    await app.type('$missing');
    await app.sees('$missing', app.editor.locator('.cm-lintRange-error'));
    await app.editor.locator('.cm-lintRange-error').hover();
    await app.sees('XPST0008', app.page.locator('.cm-tooltip'));
    const font = await app.editor.evaluate((content) => getComputedStyle(content).fontFamily);
    expect(font).toContain('ui-monospace');
    const types = await app.page.evaluate(() => events.map(({ type }) => type));
    expect(types).not.toContain('securitypolicyviolation');
  });
});
