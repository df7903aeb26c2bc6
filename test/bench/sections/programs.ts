import type { Page } from 'playwright';
import type { Bench, Section } from '../bench.js';
import { geometricMean } from '../measure.js';
import type { JavaPeer } from '../peers/java-peer.js';
import { largeModules, type Program, programs } from '../programs.js';
import { untilQuiet } from '../quiet.js';
import { type Cell, formatNumber } from '../report.js';

/** In milliseconds: when a run is stopped. Its time is then `Infinity`. */
const CAP = 8000;
/** Saxon decides no target, and is quadratic in many of the idioms. */
const SHORT_CAP = 1500;
/** What a first run may take beyond twice BaseX's warm time. */
const WARMING_UP = 100;
const MOST_GROWTH = 15;

/** BaseX and Xylite declare these themselves. */
const SAXON_PROLOG = ['map', 'array']
  .map((name) => `declare namespace ${name} = 'http://www.w3.org/2005/xpath-functions/${name}';`)
  .join(' ')
  .concat(`declare namespace err = 'http://www.w3.org/2005/xqt-errors';`);

type Peers = Partial<Record<'BaseX' | 'Saxon', JavaPeer>>;
type Row = { name: string; BaseX?: number; Saxon?: number } & Awaited<
  ReturnType<typeof tools.timeProgram>
>;

async function measure(
  bench: Bench,
  page: Page,
  peers: Peers,
  program: Program,
  budget: number,
  capOfSaxon: number,
) {
  const { name, text } = program;
  await untilQuiet();
  const given = { ...program, budget, timeout: CAP };
  const row: Row = { name, ...(await page.evaluate((each) => tools.timeProgram(each), given)) };
  if (peers.BaseX) {
    await untilQuiet();
    const { time, output } = await peers.BaseX.best(text, budget, CAP);
    row.BaseX = time;
    if (output !== undefined && row.answer !== undefined && output !== row.answer) {
      bench.report.failure(`The answer to ${name} differs from BaseX's.`);
    }
  }
  // Saxon-HE has neither function items nor BaseX's modules.
  row.Saxon = await peers.Saxon?.best(SAXON_PROLOG + text, budget, capOfSaxon).then(
    ({ time }) => time,
    (error) => void bench.report.progress(name, error.message.split('\n')[0]),
  );
  bench.report.progress(name, row.first, row.warm, row.tenfold, row.BaseX, row.Saxon);
  return row;
}

function cell(time: number | undefined, cap = CAP): Cell {
  return time === Infinity ? `over ${formatNumber(cap)}` : time;
}

/** Where BaseX was stopped, it counts with the time until then. */
function timeOfBaseX({ BaseX }: Row): number | undefined {
  return BaseX && Math.min(BaseX, CAP);
}

function shareOfAllowance(row: Row): number | undefined {
  const time = timeOfBaseX(row);
  return time && row.first / (2 * time + WARMING_UP);
}

function growthOf({ tenfold, warm }: Row): number | undefined {
  return tenfold && tenfold / warm;
}

/** A target for each row that misses, or else for the one that comes nearest. */
function addWorst(
  { report }: Bench,
  rows: Row[],
  figureOf: (row: Row) => number | undefined,
  { work, ratio, atMost }: { work: string; ratio: string; atMost: number },
): void {
  const ranked = rows
    .flatMap((row) => (figureOf(row) ? { name: row.name, measured: figureOf(row)! } : []))
    .sort((a, b) => b.measured - a.measured)
    .filter(({ measured }, rank) => measured > atMost || rank === 0);
  for (const { name, measured } of ranked) {
    report.target({ work: `${work}, at worst: ${name}`, ratio, measured, atMost });
  }
}

function reportPrograms(bench: Bench, rows: Row[]): void {
  const { report } = bench;
  report.paragraph(
    'Milliseconds to compile, evaluate and serialize, with no kept plan. The first run is the ' +
      'first query of a new worker; the other times are the best of warm runs. A dash marks ' +
      'what an engine cannot run.',
  );
  report.table(
    ['program', 'first run', 'warm', 'ten times the size', 'growth', 'BaseX', 'Saxon'],
    rows.map((row) => [
      row.name,
      ...[row.first, row.warm, row.tenfold].map((time) => cell(time)),
      Number.isFinite(growthOf(row)) ? growthOf(row) : undefined,
      cell(row.BaseX),
      cell(row.Saxon, SHORT_CAP),
    ]),
  );
  const ratios = rows.flatMap(({ BaseX = Infinity, warm }) =>
    BaseX + warm < Infinity ? BaseX / warm : [],
  );
  if (ratios.length > 0) {
    const mean = formatNumber(geometricMean(ratios));
    report.paragraph(
      `Warm BaseX ÷ Xylite, geometric mean of the ${ratios.length} that both finish: ${mean}.`,
    );
  }
  addWorst(bench, rows, shareOfAllowance, {
    work: "A program's first run",
    ratio: `Xylite ÷ (2 × warm BaseX + ${WARMING_UP} ms)`,
    atMost: 1,
  });
  addWorst(bench, rows, growthOf, {
    work: 'A program at ten times the size',
    ratio: 'time ÷ time at its own size',
    atMost: MOST_GROWTH,
  });
}

function reportModules({ report }: Bench, rows: Row[]): void {
  report.table(
    ['a generated module of 1 MB', 'first run', 'warm', 'kept plan', 'BaseX', 'Saxon'],
    rows.map((row) => [
      row.name,
      ...[row.first, row.warm, row.cached, row.BaseX, row.Saxon].map((time) => cell(time)),
    ]),
  );
  for (const row of rows.filter(({ BaseX }) => BaseX)) {
    report.target({
      work: `Compiling and running a very large module: ${row.name}`,
      ratio: 'Xylite ÷ BaseX, both warm',
      measured: row.warm / timeOfBaseX(row)!,
      atMost: 1,
    });
  }
}

export const programsSection: Section = {
  name: 'programs',
  title: 'Programs and idioms',
  async run(bench) {
    const page = await bench.openTab();
    const peers = { BaseX: await bench.javaPeer('BaseX'), Saxon: await bench.javaPeer('Saxon') };
    async function measureAll(all: Program[], budget: number, capOfSaxon: number): Promise<Row[]> {
      const rows: Row[] = [];
      for (const program of all.filter(({ name }) => bench.isSelected(name))) {
        await measure(bench, page, peers, program, budget, capOfSaxon).then(
          (row) => rows.push(row),
          (error) => bench.report.failure(`${program.name}: ${error.message.split('\n')[0]}`),
        );
      }
      return rows;
    }
    const { budget } = bench.settings;
    reportPrograms(bench, await measureAll(programs(), budget / 2, SHORT_CAP));
    reportModules(bench, await measureAll(largeModules(), budget * 6, CAP));
  },
};
