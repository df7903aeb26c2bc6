import type { Page } from 'playwright';
import type { Bench, DataFile, Section } from '../bench.js';
import { median } from '../measure.js';
import { WorkerInspector } from '../worker-inspector.js';

const RUNS = 3;
const COUNT_ITEMS = 'count(//item)';

/** The median of runs that each have a new tab, as the first load of a visit has. */
async function coldMedian(bench: Bench, run: (page: Page, index: number) => Promise<number>) {
  const times: number[] = [];
  for (let index = 0; index < RUNS; index++) {
    const page = await bench.openTab();
    times.push(await run(page, index));
    await page.close();
  }
  return median(times);
}

async function measureLoading(bench: Bench, { url, label }: DataFile): Promise<void> {
  const { report, settings } = bench;
  const saxes = await coldMedian(bench, (page) =>
    page.evaluate(async (url) => tools.baseline('saxes', await tools.download(url)), url),
  );
  const domParser = await coldMedian(bench, (page) =>
    page.evaluate(async (url) => {
      const text = await (await fetch(url)).text();
      return tools.timed(() => new DOMParser().parseFromString(text, 'application/xml'));
    }, url),
  );
  const load = await coldMedian(bench, async (page, index) => {
    await page.evaluate(async (name) => {
      Object.assign(window, { store: await xylite.open({ name }) });
    }, `load-${index}`);
    const put = () =>
      page.evaluate(async (url) => {
        const file = await tools.download(url);
        return tools.timed(() => store.db('xmark').put('auction.xml', file));
      }, url);
    const time = await put();
    if (settings.profiles && index === RUNS - 1) {
      await (await WorkerInspector.attach(page)).profile(settings.profiles, 'load', put);
    }
    return time;
  });
  const rawRead = await coldMedian(bench, (page) =>
    page.evaluate(() => tools.baseline('rawRead', 'load-0')),
  );
  const reopen = await coldMedian(bench, (page) =>
    page.evaluate(
      (query) =>
        tools.timed(async () => (await xylite.open({ name: 'load-0' })).db('xmark').query(query)),
      COUNT_ITEMS,
    ),
  );
  const start = await coldMedian(bench, (page) =>
    page.evaluate(() => tools.timed(() => xylite.open({ storage: 'memory' }))),
  );
  const coreStart = await coldMedian(bench, (page) =>
    page.evaluate(async () => {
      const core = await importModule('xylite/core');
      return tools.timed(() => core.open({ storage: 'memory' }));
    }),
  );

  report.table(
    [`XMark, ${label}, median of ${RUNS} new tabs`, 'ms'],
    [
      ['Xylite: load and store', load],
      ['saxes alone, in a worker', saxes],
      ['DOMParser, parsing alone', domParser],
      ['Xylite: start the worker, reopen, first answer', reopen],
      ['Xylite: start the worker alone', start],
      ['The same with `xylite/core`', coreStart],
      ['IndexedDB: read the same records', rawRead],
    ],
  );
  const work = 'Load and store';
  report.target({ work, ratio: 'Xylite ÷ saxes alone', measured: load / saxes, atMost: 1.8 });
  report.target({ work, ratio: 'Xylite ÷ DOMParser', measured: load / domParser, atMost: 0.5 });
  report.target({
    work: 'Reopen and first answer',
    ratio: 'Xylite ÷ raw read',
    measured: reopen / rawRead,
    atMost: 1.4,
  });
}

async function measureMemory(bench: Bench, page: Page, data: DataFile): Promise<void> {
  await page.evaluate(async () => {
    const store = await xylite.open({ name: 'memory' });
    Object.assign(window, { store, db: store.db('xmark') });
    await store.query('count(<warm/>)');
  });
  const inspector = await WorkerInspector.attach(page);
  const empty = await inspector.memory();
  await page.evaluate((url) => db.put('auction.xml', new URL(url, location.href)), data.url);
  const loaded = (await inspector.memory()) - empty;
  await page.evaluate(() => store.execute('OPEN xmark; CREATE INDEX text; CREATE INDEX attribute'));
  const indexed = (await inspector.memory()) - empty;

  const rows: [work: string, bytes: number, atMost: number][] = [
    ['Memory: table and text', loaded, 1.7],
    ['Memory: with text and attribute indexes', indexed, 2.5],
  ];
  bench.report.table(
    ["Growth of the worker's heap and buffers", 'MB'],
    rows.map(([work, bytes]) => [work, bytes / 1e6]),
  );
  for (const [work, bytes, atMost] of rows) {
    bench.report.target({ work, ratio: 'memory ÷ file', measured: bytes / data.bytes, atMost });
  }
}

async function measureCounting({ report, settings }: Bench, page: Page): Promise<void> {
  const { count, roundTrip, loneTrip, scan } = await page.evaluate(
    async ({ query, budget }) => {
      const [rows] = await db.query<number>('count(//node()) + count(//@*)');
      return {
        count: await tools.timeQuery(db, query, budget),
        roundTrip: await tools.timeQuery(db, '1', budget),
        loneTrip: await tools.timeLoneQuery(db, '1', budget),
        scan: await tools.baseline('scan', rows),
      };
    },
    { query: COUNT_ITEMS, budget: settings.budget },
  );
  report.table(
    ['Warm', 'ms'],
    [
      [`\`${COUNT_ITEMS}\``, count],
      ['The query `1`: a round trip', roundTrip],
      ['The same after a pause, when it reads the stored revision', loneTrip],
      ['One scan of a column', scan],
    ],
  );
  report.target({
    work: `\`${COUNT_ITEMS}\``,
    ratio: 'Xylite ÷ (3 scans + a round trip)',
    measured: count / (3 * scan + roundTrip),
    atMost: 1,
  });
}

export const loadingSection: Section = {
  name: 'loading',
  title: 'Loading, reopening and memory',
  async run(bench) {
    const data = bench.xmark();
    await measureLoading(bench, data);
    const page = await bench.openTab();
    await measureMemory(bench, page, data);
    await measureCounting(bench, page);
  },
};
