import { expect, it } from 'vitest';
import { usePlayground } from './setup.js';

const { visit } = usePlayground({ playground: false });

const NEEDS_CSV = `<xylite-query>count(csv:parse('a,b')//entry) * 21</xylite-query>`;

async function embed(markup: string, entry: string) {
  const app = await visit('/', { afresh: true });
  await app.page.evaluate(
    async ([html, name]) => {
      document.body.innerHTML = html;
      await importModule(`/xylite/elements/${name}.js`);
    },
    [markup, entry],
  );
  return app;
}

it.for(['elements', 'elements/playground'])(
  'a query names the extension that the core lacks, until xylite/%s is imported',
  async (entry) => {
    const app = await embed(NEEDS_CSV, 'query');
    await app.sees("from 'xylite/extensions/csv'");
    await app.page.evaluate(async (path) => void (await importModule(path)), `/xylite/${entry}.js`);
    await app.sees('42', app.page.locator('.line'));
    await expect.poll(() => app.page.workers().length).toBe(1);
  },
);

it("the elements add what they need to the app's store, and use what it has", async () => {
  const { page } = await embed('', 'query');
  await page.evaluate(async () => {
    const { open } = await importModule('/xylite/core.js');
    const { fulltext } = await importModule('/xylite/extensions/fulltext.js');
    const store = await open({ storage: 'memory', extensions: [fulltext] });
    await store.db('shop').put('a.xml', '<shop><b><t>Red fox</t></b><b><t>Sea</t></b></shop>');
    const shared = { store, db: 'shop', query: `//t[text() contains text 'fox']` };
    document.body.append(
      Object.assign(document.createElement('xylite-query'), shared),
      Object.assign(document.createElement('xylite-view'), shared, { type: 'folder' }),
    );
    await importModule('/xylite/elements/view.js');
  });
  await expect.poll(() => page.locator('xylite-query mark').allTextContents()).toEqual(['fox']);
  await page.locator('[role=treeitem][data-hit=self]').waitFor();
  expect(page.workers()).toHaveLength(1);
});

it('a query and a view share one worker on the core, and a click on text selects', async () => {
  const app = await visit('/', { afresh: true });
  const { page } = app;
  await page.evaluate(async () => {
    const store = await xylite.open();
    await store.db('shop').put('a.xml', '<shop><b><t>Red fox</t><t>Sea</t></b></shop>');
    await store.close();
    document.body.innerHTML = `<xylite-query db="shop">//b</xylite-query>
      <xylite-view db="shop" type="folder" query="//t"></xylite-view>`;
    document.addEventListener(
      'xylite-select',
      (event: any) => (document.title = event.detail.node.path),
    );
    for (const name of ['query', 'view']) await importModule(`/xylite/elements/${name}.js`);
  });
  await page.locator('[role=treeitem][data-hit=self]').first().waitFor();
  await page.locator('xylite-query').getByText('Sea').click();
  await expect.poll(() => page.title()).toBe('/shop/b/t[2]');
  await expect
    .poll(() => page.locator('.line.selected').allTextContents())
    .toEqual(['  <t>Sea</t>']);
  await expect.poll(() => page.workers().length).toBe(1);
});
