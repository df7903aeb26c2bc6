import { describe, expect, it } from 'vitest';
import { upload } from '../../support/playground.js';
import { usePlayground } from './setup.js';

const { firstVisit } = usePlayground();

const ENDLESS = 'count((1 to 1000000000000)[string(.) = "x"])';

describe('the editor', () => {
  it('keeps its tabs over a reload, and asks before it discards typing', async () => {
    const app = await firstVisit();
    await app.button('New tab').click();
    await app.type('"kept"');
    await app.page.reload();
    await app.sees('"kept"', app.editor);
    await app.tab('Welcome').click();
    await app.sees('lifespan', app.editor);
    await app.tab('Query 1').press('Delete');
    await app.button('Discard').click();
    await app.tab('Query 1').waitFor({ state: 'detached' });
  });

  it('completes functions, variables, elements and attributes', async () => {
    const app = await firstVisit();
    const options = app.page.getByRole('listbox').getByRole('option');
    const cases = [
      [' ', 'upper-c', /^upper-case\(\$\w+ as xs:string\?\) as xs:string$/],
      ['let $height := 1 return', ' $he', /^\$height$/],
      ['//tree/', 'life', /^lifespan/],
      ['//tree/', '@le', /^@leaves/],
    ] as const;
    for (const [start, typed, option] of cases) {
      await app.type(start);
      await app.page.keyboard.type(typed);
      await options.filter({ hasText: option }).first().waitFor();
    }
    await options.first().click();
    await expect.poll(() => app.editor.textContent()).toBe('//tree/@leaves');
  });

  it('underlines errors as they are typed, and those that only a run finds', async () => {
    const app = await firstVisit();
    const underlined = () => app.editor.locator('.cm-lintRange-error').allTextContents();
    await app.type('"😀",\n"😀", $nothing');
    await expect.poll(underlined).toEqual(['$nothing']);
    await app.run('1,\nerror((), "<img src=x>")');
    await app.sees('<img src=x> (line 2, column 1)', app.page.getByRole('alert'));
    await expect.poll(underlined).toEqual(['error']);
    expect(await app.page.locator('img[src=x]').count()).toBe(0);
    await app.page.getByLabel('Language').selectOption('XML');
    await app.type('<a>AT&T</a>');
    await expect.poll(underlined).toEqual(['&']);
  });

  it('changes its language while a completion is due', async () => {
    const app = await firstVisit();
    await app.type('cou');
    const language = await app.page.getByLabel('Language').elementHandle();
    await app.editor.evaluate(async (editor, select) => {
      editor.dispatchEvent(new KeyboardEvent('keydown', { key: ' ', ctrlKey: true }));
      Object.assign(select!, { value: 'xml' }).dispatchEvent(new Event('change'));
      // Timers fire in order, so this one follows the editor's own.
      await new Promise((resolve) => setTimeout(resolve, 300));
    }, language);
    await expect.poll(() => app.editor.getAttribute('aria-label')).toBe('XML document');
  });

  it('binds variables as data', async () => {
    const app = await firstVisit();
    await app.button('Variables').click();
    for (const [name, type, value] of [
      ['$who', 'Text', "O'Neil & {Co}"],
      ['n', 'Number', '20'],
    ]) {
      await app.button('Add a variable').click();
      await app.page.getByLabel('Variable name').last().fill(name);
      await app.page.getByLabel('Variable type').last().selectOption(type);
      await app.page.getByLabel('Variable value', { exact: true }).last().fill(value);
    }
    await app.run('$who, $n + 1');
    await expect.poll(() => app.result()).toBe("O'Neil & {Co}\n21");
  });

  it('opens and saves files, and brings back earlier queries', async () => {
    const app = await firstVisit();
    await app.pickFiles(() => app.choose('File', 'Open'), upload('sum.xq', '\ufeff20 + 22'));
    await app.tab('sum.xq').waitFor();
    await app.button('Run').click();
    await expect.poll(() => app.result()).toBe('42');
    await app.type('"later"');
    const saved = await app.download(() => app.page.keyboard.press('Control+s'));
    expect([saved.name, String(saved.content)]).toEqual(['sum.xq', '"later"']);
    await app.choose('History', '20 + 22');
    await expect.poll(() => app.editor.textContent()).toBe('20 + 22');

    const utf16 = Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?><é/>', 'utf16le');
    await app.pickFiles(() => app.choose('File', 'Open'), upload('wide.xml', utf16));
    await app.tab('wide.xml').waitFor();
    const { content } = await app.download(() => app.choose('File', 'Save'));
    expect(String(content)).toBe('<?xml version="1.0" encoding="UTF-8"?><é/>');
  });

  it('stops a query, and goes on working', async () => {
    const app = await firstVisit();
    await app.run(ENDLESS);
    await app.button('Stop').click();
    await app.sees('Stopped.');
    await app.run('count(//tree)');
    await expect.poll(() => app.result()).toBe('47');

    await app.run(ENDLESS);
    await app.views[0].locator('canvas').press('Escape');
    await app.sees('Stopped.');
  });

  it('runs on each key in realtime, cancels the run before, and never updates', async () => {
    const app = await firstVisit();
    await app.button('Realtime').click();
    await app.type(ENDLESS);
    await app.button('Stop').waitFor();
    await app.type('6 * 7');
    await expect.poll(() => app.result()).toBe('42');
    await app.type('delete node //tree');
    await app.sees('This query updates, so it was not run');
    await app.type('count(//tree)');
    await expect.poll(() => app.result()).toBe('47');
  });

  it('runs a command script, and follows the database that it opens', async () => {
    const app = await firstVisit();
    await app.page.getByLabel('Language').selectOption('Commands');
    await app.run('XQUERY count(//tree)\nCREATE DB fresh <a/>');
    await expect.poll(() => app.result()).toMatch(/^47$/m);
    await app.page.locator('[aria-current=true]', { hasText: 'fresh' }).waitFor();
  });

  it('offers two fixes when a default namespace empties a result', async () => {
    const app = await firstVisit();
    await app.load(upload('list.xml', '<list xmlns="urn:x"><item/></list>'));
    for (const fix of ['Use *:item', 'Declare the namespace']) {
      await app.run('//item');
      await app.sees('Nothing found.');
      await app.button(fix).click();
      await expect.poll(() => app.result()).toBe('<item xmlns="urn:x"/>');
    }
    await app.sees('"urn:x"', app.editor);
  });

  it('runs examples from the gallery, but leaves an update to the user', async () => {
    const app = await firstVisit();
    await app.button('Examples').click();
    await app.button(/^Group and count/).click();
    await app.sees('6 items in');
    await app.sees('tallest', app.views[1]);
    await app.sees('Oceania', app.views[1]);
    await app.button('Examples').click();
    await app.button(/^Plant a tree/).click();
    await app.sees('Press Run');
    await app.button('Run').click();
    await app.sees('The update is stored');
    await app.page.getByLabel('Rows').getByText('tree (48)').waitFor({ state: 'attached' });
  });
});

describe('the input bar', () => {
  it('searches, queries, runs commands and recalls them', async () => {
    const app = await firstVisit();
    await app.enter('Search', '~pyramds');
    await app.sees('1 hit');
    await expect.poll(() => app.output.locator('mark').allTextContents()).toEqual(['pyramids']);
    await app.enter('XQuery', '//family');
    await app.sees('16 hits');
    await app.enter('Command', 'LIST trees');
    await expect.poll(() => app.result()).toContain('trees.xml');
    await app.page.getByLabel('Input bar').fill('');
    await app.page.keyboard.press('ArrowUp');
    expect(await app.page.getByLabel('Input bar').inputValue()).toBe('LIST trees');
  });
});
