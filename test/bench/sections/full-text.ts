import { join } from 'node:path';
import type { SearchOptions } from 'minisearch';
import type { Page } from 'playwright';
import type { Bench, Section } from '../bench.js';
import type * as MiniSearchTools from '../page/minisearch.js';
import { untilQuiet } from '../quiet.js';
import { WorkerInspector } from '../worker-inspector.js';

interface Search {
  name: string;
  query: string;
  /** The nearest that MiniSearch has. It cannot search for a phrase. */
  miniSearch?: [text: string, options: SearchOptions];
}

const counting = (selection: string) => `count(//text()[. contains text ${selection}])`;

const SEARCHES: Search[] = [
  { name: 'Word', query: counting('"gold"'), miniSearch: ['gold', {}] },
  { name: 'Phrase', query: counting('"gold wide"') },
  {
    name: 'Prefix',
    query: counting('"hon.*" using wildcards'),
    miniSearch: ['hon', { prefix: true }],
  },
  { name: 'Fuzzy', query: counting('"honour" using fuzzy'), miniSearch: ['honour', { fuzzy: 1 }] },
  {
    name: 'Ranked top 10',
    query: `count((for $hit score $score in ft:search("xmark", ("gold", "silver"))
      order by $score descending return $hit)[position() <= 10] ! string())`,
    miniSearch: ['gold silver', {}],
  },
];

async function measureXylite(page: Page, budget: number) {
  const inspector = await WorkerInspector.attach(page);
  await page.evaluate(() => store.execute('OPEN xmark'));
  const before = await inspector.memory();
  // The first search builds the index.
  const build = await page.evaluate(
    (query) => tools.timed(() => db.query(query)),
    SEARCHES[0].query,
  );
  const bytes = (await inspector.memory()) - before;
  const searches = [];
  await untilQuiet();
  for (const { query } of SEARCHES) {
    const measured = await page.evaluate(
      async ({ query, budget }) => ({
        answer: await db.serialize(query),
        time: await tools.timeQuery(db, query, budget),
      }),
      { query, budget },
    );
    searches.push(measured);
  }
  const [characters] = await page.evaluate(() => db.query('sum(//text() ! string-length())'));
  return { build, bytes, searches, characters: Number(characters) };
}

async function measureMiniSearch(bench: Bench, page: Page) {
  const url = await bench.bundle(join(import.meta.dirname, '../page/minisearch.ts'));
  return page.evaluate(
    async ({ url, searches, budget }) => {
      const { buildMiniSearch }: typeof MiniSearchTools = await importModule(url);
      const texts = await db.query('//text()[normalize-space()] ! string()');
      const { index, time: build } = buildMiniSearch(texts as string[]);
      const times = [];
      for (const { miniSearch } of searches) {
        const run = () => tools.timed(async () => miniSearch && index.search(...miniSearch));
        times.push(miniSearch && (await tools.warmMedian(run, budget)));
      }
      return { build, times };
    },
    { url, searches: SEARCHES, budget: bench.settings.budget },
  );
}

async function measureBaseX(bench: Bench) {
  const basex = await bench.javaPeer('BaseX');
  if (!basex) return undefined;
  // BaseX has no full-text index for a database in main memory.
  await basex.command('SET MAINMEM false');
  await basex.load(bench.xmark().file);
  const { time: build } = await basex.command('CREATE INDEX FULLTEXT');
  const searches = [];
  await untilQuiet();
  for (const { query } of SEARCHES) {
    const answer = await basex.serialize(query);
    searches.push({ answer, time: await basex.time(query, bench.settings.budget) });
  }
  return { build, searches };
}

export const fullTextSection: Section = {
  name: 'full-text',
  title: 'Full-text search',
  async run(bench) {
    const { report } = bench;
    const { label } = bench.xmark();
    const page = await bench.openXmark();
    const own = await measureXylite(page, bench.settings.budget);
    const mini = await measureMiniSearch(bench, page);
    const basex = await measureBaseX(bench);

    report.table(
      [`XMark, ${label}`, 'Xylite, ms', 'BaseX, ms', 'MiniSearch, ms'],
      [
        ['Build the index', own.build, basex?.build, mini.build],
        ...SEARCHES.map(({ name }, at) => [
          name,
          own.searches[at].time,
          basex?.searches[at].time,
          mini.times[at],
        ]),
      ],
    );
    report.target({
      work: `Full-text index, size, ${label}`,
      ratio: 'bytes ÷ characters of text',
      measured: own.bytes / own.characters,
      atMost: 1,
    });
    report.target({
      work: `Full-text index, building, ${label}`,
      ratio: 'the faster peer ÷ Xylite',
      measured: Math.min(mini.build, basex?.build ?? Infinity) / own.build,
      atLeast: 1,
    });
    if (!basex) return;
    let product = 1;
    SEARCHES.forEach(({ name }, at) => {
      const [ours, theirs] = [own.searches[at], basex.searches[at]];
      product *= theirs.time / ours.time;
      if (ours.answer !== theirs.answer) {
        report.failure(`${name}: Xylite finds ${ours.answer}, and BaseX ${theirs.answer}.`);
      }
    });
    report.target({
      work: `Full-text searches, geometric mean, ${label}`,
      ratio: 'BaseX ÷ Xylite',
      measured: product ** (1 / SEARCHES.length),
      atLeast: 2,
    });
  },
};
