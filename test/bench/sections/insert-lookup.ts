import type { Section } from '../bench.js';

export const insertLookupSection: Section = {
  name: 'insert-lookup',
  title: 'An insert, then an indexed lookup',
  async run(bench) {
    const data = bench.xmark(3);
    const page = await bench.openXmark(data);
    const { both, commit } = await page.evaluate(async (budget) => {
      let count = 0;
      async function insertAndFind(): Promise<void> {
        const id = `newcomer${count++}`;
        await db.query(xylite.xq`
          insert node <person id="{${id}}"><name>New</name></person> into /site/people`);
        const [name] = await db.query(xylite.xq`//person[@id = ${id}]/name/string()`);
        if (name !== 'New') throw new Error(`The lookup did not find ${id}.`);
      }
      return {
        both: await tools.warmMedian(() => tools.timed(insertAndFind), budget),
        commit: await tools.baseline('commit'),
      };
    }, bench.settings.budget);

    bench.report.table(
      [`XMark, ${data.label}`, 'ms'],
      [
        ['Insert a person, stored, and find it by its id', both],
        ['A bare IndexedDB commit', commit],
      ],
    );
    bench.report.target({
      work: `A small insert and an indexed lookup, ${data.label}`,
      ratio: 'Xylite ÷ bare commit',
      measured: both / commit,
      atMost: 10,
    });
  },
};
