/** Kills a browser again and again while it writes. The kill test and the soak both run this. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { JSHandle } from 'playwright';
import { expect } from 'vitest';
import type { Store } from '../../../src/index.js';
import { KeptProfile, REUSE_LOGS } from '../../support/kept-profile.js';
import { startLibrarySite } from '../../support/library-site.js';
import { Seeded } from '../../support/seeded.js';

/** The numbers of the last update and the last large put. */
export interface Counts {
  updates: number;
  puts: number;
}

const CREATE = `
  db:create('counter', <n>0</n>, 'n.xml'),
  db:create('entries'),
  db:create('large', <large n="0"/>, 'large.xml'),
  db:create('files')`;

/** One update changes three databases. Some replace a large document, which folds its log. */
const UPDATE = `
  let $counter := db:open('counter')/n
  let $next := xs:integer($counter) + 1
  return (
    replace value of node $counter with $next,
    db:add('entries', <entry>{ $next }</entry>, $next || '.xml'),
    if ($next mod 5 = 0)
    then db:put('large', <large n="{ $next }">{ (1 to 20000) ! <row/> }</large>, 'large.xml')
    else replace value of node db:open('large')/large/@n with $next,
    update:output($next)
  )`;

/** Several, so that commits of one update and of many are both under way. */
const UPDATERS = 3;

const AFTER_UPDATES = `
  let $n := xs:integer(db:open('counter'))
  let $large := db:open('large')/large
  return map {
    'count': $n,
    'hasEveryEntry': deep-equal(db:open('entries') ! xs:integer(.), 1 to $n),
    'large': xs:integer($large/@n),
    'rows': count($large/row)
  }`;

/**
 * Put number n stores a document and a binary, each of several chunks and filled with n, in the
 * place of those of put n - `slots`. So the profile does not grow from round to round.
 */
const PUT = { slots: 2, rows: 2000, rowLength: 1000, words: 500_000 };

const AFTER_PUTS = `
  for $put in db:open('files')/put
  let $n := xs:integer($put/@n)
  let $text := substring(string-join((1 to $length) ! ($n || ' ')), 1, $length)
  order by $n
  return map { 'n': $n, 'rows': count($put/row[. = $text]) }`;

/** Writes until the browser dies, and logs each acknowledgement. It rejects if a write fails. */
function keepWriting(store: JSHandle<Store>, firstPut: number | undefined): Promise<unknown> {
  return store.evaluate(
    (store, { update, updaters, put, firstPut }) => {
      const keepUpdating = async () => {
        for (;;) console.log('updates', (await store.query(update))[0]);
      };
      const keepPutting = async (n: number) => {
        for (; ; n++) {
          const row = `<row>${''.padEnd(put.rowLength, `${n} `)}</row>`;
          await store.db('files').putAll([
            { path: `${n % put.slots}.xml`, input: `<put n="${n}">${row.repeat(put.rows)}</put>` },
            {
              path: `${n % put.slots}.bin`,
              input: new Uint32Array(put.words).fill(n),
              options: { format: 'binary' },
            },
          ]);
          console.log('puts', n);
        }
      };
      const writers = Array.from({ length: updaters }, keepUpdating);
      return Promise.all(firstPut ? [...writers, keepPutting(firstPut)] : writers);
    },
    { update: UPDATE, updaters: UPDATERS, put: PUT, firstPut },
  );
}

function readState(store: JSHandle<Store>) {
  return store.evaluate(
    async (store, { afterUpdates, afterPuts, put }) => {
      if (store.dataLoss) throw new Error(`The browser lost the data: ${store.dataLoss.message}`);
      const [updates] = await store.query<any>(afterUpdates);
      const puts = await store.query<any>(afterPuts, { variables: { length: put.rowLength } });
      for (const each of puts) {
        const binary = (await store.db('files').get(`${each.n % put.slots}.bin`)) as Blob;
        const words = new Uint32Array(await binary.arrayBuffer());
        each.words = words.every((word) => word === each.n) && words.length;
      }
      return { updates, puts, files: (await store.db('files').list()).length };
    },
    { afterUpdates: AFTER_UPDATES, afterPuts: AFTER_PUTS, put: PUT },
  );
}

/** Checks that the store is exactly as some number of whole writes leave it, and gives them. */
async function countWholeWrites(store: JSHandle<Store>): Promise<Counts> {
  const state = await readState(store);
  const updates = state.updates.count;
  const puts = state.puts.at(-1)?.n ?? 0;
  const kept = Math.min(puts, PUT.slots);
  expect(state).toEqual({
    updates: { count: updates, hasEveryEntry: true, large: updates, rows: updates < 5 ? 0 : 20000 },
    puts: Array.from({ length: kept }, (_, index) => ({
      n: puts - kept + 1 + index,
      rows: PUT.rows,
      words: PUT.words,
    })),
    files: 2 * kept,
  });
  return { updates, puts };
}

async function startStore(profile: KeptProfile, random: Seeded) {
  // Mostly as the builds in which a torn log is a danger.
  const page = await profile.start(random.chance(0.75) ? [REUSE_LOGS] : []);
  return { page, store: await page.evaluateHandle(() => xylite.open()) };
}

/** Gives what had been acknowledged when the browser died. */
async function writeAndKill(
  profile: KeptProfile,
  { page, store }: Awaited<ReturnType<typeof startStore>>,
  stored: Counts,
  random: Seeded,
): Promise<Counts> {
  const acknowledged = { ...stored };
  // Puts take most of the time, so without rounds that have none, few kills would hit an update.
  const hasPuts = random.chance(0.6);
  const paced = hasPuts ? 'puts' : 'updates';
  const goal = stored[paced] + (hasPuts ? 1 + random.below(2) : 5 + random.below(30));
  const start = performance.now();
  const isGoalReached = new Promise<void>((resolve) =>
    page.on('console', (message) => {
      const [kind, number] = message.text().split(' ');
      if (kind !== 'updates' && kind !== 'puts') return;
      acknowledged[kind] = Math.max(acknowledged[kind], Number(number));
      if (acknowledged[paced] >= goal) resolve();
    }),
  );
  const writing = keepWriting(store, hasPuts ? stored.puts + 1 : undefined);
  await Promise.race([writing, isGoalReached]);

  // Some kills come right after an acknowledgement. The others come anywhere in the next commit,
  // however slow the machine is.
  const writeTime = (performance.now() - start) / (goal - stored[paced]);
  const commitTime = hasPuts ? writeTime : UPDATERS * writeTime;
  if (random.chance(0.8))
    await Promise.race([writing, sleep((commitTime * random.below(100)) / 100)]);
  await profile.kill();
  return acknowledged;
}

/** One start serves both to check the last round and to write the next. */
export async function runKillRounds(
  { count, seed }: { count: number; seed: number },
  onRound?: (round: number, acknowledged: Counts, stored: Counts) => void,
): Promise<void> {
  const random = new Seeded(seed);
  const site = await startLibrarySite();
  const profile = new KeptProfile(site.origin);
  try {
    let tab = await startStore(profile, random);
    await tab.store.evaluate((store, text) => store.query(text), CREATE);
    let stored: Counts = { updates: 0, puts: 0 };
    for (let round = 1; round <= count; round++) {
      const acknowledged = await writeAndKill(profile, tab, stored, random);
      tab = await startStore(profile, random);
      stored = await countWholeWrites(tab.store);
      expect(stored.updates, `updates, round ${round}`).toBeGreaterThanOrEqual(
        acknowledged.updates,
      );
      expect(stored.puts, `puts, round ${round}`).toBeGreaterThanOrEqual(acknowledged.puts);
      onRound?.(round, acknowledged, stored);
    }
  } finally {
    await profile.remove();
    await site.close();
  }
}
