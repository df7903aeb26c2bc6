import type { Page } from 'playwright';
import type { Bench, Section } from '../bench.js';

/** Fills a new store without awaiting each put, and then times puts that are awaited. */
async function measurePuts(page: Page, count: number, budget: number) {
  return page.evaluate(
    async ({ count, budget }) => {
      const own = await xylite.open({ name: `puts-${count}` });
      const notes = own.db('notes');
      let written = 0;
      const put = () => {
        const id = written++;
        const xml = `<note id="${id}"><title>Note ${id}</title><body>Some words.</body></note>`;
        return notes.put(`${id % 100}/${id}.xml`, xml);
      };
      const filling = await tools.timed(async () => {
        while (written < count) {
          await Promise.all(Array.from({ length: Math.min(10_000, count - written) }, put));
        }
      });
      const onePut = await tools.warmMedian(() => tools.timed(put), budget);
      const [stored] = await notes.query('count(/note)');
      if (stored !== written) throw new Error(`${written} were put, and ${stored} are there.`);
      await notes.drop();
      await own.close();
      return { perSecond: (count / filling) * 1000, onePut };
    },
    { count, budget },
  );
}

async function measureUpdate(bench: Bench) {
  const page = await bench.openXmark();
  return page.evaluate(async (budget) => {
    let count = 0;
    const time = (query: string) =>
      tools.warmMedian(
        () => tools.timed(() => db.query(query, { variables: { n: count++ } })),
        budget,
      );
    const item = '/site/regions/africa/item[1]';
    // The rows on the shorter side move, so the middle is the worst place.
    const [middle] = await db.query(`
      let $nodes := /descendant::node() return path($nodes[count($nodes) idiv 2]/..)`);
    const result = {
      insertInMiddle: await time(`insert node <bench n="{$n}"/> into ${middle}`),
      insert: await time(`insert node <bench n="{$n}"/> into ${item}`),
      replace: await time(`replace value of node (${item}/bench/@n)[1] with $n`),
      commit: await tools.baseline('commit'),
    };
    await db.query('delete nodes //bench');
    return result;
  }, bench.settings.budget);
}

export const updatesSection: Section = {
  name: 'updates',
  title: 'Updates and small documents',
  async run(bench) {
    const { budget, scale } = bench.settings;
    const { label } = bench.xmark();
    const { insert, insertInMiddle, replace, commit } = await measureUpdate(bench);
    const page = await bench.openTab();
    const manyCount = scale * 10_000;
    const few = await measurePuts(page, 1000, budget);
    const many = await measurePuts(page, manyCount, budget);

    bench.report.table(
      ['Stored before it is acknowledged', 'ms'],
      [
        [`Insert an element near the start of XMark, ${label}`, insert],
        ['Replace a value there', replace],
        ['Insert an element in the middle', insertInMiddle],
        ['Put a small document among 1,000', few.onePut],
        [`Put a small document among ${manyCount.toLocaleString('en')}`, many.onePut],
        ['A bare IndexedDB commit', commit],
      ],
    );
    bench.report.target({
      work: `One small update, ${label}`,
      ratio: 'Xylite ÷ bare commit',
      measured: Math.max(insert, insertInMiddle, replace) / commit,
      atMost: 5,
    });
    bench.report.target({
      work: 'Put a small document',
      ratio: `among ${manyCount.toLocaleString('en')} ÷ among 1,000`,
      measured: many.onePut / few.onePut,
      atMost: 2,
    });
    bench.report.target({
      work: 'Put small documents without awaiting each',
      ratio: 'documents a second',
      measured: many.perSecond,
      atLeast: 5000,
    });
  },
};
