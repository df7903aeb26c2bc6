import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Page } from 'playwright';
import { temporaryFolder } from '../../support/run-folder.js';
import { canonicalXml, xmarkQueries } from '../../support/xmark.js';
import { type Bench, type Section, storeNameOf } from '../bench.js';
import { geometricMean } from '../measure.js';
import { FONTOXPATH_CAP, timeFontoxpath } from '../peers/fontoxpath.js';
import type { JavaPeer, PeerName } from '../peers/java-peer.js';
import { type BenchQuery, OTHER_QUERIES } from '../queries.js';
import { untilQuiet } from '../quiet.js';
import { formatNumber } from '../report.js';
import { smallDocuments } from '../small-documents.js';
import { WorkerInspector } from '../worker-inspector.js';

/** Milliseconds. A peer has none for a query that it cannot run. */
interface Row extends Partial<Record<PeerName | 'fontoxpath', number>> {
  name: string;
  Xylite: number;
  /** With the plan of an earlier call. */
  cached: number;
  /** In a new worker. */
  first: number;
}

const PEER_NAMES: PeerName[] = ['BaseX', 'Saxon'];
const JOINS = ['Q8', 'Q9', 'Q10', 'Q11', 'Q12'];
const ROUND_TRIP = 1;
/** Xylite's first run of a query is stopped after so many milliseconds. */
const CAP = 60_000;

function isSameAnswer(actual: string, expected: string): boolean {
  const read = expected.startsWith('[') ? JSON.parse : canonicalXml;
  return isDeepStrictEqual(read(actual), read(expected));
}

async function measureQuery(bench: Bench, page: Page, peers: JavaPeer[], query: BenchQuery) {
  const { budget, profiles } = bench.settings;
  const { name, text } = query;
  const given = { text, budget, timeout: CAP };
  await untilQuiet();
  const answer = await page.evaluate(({ text, timeout }) => db.serialize(text, { timeout }), given);
  const time = () => page.evaluate(({ text, budget }) => tools.timeQuery(db, text, budget), given);
  const row: Row = {
    name,
    Xylite: await time(),
    cached: await page.evaluate(
      ({ text, budget }) => tools.timeCachedQuery(db, text, budget / 4),
      given,
    ),
    first: await page.evaluate(
      ({ store, database, text }) => tools.timeFirstRun(store, database, text),
      {
        store: storeNameOf(bench.xmark()),
        database: query.data ? 'orders' : 'xmark',
        text,
      },
    ),
  };
  if (profiles) await (await WorkerInspector.attach(page)).profile(profiles, name, time);

  for (const peer of peers) {
    if (peer.name === 'Saxon' && query.isHigherOrder) continue;
    await untilQuiet();
    const measured = await peer.measure(text, budget);
    row[peer.name] = measured.time;
    if (peer.name === 'BaseX' && !isSameAnswer(answer, measured.output)) {
      bench.report.failure(`The answer to ${name} differs from BaseX's.`);
    }
  }
  bench.report.progress(name, row.Xylite, row.cached, row.first, row.BaseX, row.Saxon);
  return row;
}

async function loadSmallDocuments(bench: Bench, page: Page, peers: JavaPeer[]): Promise<void> {
  const documents = smallDocuments(bench.settings.scale * 1000);
  await page.evaluate(async (files) => {
    Object.assign(window, { db: store.db('orders') });
    await db.putAll(files);
  }, documents);
  const folder = temporaryFolder('orders');
  for (const { path, input } of documents) writeFileSync(join(folder, path), input);
  for (const peer of peers) await peer.load(folder);
}

function fasterPeer(row: Row): number | undefined {
  const time = Math.min(...PEER_NAMES.map((peer) => row[peer] ?? Infinity));
  return time === Infinity ? undefined : time;
}

/** Xylite's time over the most that it may take beside the faster peer. */
function shareOfAllowance(row: Row): number | undefined {
  const fastest = fasterPeer(row);
  return fastest && row.Xylite / (1.5 * fastest + ROUND_TRIP);
}

function printTable({ report }: Bench, rows: Row[]): void {
  const ratio = (row: Row, peer: PeerName) => row[peer] && row[peer] / row.Xylite;
  const cells = rows.map((row) => [
    row.name,
    row.Xylite,
    row.cached,
    row.first,
    row.BaseX,
    row.Saxon,
    row.fontoxpath === Infinity ? `over ${FONTOXPATH_CAP.toLocaleString('en-US')}` : row.fontoxpath,
    ...PEER_NAMES.map((peer) => ratio(row, peer)),
  ]);
  const head = [
    'query',
    'Xylite',
    'kept plan',
    'first run',
    ...PEER_NAMES,
    'fontoxpath',
    'BaseX ÷ Xylite',
    'Saxon ÷ Xylite',
  ];
  report.table(head, cells);
  const cached = formatNumber(geometricMean(rows.map((row) => row.cached / row.Xylite)));
  report.paragraph(`With a kept plan a query takes ${cached} of its time, as the geometric mean.`);
}

function addTargets({ report }: Bench, rows: Row[], size: string): void {
  const xmark = rows.filter(({ name }) => /^Q\d/.test(name));
  const withoutJoins = xmark.filter(({ name }) => !JOINS.includes(name));
  const others = rows.filter((row) => !xmark.includes(row));
  const addMean = (
    work: string,
    group: Row[],
    peer: PeerName | 'the faster peer',
    atLeast: number,
  ) => {
    const timeOf = (row: Row) => (peer === 'the faster peer' ? fasterPeer(row) : row[peer]);
    const ratios = group.filter(timeOf).map((row) => timeOf(row)! / row.Xylite);
    if (ratios.length === 0) return;
    report.target({
      work: `${work}, geometric mean of ${ratios.length}`,
      ratio: `${peer} ÷ Xylite`,
      measured: geometricMean(ratios),
      atLeast,
    });
  };
  for (const peer of PEER_NAMES) addMean(`XMark, ${size}`, xmark, peer, 5);
  addMean('XMark without Q8–Q12', withoutJoins, 'the faster peer', 3.5);
  for (const peer of PEER_NAMES) addMean('Other kinds of query', others, peer, 3);
  report.target({
    work: `The first run in a new worker, geometric mean of ${rows.length}`,
    ratio: 'first run ÷ warm run',
    measured: geometricMean(rows.map((row) => row.first / row.Xylite)),
    atMost: 4,
  });

  const ranked = rows
    .map((row) => ({ name: row.name, share: shareOfAllowance(row) ?? 0 }))
    .sort((a, b) => b.share - a.share)
    .filter(({ share }, rank) => share > 1 || (rank === 0 && share > 0));
  for (const { name, share } of ranked) {
    const ratio = `Xylite ÷ (1.5 × the faster peer + ${ROUND_TRIP} ms)`;
    report.target({ work: `Any one query, at worst: ${name}`, ratio, measured: share, atMost: 1 });
  }
}

export const queriesSection: Section = {
  name: 'queries',
  title: 'Queries',
  async run(bench) {
    const data = bench.xmark();
    const all: BenchQuery[] = [...xmarkQueries(), ...OTHER_QUERIES];
    const queries = all.filter(({ name }) => bench.isSelected(name));
    const page = await bench.openXmark(data);
    const peers: JavaPeer[] = [];
    const versions: string[] = [];
    for (const name of PEER_NAMES) {
      const peer = await bench.javaPeer(name);
      if (!peer) continue;
      await peer.load(data.file);
      peers.push(peer);
      versions.push(`${name} ${await peer.version()}`);
    }

    const rows: Row[] = [];
    async function measureAll(group: BenchQuery[]): Promise<void> {
      for (const query of group) {
        await measureQuery(bench, page, peers, query).then(
          (row) => rows.push(row),
          (error) => bench.report.failure(`${query.name}: ${error.message.split('\n')[0]}`),
        );
      }
    }
    const onXmark = queries.filter((query) => !query.data);
    const onSmallDocuments = queries.filter((query) => query.data);
    await measureAll(onXmark);
    if (onSmallDocuments.length > 0) await loadSmallDocuments(bench, page, peers);
    await measureAll(onSmallDocuments);

    if (bench.settings.peers.includes('fontoxpath')) {
      const times = await timeFontoxpath(data.file, onXmark, bench.settings.budget / 2);
      for (const row of rows) row.fontoxpath = times.get(row.name);
    }

    bench.report.paragraph(
      `Milliseconds to compile, evaluate and serialize on XMark at ${data.label}, as the median ` +
        `of warm runs with no kept plan. The first run is one run in a new worker that has read ` +
        `the database. A dash marks what an engine cannot run. ${versions.join(', ')}`,
    );
    printTable(bench, rows);
    addTargets(bench, rows, data.label);
  },
};
