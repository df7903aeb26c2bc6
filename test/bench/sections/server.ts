import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import { temporaryFolder } from '../../support/run-folder.js';
import { bundledCommand } from '../../support/server/command.js';
import { basic, PASSWORD, startServer, type RunningServer } from '../../support/server/process.js';
import { ProtocolClient } from '../../support/server/protocol-client.js';
import { sharedPath } from '../../support/shared.js';
import type { Bench, Section } from '../bench.js';
import { startBaseXServer } from '../peers/basex-server.js';
import { formatNumber } from '../report.js';

const CLIENTS = 16;
/** The milliseconds for each workload in three passes, of which the second only warms up. */
const PASSES = [1000, 3000, 1500];
const REQUESTS = 100_000;

/** Sends the nth query, and gives what came and what should have. */
type Ask = (client: ProtocolClient, n: number) => Promise<[actual: string, expected: string]>;

const FACTBOOK = sharedPath('data/factbook.xml');

/** The countries' ids and names, found without either server. */
function readCountries(): string[][] {
  const tags = readFileSync(FACTBOOK, 'utf8').match(/<country\s[^>]*>/g)!;
  return tags
    .map((tag) =>
      ['id', 'name'].map((name) => new RegExp(`\\s${name}=["'](.*?)["']\\s`).exec(tag)![1]),
    )
    .filter(([, name]) => /^[\w ]+$/.test(name));
}

function workloads(): Record<string, Ask> {
  const countries = readCountries();
  const lookup = (id: string) => `string(//country[@id = ${id}]/@name)`;
  return {
    'A lookup by id, as a command': async (client, n) => {
      const [id, name] = countries[n % countries.length];
      return [await client.command(`XQUERY ${lookup(`'${id}'`)}`), name];
    },
    'The same with a variable: query, bind, execute, close': async (client, n) => {
      const [id, name] = countries[n % countries.length];
      const query = await client.query(`declare variable $id external; ${lookup('$id')}`);
      await client.request(3, query, 'id', id, '');
      const reply = await client.request(5, query);
      await client.request(2, query);
      return [reply, `${name}\0\0`];
    },
    'Arithmetic, never the same text twice': async (client, n) => [
      await client.command(`XQUERY ${n} + 1`),
      String(n + 1),
    ],
  };
}

let asked = 0;

/** Each client sends its next query when it has the last answer. Gives queries a second. */
async function rateOf(clients: ProtocolClient[], ask: Ask, goesOn: (done: number) => boolean) {
  const start = performance.now();
  let done = 0;
  const work = async (client: ProtocolClient) => {
    for (; goesOn(done); done++) {
      const [actual, expected] = await ask(client, asked++);
      if (actual !== expected) throw new Error(`Expected ${expected}, and got ${actual}.`);
    }
  };
  await Promise.all(clients.map(work));
  return (done * 1000) / (performance.now() - start);
}

function during(milliseconds: number): () => boolean {
  const end = performance.now() + milliseconds;
  return () => performance.now() < end;
}

/** The processor time of all its threads so far, in microseconds. Only Linux tells it so finely. */
function processorTime(pid: number): number {
  const file = `/proc/${pid}/stat`;
  const fields = existsSync(file) ? readFileSync(file, 'utf8').split(') ')[1].split(' ') : [];
  return (Number(fields[11]) + Number(fields[12])) * 10_000;
}

/** A server with the factbook and its clients, and for each workload the figures of each pass. */
class Contender {
  readonly clients: ProtocolClient[] = [];
  readonly passes = new Map<string, { rate: number; cost: number | undefined }[]>();

  constructor(readonly pid: number) {}

  async connect(logIn: () => Promise<ProtocolClient>): Promise<this> {
    while (this.clients.length < CLIENTS) this.clients.push(await logIn());
    await this.clients[0].input(8, 'factbook', readFileSync(FACTBOOK, 'latin1'));
    for (const client of this.clients) await client.command('OPEN factbook');
    return this;
  }

  async run(name: string, ask: Ask, milliseconds: number): Promise<void> {
    const [timeBefore, askedBefore] = [processorTime(this.pid), asked];
    const rate = await rateOf(this.clients, ask, during(milliseconds));
    const cost = (processorTime(this.pid) - timeBefore) / (asked - askedBefore) || undefined;
    this.passes.set(name, [...(this.passes.get(name) ?? []), { rate, cost }]);
  }
}

/** REST on kept connections, without the cost that `fetch` would add on this side. */
async function measureRest({ port, pid }: RunningServer) {
  const clients = Array.from({ length: CLIENTS }, () => new ProtocolClient(port));
  const head = `HTTP/1.1\r\nHost: localhost\r\nAuthorization: ${basic(`admin:${PASSWORD}`)}\r\n\r\n`;
  const ask: Ask = async (client, n) => {
    const reply = await client.send(`GET /rest?query=%3Cn%3E${n}%3C/n%3E ${head}`, /^[^]*?<\/n>/);
    return [reply.slice(reply.indexOf('\r\n\r\n') + 4), `<n>${n}</n>`];
  };
  const megabytes = () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;
  await rateOf(clients, ask, (done) => done < REQUESTS / 5);
  const memory = [megabytes()];
  let rate = 0;
  for (let quarter = 0; quarter < 4; quarter++) {
    rate += (await rateOf(clients, ask, (done) => done < REQUESTS / 4)) / 4;
    memory.push(megabytes());
  }
  for (const client of clients) client.close();
  return { rate, memory };
}

/** The servers take turns, so that both meet the machine in the same state. */
async function compare({ report }: Bench, own: Contender, peer: Contender | undefined) {
  const entries = Object.entries(workloads());
  for (const milliseconds of PASSES) {
    for (const [name, ask] of entries) {
      await own.run(name, ask, milliseconds);
      await peer?.run(name, ask, milliseconds);
    }
  }
  const rows = entries.map(([name]) => {
    const [first, , warm] = own.passes.get(name)!;
    const [peersFirst, , peersWarm] = peer?.passes.get(name) ?? [];
    const measured = peersWarm && warm.rate / peersWarm.rate;
    if (measured) report.target({ work: name, ratio: 'Xylite ÷ BaseX', measured, atLeast: 2 });
    const rates = [first.rate, peersFirst?.rate, warm.rate, peersWarm?.rate, measured];
    return [name, ...rates, warm.cost, peersWarm?.cost];
  });
  const rates = ['Xylite, first', 'BaseX, first', 'Xylite, warm', 'BaseX, warm', 'ratio'];
  report.table(
    [`Queries a second, from ${CLIENTS} clients`, ...rates, 'Xylite, µs', 'BaseX, µs'],
    rows,
  );
}

async function reportRest({ report }: Bench, server: RunningServer): Promise<void> {
  const { rate, memory } = await measureRest(server);
  report.paragraph(
    `REST answers ${formatNumber(rate)} queries a second. Resident MB before ` +
      `${formatNumber(REQUESTS)} of them, and after each quarter: ${memory.map(Math.round).join(', ')}.`,
  );
  const measured = memory.at(-1)! / memory[0];
  report.target({ work: "The server's memory", ratio: 'after ÷ before', measured, atMost: 1.1 });
}

export const serverSection: Section = {
  name: 'server',
  title: 'The server',
  async run(bench) {
    const flags = ['--data', temporaryFolder('data'), '--tcp-port', '0'];
    const server = await startServer(await bundledCommand(), flags);
    const program = bench.settings.peers.includes('basex') && testProgram('basexserver');
    let basex: Awaited<ReturnType<typeof startBaseXServer>> | undefined;
    try {
      if (program) basex = await startBaseXServer(program, temporaryFolder('basexserver'));
      const logIn = () => ProtocolClient.logIn(server.tcpPort, 'admin', PASSWORD);
      const own = await new Contender(server.pid).connect(logIn);
      await compare(bench, own, basex && (await new Contender(basex.pid!).connect(basex.logIn)));
      await reportRest(bench, server);
    } finally {
      basex?.stop();
      await server.stop();
    }
  },
};
