import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { charts } from '../../../../src/extensions/charts.js';
import { open, type Store, type Views } from '../../../../src/index.js';
import { describeFailure } from '../../../../src/ui/model/failure.js';

const SIZE = { width: 600, height: 300 };
let store: Store;
let views: Views;

beforeAll(async () => {
  store = await open({ storage: 'memory', extensions: [charts] });
  const days = Array.from({ length: 50 }, (_, n) => `<d on="${1975 + n}-03-01" n="${n}" m="1"/>`);
  await store.db('db').put('days.xml', `<days>${days.join('')}</days>`);
  views = store.views();
});
afterAll(() => store.close());

const ask = (name: any, request: object, database = 'db'): Promise<any> =>
  views.request(name, request, { database });

async function after(text: string, name: string, request: object = {}) {
  await ask('run', { text, language: 'xquery' });
  return ask(name, { ...SIZE, start: 0, count: 3, ...request });
}

const labels = (axis: any) => axis.ticks.map(({ label }: any) => label).join(' ');

describe('a table of a result', () => {
  it.each(
    Object.entries({
      '1, "a"': 'value / 1 / a',
      '[1, 2]': 'value / 1 / 2',
      '[1, "a"], [2, "b"]': '1,2 / 1,a / 2,b',
      '[map { "a": 1 }, map { "b": [2] }]': 'a,b / 1, / ,[2]',
      'map { "a": 1, "b": 2 }': 'key,value / a,1 / b,2',
      'map { "a": "x", "b": 2 }': 'a,b / x,2',
      'map { "x": map { "n": 1 }, "y": map { "n": 2 } }': 'key,n / x,1 / y,2',
      'map { "total": 1, "items": [map { "n": 7 }] }': 'n / 7',
      '<r><title>t</title><rows><row n="1"><v>a</v></row><row n="2"/></rows></r>':
        '@n,v / 1,a / 2,',
      '<table><tr><td>a</td><td>1</td></tr><tr><td>b</td></tr></table>': '1,2 / a,1 / b,',
      '<row><a>1</a><b>2</b></row>': 'a,b / 1,2',
      '//d[@n < 2]/@n': 'value / 0 / 1',
      '//d[@n = 0]': '@on,@n,@m / 1975-03-01,0,1',
      '<s>{ 1507963548e0 }</s>, <s>{ 0.5e0 }</s>': 'text / 1507963548 / 0.5',
    }),
  )('%s is %s', async (query, table) => {
    const { fields, rows } = await after(query, 'table', { record: '$result' });
    const lines = [fields.map(({ label }: any) => label), ...rows.map(({ cells }: any) => cells)];
    expect(lines.join(' / ')).toBe(table);
  });

  it('has room for a short value among shorter ones, and a limit', async () => {
    const { fields } = await after('(1 to 99) ! "a", "Saint Vincent"', 'table', {
      record: '$result',
    });
    expect(fields[0].length).toBe(13);
    await expect(after('1 to 9999999999', 'table', { record: '$result' })).rejects.toThrow(
      'million',
    );
  });
});

describe('a chart', () => {
  const values = ({ series }: any) =>
    series.map(({ points }: any) =>
      points.map((point: any) => `${point.label}=${point.value}`).join(),
    );

  it('sums bars by category from zero, or counts the rows', async () => {
    const sales = '["b", 2, 1], ["a", -1, ()], ["b", 3, 1]';
    const chart = await after(sales, 'chart', { y: ['2', '3'] });
    expect([chart.kind, chart.isSummed, values(chart)]).toEqual([
      'bars',
      true,
      ['b=5,a=-1', 'b=2'],
    ]);
    expect(chart.zero).toBeGreaterThan(chart.series[0].points[1].y);
    expect(values(await after('"x", "y", "x"', 'chart'))).toEqual(['x=2,y=1']);
    expect(values(await after('<c id="c1" name="Peru" n="2"/>', 'chart'))).toEqual(['Peru=2']);
    expect((await after('()', 'chart')).axes).toBeUndefined();
  });

  it('keeps the spike of a long line, and says how many bars it leaves out', async () => {
    const spike = '(1 to 50000) ! (if (. = 31337) then 99 else . mod 2)';
    const line = await after(spike, 'chart');
    expect([line.kind, line.series[0].points.length < 700]).toEqual(['line', true]);
    expect(values(line)[0]).toContain('31337=99');
    expect(await ask('chart', { ...SIZE, kind: 'bars' })).toMatchObject({
      groups: 50000,
      shown: 150,
    });
  });

  it.each(
    Object.entries({
      '"2024-01-01", "2024-01-04"': '2024-01-01 2024-01-02 2024-01-03 2024-01-04',
      '"2024-01-15", "2024-05-02Z"': '2024-02 2024-03 2024-04 2024-05',
      '"2024-01-01T22:10:00", "2024-01-02T02:00:00"': '23:00 2024-01-02 01:00 02:00',
      '"1999-12", "1999-12"': '1999-12-01',
    }),
  )('has a time axis for %s', async (dates, ticks) => {
    const { kind, axes } = await after(`(${dates}) ! [., 1]`, 'chart');
    expect([kind, labels(axes.x)]).toEqual(['line', ticks]);
  });

  it("has one in the database's plot too", async () => {
    const { axes } = await after('()', 'plot', { x: { path: '@on' }, y: {} });
    expect(labels(axes.x)).toBe('1980 1990 2000 2010 2020');
  });
});

it('lists resources as sorted folders, with a filter', async () => {
  const paths = ['z.xml', 'b/n10.xml', 'b/n9.xml', 'b/c/Deep.xml', 'a.xml'];
  await store.db('files').putAll(paths.map((path) => ({ path, input: '<a/>' })));
  const list = async (filter: string, closed = '') => {
    const folders = new Map([[closed, false]]);
    const { rows } = await ask('resources', { filter, folders, start: 0, count: 9 }, 'files');
    return rows.map(({ name, depth }: any) => '-'.repeat(depth) + name).join(' ');
  };
  expect(await list('')).toBe('b -c --Deep.xml -n9.xml -n10.xml a.xml z.xml');
  expect(await list('', 'b')).toBe('b a.xml z.xml');
  expect(await list('DEEP')).toBe('b -c --Deep.xml');
});

it("shows the place of a document's error once", async () => {
  const error = await store
    .db('db')
    .put('bad.xml', '<a>\n</b>')
    .catch((thrown) => thrown);
  expect(describeFailure(error).match(/line 2, column/g)).toHaveLength(1);
  expect(describeFailure({ message: 'No.', line: 1, column: 2 })).toBe('No. (line 1, column 2)');
});
