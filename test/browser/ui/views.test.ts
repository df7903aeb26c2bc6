import type { Locator } from 'playwright';
import { describe, expect, it } from 'vitest';
import { upload, type Playground } from '../../support/playground.js';
import { usePlayground } from './setup.js';

const { firstVisit, visit } = usePlayground();

/** How many pixels have the amber of a hit. */
function hitPixels(view: Locator): Promise<number> {
  return view.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red - data[at + 2] > 80).length;
  });
}

async function picture(app: Playground): Promise<string> {
  await app.settled();
  return app.page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
}

const selection = (app: Playground) => app.page.getByLabel('Selected node').textContent();
const firstCells = (view: Locator) => view.locator('.row > :first-child').allTextContents();

describe('linked views', () => {
  it('draw the hits on a first visit, and none after a query without any', async () => {
    const app = await firstVisit();
    for (const name of ['Treemap', 'Tree', 'Plot']) {
      const view = await app.show(name);
      await expect.poll(() => hitPixels(view)).toBeGreaterThan(100);
    }
    await app.sees('Douglas fir', app.views[1].locator('[data-hit=self]'));
    await app.run('()');
    await app.sees('Nothing found.');
    await app.settled();
    expect(await hitPixels(app.views[0])).toBe(0);
  });

  it('show one selection everywhere', async () => {
    const app = await firstVisit();
    const folder = await app.show('Folder');
    await app.views[1].getByRole('row', { name: /Douglas fir/ }).click();
    await app.sees('Douglas fir', folder.getByRole('treeitem', { selected: true }));
    await app.sees('Pseudotsuga', app.output.locator('.selected'));
    expect(await selection(app)).toBe('/trees/group[1]/family[1]/tree[4]');
    await app.button('Copy the path').click();
    await app.button('Copied').waitFor();
    expect(await app.page.evaluate(() => navigator.clipboard.readText())).toBe(
      await selection(app),
    );
  });

  it('are filtered by a result, with back, forward, up and root', async () => {
    const app = await firstVisit();
    const rows = () => app.views[1].getByRole('grid').getAttribute('aria-rowcount');
    const steps = { Filter: 10, Up: 18, Back: 10, Forward: 18, Root: 47 };
    for (const [button, count] of Object.entries(steps)) {
      await app.button(button).click();
      await expect.poll(rows).toBe(String(count + 1));
    }
    await app.button('Auto-filter').click();
    await app.run('//tree[region = "Africa"]');
    await expect
      .poll(() => firstCells(app.views[1]))
      .toEqual(['African blackwood', 'Baobab', 'Sapele']);
  });

  it('follow an update from another tab', async () => {
    const app = await firstVisit();
    const other = await visit();
    await other.sees('10 items in');
    await other.enter('XQuery', 'delete node //tree[@name = "Douglas fir"]');
    await app.sees('9 items in');
    await expect.poll(() => firstCells(app.views[1])).not.toContain('Douglas fir');
  });

  it('show text and names that look like HTML as text', async () => {
    const app = await firstVisit();
    const image = '&lt;img src=x onerror=alert(1)>';
    const row = `<script name="${image}"><img>${image}</img><b/></script>`;
    await app.load(upload('<img src=x>.xml', `<html>${row}${row}</html>`));
    await app.run('//img/string()');
    for (const name of ['Folder', 'Table'])
      await app.sees('<img src=x onerror', await app.show(name));
    await app.sees('<img src=x onerror', app.output);
    await app.sees('<img src=x>.xml');
    expect(await app.page.locator('img[src=x]').count()).toBe(0);
  });
});

describe('each view', () => {
  it('result: pages a million items, and copies and downloads them whole', async () => {
    const app = await firstVisit();
    await app.run('1 to 1000000');
    await app.sees('1,000,000 items');
    await app.button('Next page').click();
    await expect.poll(() => app.result()).toMatch(/^1001\n/);
    await app.button('Last page').click();
    await app.sees('999,001–1,000,000');
    await app.settled();
    const drawn = (lines: Element[]) =>
      lines.filter((line) => line.checkVisibility({ contentVisibilityAuto: true })).length;
    await expect.poll(() => app.output.locator('.line').evaluateAll(drawn)).toBeLessThan(300);
    const { content } = await app.download(() => app.button('Download the result').click());
    expect(String(content).split('\n')).toHaveLength(1_000_000);

    await app.run('<a>1</a>, 2');
    await app.sees('2 items');
    await app.button('Copy the result').click();
    await app.button('Copied').waitFor();
    expect(await app.page.evaluate(() => navigator.clipboard.readText())).toBe('<a>1</a>\n2');
  });

  it('result: is copied where there is no clipboard API, as on plain HTTP', async () => {
    const app = await firstVisit();
    const clipboard = await app.page.evaluateHandle(() => navigator.clipboard);
    await app.page.evaluate(() => void Object.defineProperty(navigator, 'clipboard', {}));
    await app.run('"by hand"');
    await app.sees('1 item in');
    await app.button('Copy the result').click();
    await app.button('Copied').waitFor();
    expect(await clipboard.evaluate((real) => real.readText())).toBe('by hand');
  });

  it('treemap: has layouts, tooltips and zoom', async () => {
    const app = await firstVisit();
    const [view] = app.views;
    await expect.poll(() => hitPixels(view)).toBeGreaterThan(0);
    const position = { x: 40, y: 85 };
    await view.locator('canvas').hover({ position });
    await app.sees('Quercus robur', view.getByRole('tooltip'));
    await view.locator('canvas').dblclick({ position });
    await app.button('English oak').waitFor();
    await app.button('Beech').click();
    await app.button('English oak').waitFor({ state: 'detached' });
    const pictures = new Set([await picture(app)]);
    for (const layout of ['Split', 'Strips', 'Slice and dice']) {
      await view.getByLabel('Layout').selectOption(layout);
      pictures.add(await picture(app));
    }
    expect(pictures.size).toBe(4);
  });

  it('tree: magnifies', async () => {
    const app = await firstVisit();
    const view = await app.show('Tree');
    await expect.poll(() => hitPixels(view)).toBeGreaterThan(0);
    const whole = await picture(app);
    await app.button('Magnify').click();
    expect((await picture(app)) === whole).toBe(false);
    await app.button('Fit the tree').click();
    expect((await picture(app)) === whole).toBe(true);
  });

  it('folder and table: hold few of 400,000 rows, and reach the last', async () => {
    const app = await firstVisit();
    await app.enter(
      'XQuery',
      'db:create("long", <a>{ (1 to 400000) ! <r>row { . }</r> }</a>, "a.xml")',
    );
    await app.button(/^long /).click();
    await app.show('Folder');
    for (const view of app.views) {
      await app.sees('row 1', view);
      await view.locator('.list').press('End');
      await app.sees('row 400000', view);
      await app.settled();
      const { y } = (await view.getByText('row 400000').boundingBox())!;
      expect(y).toBeLessThan(900);
      expect(y).toBeGreaterThan((await view.boundingBox())!.y);
      expect(await view.locator('.row').count()).toBeLessThan(100);
    }
  });

  it('table: sorts, and downloads CSV in that order', async () => {
    const app = await firstVisit();
    const table = app.views[1];
    await app.button('height', table).click();
    await app.button('height', table).click();
    await expect.poll(async () => (await firstCells(table))[0]).toBe('Coast redwood');
    const { name, content } = await app.download(() => app.button('Download as CSV').click());
    expect(name).toBe('tree.csv');
    expect(String(content).split('\r\n')[2]).toMatch(/^Mountain ash,evergreen,/);
  });

  it('table: keeps cells under their headings when it scrolls sideways', async () => {
    const app = await firstVisit();
    const cells = Array.from({ length: 40 }, (_, n) => `<c${n}>value ${n}</c${n}>`).join('');
    await app.load(upload('wide.xml', `<a><r>${cells}</r><r>${cells}</r></a>`));
    const table = app.views[1];
    await app.button('c39', table).focus();
    await app.settled();
    const cell = await table.getByRole('gridcell', { name: 'value 39' }).first().boundingBox();
    expect(cell!.x).toBeCloseTo((await app.button('c39', table).boundingBox())!.x, 0);
    expect(await table.getByRole('gridcell').count()).toBeLessThan(40);
  });

  it('plot: has selectable axes, and selects a dragged region', async () => {
    const app = await firstVisit();
    const view = await app.show('Plot');
    await view.getByLabel('X', { exact: true }).selectOption('@leaves');
    await expect.poll(() => app.button('Log scale for X').isDisabled()).toBe(true);
    await app.settled();
    const { x, y, width, height } = (await view.locator('canvas').boundingBox())!;
    await app.page.mouse.move(x + width - 2, y + 2);
    await app.page.mouse.down();
    await app.page.mouse.move(x + width * 0.6, y + height - 2, { steps: 3 });
    await app.page.mouse.up();
    await app.sees('+20');
  });

  it('explorer: writes a query from drop-downs, fields and sliders', async () => {
    const app = await firstVisit();
    const view = await app.show('Explorer');
    await view.getByLabel('region').selectOption('Oceania (5)');
    await app.sees('5 items in');
    await view.getByLabel('latin').fill('EUCA');
    await app.sees('3 items in');
    await view.getByLabel('height, at most').press('ArrowLeft');
    await view.getByLabel('height, at most').press('ArrowLeft');
    await app.sees('2 items in');
    await app.button('Use query').click();
    await app.tab('Explorer', app.page.getByLabel('Editor tabs')).waitFor();
    expect(await app.editor.textContent()).toMatch(/'euca'.*region = 'Oceania'.*height <= 95/);
  });

  it('info: gives times, rewrites, indexes, traces and the plan', async () => {
    const app = await firstVisit();
    const rows = Array.from({ length: 20_000 }, (_, id) => `<r id="r${id}"/>`);
    await app.load(upload('rows.xml', `<a>${rows.join('')}</a>`));
    await app.run('trace(//r[@id = "r7"], "found: ")');
    await app.tab('Info').click();
    for (const text of [/^[\d.]+ ms$/, 'merge-descendant-step', 'attribute index', 'found: ']) {
      await app.sees(text, app.output);
    }
    await app.sees('fn:trace', app.output.locator('.plan text'));
    await app.sees('@id', app.output.locator('.plan text'));
  });
});
