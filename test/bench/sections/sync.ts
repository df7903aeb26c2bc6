import { join } from 'node:path';
import type { Page } from 'playwright';
import { projectRoot } from '../../../scripts/lib/project.js';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import { AUTHORIZATION, startCouchDb, type Server } from '../../support/sync/servers.js';
import type { Bench, Section } from '../bench.js';
import { formatNumber } from '../report.js';

declare const PouchDB: any;
declare function note(number: number): string;

const headers = { Authorization: AUTHORIZATION };

/** The first push and the first pull, then the median of rounds that push or pull one change. */
async function timeXylite(page: Page, server: Server, count: number, pulls: boolean) {
  const address = await server.create(`xylite-${count}`);
  return page.evaluate(
    async ({ address, headers, count, pulls }) => {
      const { sync, couchdb } = await importModule('xylite/sync');
      const remote = couchdb(address, { headers });
      const stores = await Promise.all(
        ['a', 'b'].map((name) => xylite.open({ name: name + count })),
      );
      const [db, other] = stores.map((store) => store.db('notes'));
      await db.putAll(
        Array.from({ length: count }, (_, n) => ({ path: `${n}.xml`, input: note(n) })),
      );
      const link = sync(db, remote);
      const round = (of: any, effect: string, expected: number) =>
        tools.timed(async () => {
          const { length } = (await of.now())[effect];
          if (length !== expected) throw new Error(`${length} of ${expected} were ${effect}.`);
        });
      const push = await round(link, 'pushed', count);
      const pull = pulls ? await round(sync(other, remote), 'pulled', count) : undefined;
      await link.now();

      const [pushOne, pullOne]: number[][] = [[], []];
      const { signal } = new AbortController();
      for (let turn = 1; turn <= 9; turn++) {
        await db.put(`${turn}.xml`, note(-turn));
        pushOne.push(await round(link, 'pushed', 1));
        const path = `${turn * 100}.xml`;
        const [{ version, options }] = await remote.read([path], signal);
        const bytes = new TextEncoder().encode(note(-turn));
        await remote.write([{ path, bytes, options, ifVersion: version }], signal);
        pullOne.push(await round(link, 'pulled', 1));
      }
      await Promise.all(stores.map((store) => store.close()));
      return { push, pull, pushOne: tools.median(pushOne), pullOne: tools.median(pullOne) };
    },
    { address, headers, count, pulls },
  );
}

/** With batches as large as Xylite's, which are ten times PouchDB's default. */
async function timePouchDb(page: Page, server: Server, count: number) {
  return page.evaluate(
    async ({ address, headers, count }) => {
      const send = (url: string, init: RequestInit) => fetch(url, { ...init, credentials: 'omit' });
      const remote = new PouchDB(address, { headers, fetch: send, skip_setup: true });
      const [first, second] = [new PouchDB(`a${count}`), new PouchDB(`b${count}`)];
      await first.bulkDocs(
        Array.from({ length: count }, (_, n) => ({ _id: `${n}.xml`, text: note(n) })),
      );
      const replicate = (from: any, to: any) =>
        tools.timed(async () => {
          const { docs_written } = await PouchDB.replicate(from, to, { batch_size: 1000 });
          if (docs_written !== count) throw new Error(`PouchDB wrote ${docs_written} documents.`);
        });
      return { push: await replicate(first, remote), pull: await replicate(remote, second) };
    },
    { address: await server.create(`pouchdb-${count}`), headers, count },
  );
}

async function measureFirstSync({ report }: Bench, page: Page, server: Server): Promise<void> {
  await page.addScriptTag({ path: join(projectRoot, 'node_modules/pouchdb/dist/pouchdb.min.js') });
  // Neither is to meet a server that has only just started.
  await timeXylite(page, server, 999, true);
  await timePouchDb(page, server, 999);
  const own = await timeXylite(page, server, 10_000, true);
  const peer = await timePouchDb(page, server, 10_000);
  const rows: [string, number, number][] = [
    ['push', own.push, peer.push],
    ['pull', own.pull!, peer.pull],
  ];
  report.table(['First sync of 10,000 documents', 'Xylite ms', 'PouchDB ms'], rows);
  for (const [direction, time, peerTime] of rows) {
    const work = `First ${direction} of 10,000 documents`;
    report.target({ work, ratio: 'Xylite ÷ PouchDB', measured: time / peerTime, atMost: 1 });
  }
}

async function measureRound({ report }: Bench, page: Page, server: Server): Promise<void> {
  const small = await timeXylite(page, server, 1000, false);
  const large = await timeXylite(page, server, 100_000, false);
  const rows: [string, number, number][] = [
    ['pushes', small.pushOne, large.pushOne],
    ['pulls', small.pullOne, large.pullOne],
  ];
  report.table(['A round with one change', 'among 1,000, ms', 'among 100,000, ms'], rows);
  report.paragraph(`The first push of 100,000 documents took ${formatNumber(large.push)} ms.`);
  for (const [direction, few, many] of rows) {
    const work = `A round that ${direction} one change`;
    report.target({ work, ratio: '100,000 ÷ 1,000 documents', measured: many / few, atMost: 2 });
  }
}

function defineNote(): void {
  const body = 'Some words that make a note about as long as a note is. '.repeat(3);
  const note = (n: number) =>
    `<note id="n${n}"><title>Note ${n}</title><body>${body}</body></note>`;
  Object.assign(window, { note });
}

async function measureMerge(bench: Bench, page: Page): Promise<void> {
  const data = bench.xmark(0.3);
  const { parse, first, warm } = await page.evaluate(
    async ({ url, budget }) => {
      const { mergeXml } = await importModule('xylite/sync');
      const { parseXml } = await importModule('xylite/engine');
      const base = await (await fetch(url)).text();
      // Each side changes one in a hundred of the items, the people and the auctions.
      const edited = (text: string, turn: number) => {
        let count = 0;
        const mark = (tag: string) => (count++ % 100 === turn ? `${tag}changed ` : tag);
        return text.replace(/<(name|initial|price)>/g, mark);
      };
      const [ours, theirs] = [edited(base, 0), edited(base, 1)];
      let merged: string | undefined;
      const merge = () => tools.timed(() => (merged = mergeXml(base, ours, theirs)));
      const first = await merge();
      if (merged !== edited(ours, 1)) throw new Error('The merge is wrong.');
      const warm = await tools.warmMedian(merge, budget);
      return {
        first,
        warm,
        parse: await tools.warmMedian(() => tools.timed(() => parseXml(base)), budget),
      };
    },
    { url: data.url, budget: bench.settings.budget },
  );
  bench.report.table(
    [`XMark, ${data.label}`, 'ms'],
    [
      ['Parse, warm', parse],
      ['Merge, first', first],
      ['Merge, warm', warm],
    ],
  );
  const work = `A three-way merge, ${data.label}`;
  bench.report.target({ work, ratio: 'merge ÷ parse', measured: warm / parse, atMost: 5 });
}

export const syncSection: Section = {
  name: 'sync',
  title: 'Sync',
  async run(bench) {
    const page = await bench.openTab();
    if (bench.isSelected('merge')) await measureMerge(bench, page);
    if (!testProgram('CouchDB')) return bench.report.paragraph('CouchDB is not installed.');
    const server = await startCouchDb();
    try {
      await page.evaluate(defineNote);
      if (bench.isSelected('first-sync')) await measureFirstSync(bench, page, server);
      if (bench.isSelected('round')) await measureRound(bench, page, server);
    } finally {
      await server.stop();
    }
  },
};
