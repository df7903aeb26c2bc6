import { describe, expect, it } from 'vitest';
import { seriousProblems } from './axe.js';
import { usePlayground } from './setup.js';

const { firstVisit } = usePlayground();

const VIEWS = ['Treemap', 'Tree', 'Folder', 'Table', 'Plot', 'Explorer', 'Text'];

describe('an accessibility check', () => {
  it.each(['light', 'dark'] as const)(
    'finds nothing serious in the %s views',
    async (colorScheme) => {
      const app = await firstVisit();
      await app.page.emulateMedia({ colorScheme });
      await app.views[1].getByRole('row', { name: /Douglas fir/ }).click();
      await app.button('Variables').click();
      await app.button('Add a variable').click();
      expect(await seriousProblems(app)).toEqual([]);

      await (await app.show('Folder')).getByRole('treeitem').first().waitFor();
      await (await app.show('Explorer', 1)).getByLabel('region').waitFor();
      await app.tab('Info').click();
      await app.sees('Rewrites');
      expect(await seriousProblems(app)).toEqual([]);

      await (await app.show('Plot')).getByLabel('X', { exact: true }).waitFor();
      await app.sees('Douglas fir', await app.show('Text', 1));
      await app.tab('Result').click();
      await app.run('1 +');
      await app.sees('XPST0003');
      expect(await seriousProblems(app)).toEqual([]);
    },
  );

  it('finds nothing serious in the dialogs', async () => {
    const app = await firstVisit();
    const check = async (dialog: string, content: string) => {
      await app.dialog(dialog).locator(content).first().waitFor();
      expect(await seriousProblems(app)).toEqual([]);
      await app.dismiss(dialog);
    };
    for (const name of ['New database', 'Examples']) {
      await app.button(name).click();
      await check(name, '.body');
    }
    await app.editor.press('F1');
    await check('Keyboard shortcuts', 'dl');
    await app.button('Share').click();
    await check('Share', '.primary:enabled');
    await app.choose('Actions for trees', 'Properties');
    await check('trees', 'dl');
    await app.choose('Actions for trees', 'Rename');
    await check('Rename database', 'input');
  });
});

describe('the playground', () => {
  it('works by keyboard alone', async () => {
    const app = await firstVisit();
    const { keyboard } = app.page;
    const press = async (...keys: string[]) => {
      for (const key of keys) await keyboard.press(key);
    };
    const tabTo = async (selector: string) => {
      await app.settled();
      const focused = app.page.locator(`${selector}:focus`);
      for (let tabs = 0; tabs < 60 && (await focused.count()) === 0; tabs++) await press('Tab');
      expect(await focused.count()).toBe(1);
    };
    const expectSelected = (path: string) =>
      expect.poll(() => app.page.getByLabel('Selected node').textContent()).toBe(path);

    await press('Tab', 'F6');
    await keyboard.type('violins\n');
    await app.sees('3 hits');

    await tabTo('[aria-label="Divider: Query and views"]');
    const before = (await app.views[0].boundingBox())!.width;
    await press('ArrowLeft', 'ArrowLeft');
    await expect
      .poll(async () => (await app.views[0].boundingBox())!.width)
      .toBeGreaterThan(before);

    await tabTo('canvas');
    await press('ArrowDown');
    await expectSelected('/trees');
    await press('ArrowDown');
    await expectSelected('/trees/group[1]');
    await press('ArrowRight');
    await expectSelected('/trees/group[2]');
    await press('Enter');
    await app.button('Broadleaves').waitFor();
    await press('Alt+Home');
    await app.sees('Whole database');

    await tabTo('[role=tab][aria-label=Table]');
    await press('ArrowLeft');
    await tabTo('[role=tree]');
    await press('Home', 'ArrowDown', 'Space');
    await expectSelected('/comment()');
  });

  it('fits a phone, one screen at a time', async () => {
    const app = await firstVisit();
    await app.page.setViewportSize({ width: 360, height: 720 });
    await app.tab('Data').click();
    await app.button('trees.xml').click();
    await app.sees('1 item in');
    await app.tab('Views').click();
    for (const name of VIEWS) {
      const view = await app.show(name);
      await app.settled();
      const { x, width } = (await view.boundingBox())!;
      expect([x >= 0, x + width <= 360, width > 330]).toEqual([true, true, true]);
    }
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(await seriousProblems(app)).toEqual([]);
  });

  it('switches its theme, canvases too, and remembers it', async () => {
    const app = await firstVisit();
    const red = () =>
      app.page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
        return canvas.getContext('2d')!.getImageData(300, 4, 1, 1).data[0];
      });
    expect(await red()).toBeLessThan(40);
    await app.button('Switch between light and dark').click();
    await expect.poll(red).toBeGreaterThan(70);
    await app.page.reload();
    await app.sees('10 items in');
    expect(await app.page.locator('xylite-playground').getAttribute('theme')).toBe('dark');
  });
});
