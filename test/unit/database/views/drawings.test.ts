import { describe, expect, it } from 'vitest';
import { closeStoresAfterEach, explore, FIRST_PAGE, SCREEN, SHOP } from './fixture.js';

closeStoresAfterEach();

const TREEMAP = { ...SCREEN, layout: 'squarified', weight: 'nodes' } as const;
const TREE = { ...SCREEN, zoom: 1, offset: 0 };
const PLOT = { ...SCREEN, x: {}, y: {} };
const ROWS = { start: 0, count: 40 };

describe('the treemap', () => {
  it.each(['squarified', 'split', 'strips', 'slices'] as const)(
    'nests boxes that do not overlap when %s',
    async (layout) => {
      const { ask } = await explore(SHOP);
      const boxes = await ask('treemap', { ...TREEMAP, layout });
      expect(boxes.filter(({ name }) => name === 'book')).toHaveLength(4);
      const shared = (a: any, b: any) =>
        Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
        Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));
      for (const box of boxes) {
        const around = boxes[box.parent] ?? { x: 0, y: 0, ...SCREEN };
        expect(shared(box, around)).toBeCloseTo(box.width * box.height);
        const siblings = boxes.filter((other) => other !== box && other.parent === box.parent);
        for (const sibling of siblings) expect(shared(box, sibling)).toBeCloseTo(0);
      }
    },
  );
});

describe('all views', () => {
  it('show the same hits and the same selection', async () => {
    const { ask, run } = await explore(SHOP);
    await run('//book[@id = "b"]/@id');
    const { key } = (await ask('treemap', TREEMAP)).find(({ caption }) => caption === '=1+1')!;
    await ask('select', { key });
    const marked = (things: readonly any[]) => ({
      hits: things.filter(({ hit }) => hit === 'self' || hit === true).map((thing) => thing.key),
      selected: things
        .filter(({ selected }) => selected === 'self' || selected === true)
        .map((thing) => thing.key),
    });
    const table = await ask('table', ROWS);
    const expected = { hits: [table.rows[1].key], selected: [table.rows[2].key] };
    expect(marked(table.rows)).toEqual(expected);
    expect(table.rows[1].hitCells).toEqual([0]);
    expect(marked(await ask('treemap', TREEMAP))).toEqual(expected);
    expect(marked((await ask('tree', TREE)).boxes)).toEqual(expected);
    expect(marked((await ask('folder', ROWS)).rows)).toEqual(expected);
    expect(marked((await ask('plot', PLOT)).points)).toEqual(expected);
    expect(marked((await ask('text', { ...FIRST_PAGE, source: 'database' })).nodes)).toEqual(
      expected,
    );
  });

  it('get only what fits the screen of 100,000 siblings, and leave none out', async () => {
    const rows = Array.from(
      { length: 100_000 },
      (_, n) => `<r x="${n}" y="${(n * 7919) % 1000}"/>`,
    );
    const { ask } = await explore(`<a>${rows.join('')}</a>`);
    const drawn = [
      (await ask('treemap', TREEMAP)).slice(1),
      (await ask('tree', TREE)).boxes.slice(1),
      (await ask('plot', PLOT)).points,
    ];
    for (const things of drawn) {
      expect(things.length).toBeLessThanOrEqual(4000);
      expect(things.reduce((total, { count }) => total + count, 0)).toBe(100_000);
    }
    const page = await ask('table', { start: 99_990, count: 40 });
    expect([page.total, page.rows.length]).toEqual([100_000, 10]);
  });

  it('cope with 50,000 levels', async () => {
    const { ask, run } = await explore('<a>'.repeat(50_000) + 'x' + '</a>'.repeat(50_000));
    await run('//a[text()]');
    expect((await ask('treemap', TREEMAP)).at(-1)!.hit).toBe('inside');
    expect((await ask('tree', TREE)).cut).toBe(true);
    expect((await ask('folder', { ...ROWS, reveal: 'hits' })).revealed).toBe(50_000);
    expect((await ask('table', ROWS)).total).toBe(50_000);
    expect((await ask('text', { ...FIRST_PAGE, source: 'database' })).next).toBeDefined();
  });

  it('are empty for a database without documents', async () => {
    const { ask } = await explore();
    expect(await ask('treemap', TREEMAP)).toEqual([]);
    expect((await ask('tree', TREE)).boxes).toEqual([]);
    expect((await ask('plot', PLOT)).points).toEqual([]);
    expect((await ask('table', ROWS)).total).toBe(0);
    expect((await ask('facets', {})).facets).toEqual([]);
  });
});

describe('the table', () => {
  const cellsOf = ({ rows }: any) => rows.map(({ cells }: any) => cells.join('|'));

  it('sorts numbers by value, with empty cells last in both directions', async () => {
    const { ask } = await explore(SHOP);
    const prices = async (descending: boolean) => {
      const { rows } = await ask('table', { ...ROWS, sort: { path: 'price', descending } });
      return rows.map(({ cells }) => cells[3]);
    };
    expect(await prices(false)).toEqual(['9', '12', '100', '']);
    expect(await prices(true)).toEqual(['100', '12', '9', '']);
  });

  it('keeps a cell that looks like a formula as text in its CSV', async () => {
    const { ask } = await explore(SHOP);
    expect((await (await ask('tableCsv', {})).text()).split('\r\n')).toEqual([
      'id,kind,title,price,tag',
      'a,novel,Red fox,12,"old, thin"',
      'b,novel,Blue sea,9,',
      "c,atlas,'=1+1,100,",
      "d,atlas,O'Neil & {Co},,",
      '',
    ]);
  });

  it.each([
    '(1, 2) ! <n v="{ . }"><twice>{ 2 * . }</twice></n>',
    '(1, 2) ! map { "v": ., "twice": 2 * . }',
  ])('shows the result of %s', async (query) => {
    const { ask, run } = await explore(SHOP);
    await run(query);
    expect(cellsOf(await ask('table', ROWS))).toEqual(['1|2', '2|4']);
  });
});

describe('the plot', () => {
  it('counts records without a value, and selects those in a region', async () => {
    const { ask } = await explore(SHOP);
    const request = { ...SCREEN, x: { path: 'price' }, y: { path: '@kind' } };
    const plot = await ask('plot', request);
    expect(plot.missing).toBe(1);
    expect(plot.axes!.y.ticks.map(({ label }) => label)).toEqual(['atlas', 'novel']);
    const region = { x: 0, y: 0, width: 0.5, height: 1 };
    expect((await ask('selectInPlot', { ...request, region })).selected).toBe(2);
  });
});
