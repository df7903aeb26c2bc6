import { describe, expect, it } from 'vitest';
import { upload, type Playground } from '../../support/playground.js';
import { FakeDav } from '../../support/sync/fake-dav.js';
import { seriousProblems } from './axe.js';
import { usePlayground } from './setup.js';

const { browser, firstVisit, visit } = usePlayground();

async function expectAnswer(app: Playground, query: string, answer: string) {
  await app.enter('XQuery', query);
  await expect.poll(() => app.result()).toBe(answer);
}

describe('changing data', () => {
  it("inserts, edits, renames and deletes, and undoes all but over another tab's write", async () => {
    const app = await firstVisit();
    const { page } = app;
    await app.load(
      upload('list.xml', '<list><item n="1">tea</item><item n="2">figs</item></list>'),
    );
    const first = () => app.views[1].getByRole('row').nth(1);
    await first().click();
    await page.getByLabel('Selected node').waitFor();
    await page.keyboard.press('F2');
    await page.getByLabel('Value of n').fill('"7"');
    await app.dialog('Edit item').getByLabel('Text').fill('<green> tea');
    await app.button('Add an attribute').press('Enter');
    await page.locator('[aria-label="Name of attribute 2"]:focus').fill('2 hot');
    await page.keyboard.press('Enter');
    await app.sees("'2 hot' is no XML name");
    expect(await seriousProblems(app)).toEqual([]);
    await page.getByLabel('Name of attribute 2').fill('hot');
    await page.keyboard.press('Enter');
    await app.sees('Changed 3 nodes (1 inserted, 2 replaced).');

    await app.button('Insert a node').click();
    await page.getByLabel('Place').selectOption('After');
    await app.dialog('Insert at item').getByLabel('Name').fill('note');
    await app.button('Insert').click();
    await app.sees('Inserted 1 node.');
    await app.button('Rename the selection').click();
    await app.dialog('Rename item').getByLabel('Name').fill('drink');
    await page.keyboard.press('Enter');
    await app.sees('Renamed 1 node.');
    const changed = '<drink n="&quot;7&quot;" hot="">&lt;green&gt; tea</drink><note/>';
    await expectAnswer(app, 'serialize(/list/*[position() < 3])', changed);
    await app.views[1].getByRole('grid').press('Delete');
    await app.sees('Deleted 1 node.');
    for (const undone of ['Deleted 1', 'Renamed 1', 'Inserted 1', 'Changed 3']) {
      await app.button('Undo').click();
      await app.sees(`Undone: ${undone}`);
    }
    await expectAnswer(app, '/list/*/concat(name(), @*, .)', 'item1tea\nitem2figs');

    const other = await visit();
    await other.button('list.xml').waitFor();
    await page.bringToFront();
    await app.run('delete node (//item)');
    await app.sees('Deleted 2 nodes.', app.output);
    expect(await seriousProblems(app)).toEqual([]);
    await other.enter('XQuery', 'insert node <theirs/> into /list');
    await other.sees('Inserted 1 node.');
    await app.button('Undo', app.output).click();
    await app.sees('Nothing was undone: list.xml in list has been changed again');
    await expectAnswer(app, '/list/*/name()', 'theirs');
  });

  it('shows folders with a filter, and syncs them without storing the login', async () => {
    const app = await firstVisit();
    const { page } = app;
    const dav = new FakeDav();
    dav.set('notes/n10.xml', '<ten/>');
    dav.set('notes/n9.xml', '<nine/>');
    const logins = new Set<string>();
    await page.route('**/dav/**', async (route) => {
      const request = route.request();
      const headers = await request.allHeaders();
      logins.add(atob(headers.authorization.slice('Basic '.length)));
      const init = {
        method: request.method(),
        headers,
        body: request.postDataBuffer() as BodyInit,
      };
      const answer = await dav.serve(new Request(request.url().replace(/:\d+/, ''), init));
      const body = Buffer.from(await answer.arrayBuffer());
      await route.fulfill({
        status: answer.status,
        headers: Object.fromEntries(answer.headers),
        body,
      });
    });
    const setUp = async () => {
      await app.choose('Actions for trees', 'Properties');
      await app.button('Set up sync').click();
    };
    await setUp();
    const address = `${browser.site.origin}/dav/`;
    await page.getByLabel('Address').fill(`${address.replace('//', '//ada:hunter1@')}?key=hunter3`);
    await page.getByLabel('User').fill('ada');
    await page.getByLabel('Password').fill('hunter2');
    expect(await seriousProblems(app)).toEqual([]);
    await page.keyboard.press('Enter');
    await app.sees(/^Synced$/);
    expect([[...logins], 'trees.xml' in dav.texts()]).toEqual([['ada:hunter2'], true]);
    await app.dismiss('trees');
    await app.button('Sync of trees is on').waitFor();

    const names = () =>
      page.getByRole('list', { name: 'Resources' }).locator('.clipped').allTextContents();
    await expect.poll(names).toEqual(['notes', 'n9.xml', 'n10.xml', 'trees.xml']);
    await page.getByRole('button', { name: /^notes/, expanded: true }).press('Enter');
    await expect.poll(names).toEqual(['notes', 'trees.xml']);
    await page.getByLabel('Filter the resources').fill('N1');
    await expect.poll(names).toEqual(['notes', 'n10.xml']);
    expect(await seriousProblems(app)).toEqual([]);
    await app.choose('Actions for notes', 'Delete');
    await app.sees('notes and its 2 resources will be deleted');
    await app.button('Delete').click();
    await expect.poll(() => Object.keys(dav.texts())).toEqual(['trees.xml']);

    await page.reload();
    await setUp();
    expect(await page.getByLabel('Address').inputValue()).toBe(address);
    const stored = await page.context().storageState({ indexedDB: true });
    expect(JSON.stringify(stored)).not.toMatch(/hunter|ada:/);
  });

  it('loads a clean CSV without anything to dismiss', async () => {
    const app = await firstVisit();
    await app.load(upload('fruit', 'fruit,colour\napple,red\npear,green\n'));
    await app.sees('Guessed that the first row is a header.');
    await expectAnswer(app, 'string-join(//colour)', 'redgreen');
  });
});
