import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { upload, type Playground } from '../../support/playground.js';
import { temporaryFolder } from '../../support/run-folder.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { usePlayground } from './setup.js';

const { firstVisit } = usePlayground({
  routes: {
    '/data/remote.xml': '<remote>here</remote>',
    '/endless.xml': (_request, response) => {
      response.writeHead(200, { 'Content-Length': 1_000_000 }).write(`<a>${'<b/>'.repeat(50_000)}`);
    },
  },
});

async function expectAnswer(app: Playground, query: string, answer: string) {
  await app.enter('XQuery', query);
  await expect.poll(() => app.result()).toBe(answer);
}

describe('creating a database', () => {
  it.skipIf(!hasShared)('loads a real document, which is there after a reload', async () => {
    const app = await firstVisit();
    await app.load(sharedPath('data/factbook.xml'));
    await app.page.reload();
    await app.sees('factbook.xml');
    await expectAnswer(
      app,
      "count(//country), count(//country[name = 'Switzerland']//city)",
      '231\n28',
    );
  });

  it('takes a dropped file, a folder and an archive', async () => {
    const app = await firstVisit();
    const dataTransfer = await app.page.evaluateHandle(() => {
      const data = new DataTransfer();
      data.items.add(new File(['{"a": 7}'], 'my data.json'));
      return data;
    });
    await app.editor.dispatchEvent('drop', { dataTransfer });
    await app.button(/^my-data/).waitFor();
    await app.dialog('New database').waitFor({ state: 'detached' });
    await expectAnswer(app, 'string(//a)', '7');

    const folder = join(temporaryFolder('upload'), 'notes');
    mkdirSync(join(folder, 'old'), { recursive: true });
    writeFileSync(join(folder, 'old/a.xml'), '<a/>');
    await app.load(folder, 'Choose a folder');
    await expectAnswer(app, 'db:list("notes")', 'notes/old/a.xml');

    await app.load(
      upload('pack.zip', zipSync({ 'x.xml': strToU8('<x/>'), 'y.xml': strToU8('<y/>') })),
    );
    await expectAnswer(app, '/*/name()', 'x\ny');
  });

  it('takes pasted text with parser options, and an address', async () => {
    const app = await firstVisit();
    await app.button('New database').click();
    await app.tab('Paste').click();
    await app.page.getByLabel('XML, JSON or CSV').fill('wood;kg\nteak;26');
    await app.page.getByText('Parser options').click();
    await app.page.getByLabel('Format').selectOption('csv');
    await app.page.getByLabel('Separator').selectOption('semicolon');
    await app.page.getByLabel('First row').selectOption('Column names');
    await app.page.getByLabel('Database name').fill('trees');
    await app.button('Create').click();
    await app.sees('already a database named trees');
    await app.page.getByLabel('Database name').fill('pasted');
    await app.button('Create').click();
    await app.dialog('New database').waitFor({ state: 'detached' });
    await expectAnswer(app, 'string(//record/kg)', '26');

    await app.button('New database').click();
    await app.tab('Address').click();
    await app.page.getByRole('textbox', { name: 'Address' }).fill('../data/remote.xml');
    await app.button('Create').click();
    await app.dialog('New database').waitFor({ state: 'detached' });
    await expectAnswer(app, 'string(/remote)', 'here');
  });

  it('shows progress, and stores nothing after a cancel or an error', async () => {
    const app = await firstVisit();
    await app.button('New database').click();
    await app.tab('Address').click();
    await app.page.getByRole('textbox', { name: 'Address' }).fill('/endless.xml');
    await app.button('Create').click();
    await app.sees('of 1.0 MB');
    expect(await app.page.getByRole('progressbar').getAttribute('value')).toMatch(/^0\.\d+/);
    await app.button('Cancel').click();
    await app.page.getByRole('textbox', { name: 'Address' }).waitFor();
    await app.button('Close').click();

    await app.startLoading([upload('good.xml', '<a/>'), upload('bad.xml', '<a>\n</b>')]);
    await app.sees(/bad\.xml.*line 2/);
    await app.button('Close').click();
    await expectAnswer(app, 'db:list()', 'trees');
  });

  it('lists the warnings', async () => {
    const app = await firstVisit();
    await app.startLoading(upload('lax.xml', '<a>&nbsp;</a>'));
    await app.sees('with 1 warning');
    await app.sees('nbsp', app.page.getByLabel('Warnings'));
  });
});

describe('managing', () => {
  it('views, edits, renames, downloads and deletes a resource', async () => {
    const app = await firstVisit();
    await app.load(upload('note.xml', '<note>one</note>'));
    await app.button('note.xml').click();
    await expect.poll(() => app.result()).toBe('<note>one</note>');

    await app.choose('Actions for note.xml', 'Edit');
    await app.tab('note.xml').waitFor();
    await app.type('<note>two</note>');
    await app.button('Store').click();
    await expect.poll(() => app.result()).toBe('<note>two</note>');

    await app.enter('XQuery', 'replace value of node /note with "theirs"');
    await app.sees('The update is stored');
    await app.button('Store').click();
    await app.button('Cancel', app.dialog('Replace document?')).click();

    await app.choose('Actions for note.xml', 'Rename');
    await app.page.getByLabel('Path', { exact: true }).fill('memo.xml');
    await app.page.getByLabel('Path', { exact: true }).press('Enter');
    const file = await app.download(() => app.choose('Actions for memo.xml', 'Download'));
    expect([file.name, String(file.content)]).toEqual(['memo.xml', '<note>theirs</note>']);

    await app.choose('Actions for memo.xml', 'Delete');
    await app.dismiss('Delete resource?');
    await expectAnswer(app, 'count(/note)', '1');
    await app.choose('Actions for memo.xml', 'Delete');
    await app.button('Delete').click();
    await app.sees('no XML documents');
  });

  it('stores an edited document in its database after that is renamed', async () => {
    const app = await firstVisit();
    await app.choose('Actions for trees.xml', 'Edit');
    await app.tab('trees.xml').waitFor();
    await app.type('<felled/>');
    await app.choose('Actions for trees', 'Rename');
    await app.page.getByLabel('Name', { exact: true }).fill('woods');
    await app.button('Rename').click();
    await app.button(/^woods /).waitFor();
    await app.button('Store').click();
    await app.settled();
    await expectAnswer(app, 'db:list(), name(/*)', 'woods\nfelled');
  });

  it('asks before added files replace resources', async () => {
    const app = await firstVisit();
    await app.button('Add resources').click();
    await app.pickFiles(() => app.button('Choose files').click(), upload('trees.xml', '<none/>'));
    await app.sees('trees.xml, 7 B');
    // A double click sends the form once.
    await app.button('Add').evaluate((button: HTMLElement) => [button.click(), button.click()]);
    await app.settled();
    expect(await app.dialog('Replace resources?').count()).toBe(1);
    await app.button('Cancel', app.dialog('Replace resources?')).click();
    await app.button('Cancel', app.dialog('Add to trees')).click();
    await expectAnswer(app, 'count(//tree)', '47');
  });

  it('shows properties, switches indexes, and restores a backup', async () => {
    const app = await firstVisit();
    await app.sees(/\d kB used/);
    await app.choose('Actions for trees', 'Properties');
    await app.sees('1,', app.dialog('trees').locator('dd').nth(2));
    await app.page.getByRole('checkbox', { name: /^Attribute/ }).click();
    await app.button('Back up now').click();
    const backup = await app.download(() => app.button('Download backup').click());
    await app.button('Close').click();
    await expectAnswer(app, 'db:property("trees", "attrindex")', 'false');

    await app.enter('XQuery', 'delete node //tree');
    await app.sees('The update is stored');
    await app.choose('Actions for trees', 'Properties');
    await app.button('Restore backup').click();
    await app.button('Restore').click();
    await app.button('Delete backup').click();
    await app.button('Delete').click();
    await app.button('Delete backup').waitFor({ state: 'detached' });
    await app.button('Close').click();
    await expectAnswer(app, 'count(//tree)', '47');

    const importing = () => app.choose('More ways to add a database', 'Import');
    await app.pickFiles(importing, upload(backup.name, backup.content));
    await app.button(/^trees-2 /).waitFor();
  });

  it('exports, renames and deletes a database', async () => {
    const app = await firstVisit();
    const zip = await app.download(() => app.choose('Actions for trees', 'Export'));
    expect(Object.keys(unzipSync(zip.content))).toEqual(['trees.xml']);
    await app.choose('Actions for trees', 'Rename');
    await app.page.getByLabel('Name', { exact: true }).fill('woods');
    await app.page.getByLabel('Name', { exact: true }).press('Enter');
    await app.choose('Actions for woods', 'Delete');
    await app.button('Delete').click();
    await app.sees('No database is open');
    await app.button('Open the sample').click();
    await app.button('trees.xml').waitFor();
  });
});
