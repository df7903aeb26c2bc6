import { xmarkQueries } from '../../support/xmark.js';
import type { Bench, DataFile, Section } from '../bench.js';
import { WorkerInspector } from '../worker-inspector.js';

const LOAD = 'Load and store';
const MEMORY = 'Memory (MB)';
/** Their inequality joins sort, so they may grow a little faster than the data. */
const SORTING_JOINS = ['Q11', 'Q12'];

async function measureAtSize(bench: Bench, data: DataFile): Promise<Map<string, number>> {
  const page = await bench.openTab();
  await page.evaluate(async (name) => {
    Object.assign(window, { db: (await xylite.open({ name })).db('xmark') });
  }, `scaling-${data.bytes}`);
  const inspector = await WorkerInspector.attach(page);
  const empty = await inspector.memory();
  const load = await page.evaluate(
    (url) => tools.timed(() => db.put('auction.xml', new URL(url, location.href))),
    data.url,
  );
  const figures = new Map([
    [LOAD, load],
    [MEMORY, ((await inspector.memory()) - empty) / 1e6],
  ]);

  for (const { name, text } of xmarkQueries().filter((query) => bench.isSelected(query.name))) {
    const time = await page.evaluate(
      async ({ text, budget }) => {
        await db.serialize(text, { timeout: 60_000 });
        return tools.timeQuery(db, text, budget);
      },
      { text, budget: bench.settings.budget / 2 },
    );
    figures.set(name, time);
    bench.report.progress(data.label, name, time);
  }
  await page.close();
  return figures;
}

export const scalingSection: Section = {
  name: 'scaling',
  title: 'Ten times the data',
  async run(bench) {
    const sizes = [bench.xmark(), bench.xmark(10)];
    const small = await measureAtSize(bench, sizes[0]);
    const large = await measureAtSize(bench, sizes[1]);
    const growth = (name: string) => large.get(name)! / small.get(name)!;
    const names = [...small.keys()];
    bench.report.table(
      ['ms', sizes[0].label, sizes[1].label, 'growth'],
      names.map((name) => [name, small.get(name), large.get(name), growth(name)]),
    );

    const [worst] = names
      .filter((name) => name.startsWith('Q') && !SORTING_JOINS.includes(name))
      .sort((a, b) => growth(b) - growth(a));
    const targets: [work: string, name: string, atMost: number][] = [
      ['load time', LOAD, 12],
      ['memory', MEMORY, 12],
      [`the query that grows most, ${worst}`, worst, 12],
      ...SORTING_JOINS.map((name): [string, string, number] => [name, name, 15]),
    ];
    const ratio = `${sizes[1].label} ÷ ${sizes[0].label}`;
    for (const [work, name, atMost] of targets.filter(([, name]) => small.has(name))) {
      bench.report.target({ work: `Scaling: ${work}`, ratio, measured: growth(name), atMost });
    }
  },
};
