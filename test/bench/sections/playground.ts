import { Playground } from '../../support/playground.js';
import type { Section } from '../bench.js';

const VIEWS = ['Tree', 'Folder', 'Table', 'Plot', 'Explorer', 'Text', 'Treemap'];
const LONG_TASK = 50;

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** In microseconds: on the clock, and of the thread's own work. */
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

/** The longest task of a page's thread, in milliseconds on the clock and of CPU. */
function longestTask(events: TraceEvent[]): [number, number] {
  const threadOf = ({ pid, tid }: TraceEvent) => `${pid} ${tid}`;
  const pages = new Set(events.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf));
  const tasks = events.filter(
    (event) => event.name.endsWith('RunTask') && pages.has(threadOf(event)),
  );
  if (tasks.length === 0) throw new Error('The trace has no tasks of the page.');
  const longest = (measure: 'dur' | 'tdur') =>
    tasks.reduce((most, task) => Math.max(most, task[measure] ?? 0), 0) / 1000;
  return [longest('dur'), longest('tdur')];
}

export const playgroundSection: Section = {
  name: 'playground',
  title: "The playground's longest tasks",
  async run(bench) {
    const data = bench.xmark();
    const items = bench.settings.scale * 100_000;
    const chromium = await bench.chromium({ playground: true });
    const app = new Playground(await chromium.openTab('/playground/'));
    const { page } = app;
    const browser = chromium.context.browser()!;
    page.setDefaultTimeout(120_000);
    await page.setViewportSize({ width: 1440, height: 900 });
    await app.sees('items in');

    const rows: [string, number, number][] = [];
    async function measure(work: string, action: () => Promise<unknown>): Promise<void> {
      await browser.startTracing(page, { categories: ['toplevel'] });
      await action();
      // The worker answers in order, so the views have their data once this result is there.
      await page
        .locator('xylite-layout')
        .evaluate(({ workbench }: any) => workbench.store.databases());
      await page.waitForTimeout(300);
      const { traceEvents } = JSON.parse(String(await browser.stopTracing()));
      rows.push([work, ...longestTask(traceEvents)]);
      bench.report.progress(...rows.at(-1)!);
    }
    const run = async (query: string, outcome: string | RegExp): Promise<void> => {
      await app.run(query);
      await app.sees(outcome, app.output);
    };
    const scroll = async (selector: string): Promise<void> => {
      await page.locator(selector).last().hover();
      for (let step = 0; step < 10; step++) await page.mouse.wheel(0, 900);
    };

    await measure(`Load XMark, ${data.label}`, () => app.load(data.file));
    await measure('Show the whole document', () => run('/', /^1 item in/));
    await measure('Highlight every element', () => run('//*', /\d items in/));
    for (const view of VIEWS) await measure(`Open the view ${view}`, () => app.show(view));
    await measure('Select in the treemap', () => page.locator('canvas').click());
    await measure('Scroll the table', () => scroll('[role=grid]'));
    const count = `${items.toLocaleString('en')} items`;
    await measure(`Show ${count}`, () => run(`(1 to ${items}) ! <n v="{ . }"/>`, count));
    await measure('Scroll them', () => scroll('xylite-result'));
    await measure('Go to their last page', () => app.button('Last page').click());
    await measure('Download them', () =>
      app.download(() => app.button('Download the result').click()),
    );

    bench.report.table(['work', "longest task on the page's thread, ms", 'its CPU time, ms'], rows);
    bench.report.target({
      work: `The playground, with ${data.label} and with ${count}`,
      ratio: `longest task ÷ ${LONG_TASK} ms`,
      measured: Math.max(...rows.map(([, longest]) => longest)) / LONG_TASK,
      atMost: 1,
    });
  },
};
