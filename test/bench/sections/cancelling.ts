import type { Page } from 'playwright';
import type { Section } from '../bench.js';
import { median } from '../measure.js';

/** Milliseconds that a query runs before it is stopped. */
const DELAYS = [100, 140, 180];
const BOUND = 100;

/** None of them ends for minutes. */
const QUERIES = {
  Arithmetic: 'sum((1 to 100000000000) ! (. mod 7))',
  Recursion: `declare function local:f($n) { if ($n < 2) then $n else local:f($n - 1) + local:f($n - 2) };
    local:f(99)`,
  Paths: 'sum(//* ! count(following::*[text()]))',
  Sorting: 'sum((1 to 100000) ! count(sort(db:open("xmark")//name, (), concat(?, .))))',
  Constructing: 'sum(for $n in 1 to 1000000 return count(<a n="{$n}">{//people}</a>//name))',
};

type Way = 'timeout' | 'signal';

/** A call with a signal rejects at once, so the time runs until the worker answers the next. */
function timeStopping(page: Page, text: string, way: Way, delay: number): Promise<number> {
  return page.evaluate(
    async ({ text, way, delay }) => {
      const due = performance.now() + delay;
      const limit = way === 'timeout' ? { timeout: delay } : { signal: AbortSignal.timeout(delay) };
      const code = await db.query(text, limit).then(
        () => 'a result',
        (error) => error.code,
      );
      if (code !== (way === 'timeout' ? 'xylite:timeout' : 'xylite:cancelled')) {
        throw new Error(`${text} ended with ${code}.`);
      }
      await db.query('1');
      return performance.now() - due;
    },
    { text, way, delay },
  );
}

export const cancellingSection: Section = {
  name: 'cancelling',
  title: 'Cancelling',
  async run(bench) {
    const page = await bench.openXmark();
    const ways: Way[] = ['timeout', 'signal'];
    const rows: { name: string; timeout: number; signal: number }[] = [];
    for (const [name, text] of Object.entries(QUERIES)) {
      const row = { name, timeout: 0, signal: 0 };
      for (const way of ways) {
        const times = [];
        for (const delay of DELAYS) times.push(await timeStopping(page, text, way, delay));
        row[way] = median(times);
      }
      rows.push(row);
    }

    bench.report.table(
      [`Until the next call is answered, median of ${DELAYS.length}`, 'timeout, ms', 'signal, ms'],
      rows.map(({ name, timeout, signal }) => [name, timeout, signal]),
    );
    for (const way of ways) {
      bench.report.target({
        work: `Stopping a query with a ${way}, at worst`,
        ratio: `time ÷ ${BOUND} ms`,
        measured: Math.max(...rows.map((row) => row[way])) / BOUND,
        atMost: 1,
      });
    }
  },
};
