import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Playground, upload } from '../../support/playground.js';
import { seriousProblems } from './axe.js';
import { usePlayground } from './setup.js';

const { firstVisit, browser } = usePlayground();

const textOf = async (app: Playground) =>
  (await app.editor.locator('.cm-line').allTextContents()).join('\n');

it('gives its first answer without the extensions that come later, and within its size', async ({
  annotate,
}) => {
  const page = await browser.chromium.context.newPage();
  const bodies = new Map<string, Promise<Buffer>>();
  await page.route(/extension-(hashes|helpers|html|http|stemmers|xquery4)-/, (route) =>
    route.abort(),
  );
  page.on('response', (response) => {
    if (response.url().startsWith('http') && response.ok())
      bodies.set(response.url(), response.body());
  });
  await page.goto(`${browser.site.origin}/playground/`);
  await new Playground(page).sees('10 items in');
  const sizes = (await Promise.all(bodies.values())).map((body) => gzipSync(body).length);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  await annotate(`gzip ${total}`);
  expect(total).toBeGreaterThan(400_000);
  expect(total).toBeLessThanOrEqual(713_000);
});

it('takes keys before the first click, and helps with functions and names', async () => {
  const app = await firstVisit();
  const { page } = app;
  await page.keyboard.press('F1');
  await app.dismiss('Keyboard shortcuts');

  await app.type('substring("abc",');
  await page.keyboard.type(' ');
  const help = page.getByRole('tooltip');
  await expect.poll(() => help.locator('mark').allTextContents()).toEqual(['$start as xs:double']);
  expect(await seriousProblems(app)).toEqual([]);
  await app.type('util:last(1), 2');
  await app.editor.getByText('util:last').hover();
  await app.sees('Gives the last item.', help);

  await app.type('//family');
  await page.keyboard.type('/');
  await expect
    .poll(() => page.getByRole('listbox').getByRole('option').allTextContents())
    .toEqual(['treeelement']);
  await app.run('count(//famly)');
  await app.button('Use family').click();
  await expect.poll(() => app.result()).toBe('16');

  await app.load(
    upload(
      't.xml',
      '<TEI xmlns="http://www.tei-c.org/ns/1.0" xmlns:dc="urn:dc"><dc:date>7</dc:date></TEI>',
    ),
  );
  await app.run('string(//dc:date)');
  await app.button('Declare the prefix').click();
  await expect.poll(() => app.result()).toBe('7');
  await app.type('//tei');
  await page.keyboard.type(':');
  await page.getByRole('option', { name: 'tei:TEI' }).click();
  await expect
    .poll(() => textOf(app))
    .toBe('declare namespace tei = "http://www.tei-c.org/ns/1.0";\n//tei:TEI');
});

it('imports a tab, shows each tab its own result, runs a selection and formats', async () => {
  const app = await firstVisit();
  const { page } = app;
  await app.button('Examples').click();
  await app.button(/^Import another tab/).click();
  await expect.poll(() => app.result()).toContain('African blackwood');
  await app.tab('wood.xqm').click();
  await app.sees('Run a query to see its result');
  await app.type(
    'module namespace wood = "urn:example:wood";\ndeclare function wood:floats($tree) { $nothing };',
  );
  await expect
    .poll(() => app.editor.locator('.cm-lintRange-error').allTextContents())
    .toEqual(['$nothing']);
  await app.tab('Welcome').click();
  await app.sees('10 items in');
  await app.tab('Import another tab').click();
  await app.button('Run').click();
  await app.button('Go to the error').click();
  await app.sees('module namespace wood = "', app.editor);

  const query = 'declare variable $n:=6;for $i in 1 to 2 return $n*7';
  await app.type(query);
  for (let count = 0; count < '$n*7'.length; count++) await page.keyboard.press('Shift+ArrowLeft');
  await app.button('Run the selection').waitFor();
  await page.keyboard.press('Control+Shift+Enter');
  await expect.poll(() => app.result()).toBe('42');
  await page.keyboard.press('Shift+Alt+F');
  await expect
    .poll(() => textOf(app))
    .toBe('declare variable $n := 6;\nfor $i in 1 to 2\nreturn $n * 7\n');
  await page.keyboard.press('Control+z');
  await expect.poll(() => textOf(app)).toBe(query);

  await page.getByLabel('Language').selectOption('XML');
  await app.type('<a><c/></a>');
  await app.choose('File', 'Format');
  await expect.poll(() => textOf(app)).toBe('<a>\n  <c/>\n</a>\n');
});

it('runs SQL, and shows its rows as a table until another tab is chosen', async () => {
  const app = await firstVisit();
  await app.button('Examples').click();
  await app.button(/^Write SQL/).click();
  await app.output.getByRole('row', { name: /Rowan\s*17\s*147/ }).waitFor();
  await app.run('select * from missing');
  await app.sees(/no such table: missing\.\s*$/);
  await app.tab('Welcome').click();
  await expect.poll(() => app.result()).toContain('Coast redwood');
});

it('leads from a validation error to its node, in a tab and in the database', async () => {
  const app = await firstVisit();
  await app.button('Examples').click();
  await app.button(/^Find the mistakes/).click();
  await app.sees('2 problems');
  expect(await seriousProblems(app)).toEqual([]);
  await app.button(/'soon'/).press('Enter');
  await expect
    .poll(() => app.page.evaluate('String(getSelection())'))
    .toBe('<stop minutes="soon" tree="Juniper">');
  await app.page.keyboard.insertText('<stop tree="Juniper">');
  await app.sees(/^1 problem$/);

  await app.button('Examples').click();
  await app.button(/^Check your own rules/).click();
  await app.button(/Coast redwood/, app.page.getByLabel('Validation')).click();
  await expect.poll(() => app.result()).toContain('<tree name="Coast redwood"');
  await app.sees('1 hit');
});
