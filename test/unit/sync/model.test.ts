/** Five devices edit, lose requests and answers, and die at any call of the server or the store. */
import { expect, test } from 'vitest';
import type { Database } from '../../../src/index.js';
import { sync } from '../../../src/sync.js';
import { Seeded, seeds } from '../../support/seeded.js';
import { contentsOf, NOTHING } from '../../support/sync/devices.js';
import { FakeDav, type Handler } from '../../support/sync/fake-dav.js';
import { useStores } from '../database/stores.js';

const openStore = useStores();
const PATHS = ['a.xml', 'b.xml', 'in/c.xml', 'd.bin'];
const marksIn = (text: string): string[] => text.match(/m\d+m/g) ?? [];

/** Runs a round that dies at its nth step: before that call takes effect, or after. */
async function roundUntil(
  db: Database,
  server: FakeDav,
  steps: number,
  meddle?: () => Promise<void>,
) {
  let left = steps;
  async function step<T>(call: () => Promise<T>): Promise<T> {
    const die = () => Promise.reject(Object.assign(new Error('Killed'), { code: 'xylite:worker' }));
    if (--left < 0) return die();
    await meddle?.();
    const result = await call();
    return --left < 0 ? die() : result;
  }
  const handler: Handler = (_, serve) => step(serve);
  const dying: Database = {
    ...db,
    store: db.store,
    write: (...given) => step(() => db.write(...given)),
  };
  return sync(dying, server.remote({}, handler))
    .now()
    .catch((error) => {
      if (left >= 0) throw error;
    });
}

class Model {
  /** The marks that have been written, and that nobody who saw them has removed. */
  readonly alive = new Set<string>();
  #count = 0;

  constructor(readonly random: Seeded) {}

  /** In a transaction, since a round may be writing at the same time. */
  async edit(device: Database): Promise<void> {
    const { random } = this;
    const mark = `m${this.#count++}m`;
    const [choice, kind, place] = [random.below(1000), random.below(10), random.below(1000)];
    const { before, after } = await device.store.transaction(async (tx) => {
      const db = tx.db(device.name);
      const before = await contentsOf(db);
      const paths = [...PATHS, ...Object.keys(before)];
      const path = paths[choice % paths.length];
      const root = `db:get('notes', '${path}')/r`;
      const item = `(let $all := ${root}/i return $all[${place} mod max((count($all), 1)) + 1])`;
      if (kind === 0) await db.delete(path);
      else if (path.endsWith('.bin')) await db.put(path, mark);
      else if (!(path in before)) await db.put(path, `<r><i>${mark}</i></r>`);
      else if (kind === 1) await db.rename(path, `moved/${mark.slice(1, -1)}.xml`);
      else if (kind === 2) await db.query(`delete node ${item}`);
      else if (kind < 5) await db.query(`${item} ! (replace value of node . with . || ' ${mark}')`);
      else if (kind === 5) await db.query(`${item} ! (replace value of node . with '${mark}')`);
      else await db.query(`insert node <i>${mark}</i> into ${root}`);
      const after = await contentsOf(db);
      const isRenamed = kind === 1 && !(path in after);
      return { before: before[path] ?? '', after: isRenamed ? before[path] : (after[path] ?? '') };
    });
    if (after.includes(mark)) this.alive.add(mark);
    for (const each of marksIn(before)) if (!after.includes(each)) this.alive.delete(each);
  }
}

test.for(seeds(12))('five devices converge and keep every edit, seed %i', async (seed) => {
  const random = new Seeded(seed);
  const server = new FakeDav();
  const model = new Model(random);
  const devices = await Promise.all(
    [1, 2, 3, 4, 5].map(async () => (await openStore()).db('notes')),
  );
  const busy = new Set<Database>();
  async function act(): Promise<void> {
    const device = random.pick(devices);
    if (busy.has(device) || random.chance(0.55)) return model.edit(device);
    busy.add(device);
    const steps = random.pick([0, random.below(20), random.below(60), Infinity, Infinity]);
    // Others edit and sync in the middle of this round, and so does this device's own app.
    let isMeddling = false;
    await roundUntil(device, server, steps, async () => {
      if (isMeddling || busy.size > 2 || !random.chance(0.04)) return;
      isMeddling = true;
      await act();
      isMeddling = false;
    });
    busy.delete(device);
  }
  for (let step = 0; step < 120; step++) await act();

  for (let pass = 0; pass < 3; pass++)
    for (const db of devices) await roundUntil(db, server, Infinity);
  const expected = await contentsOf(devices[0]);
  for (const db of devices) {
    expect(await roundUntil(db, server, Infinity)).toEqual(NOTHING);
    expect(await contentsOf(db)).toEqual(expected);
  }
  expect(Object.keys(server.texts()).sort()).toEqual(Object.keys(expected).sort());
  const found = marksIn(Object.values(expected).join());
  expect([...model.alive].filter((mark) => !found.includes(mark))).toEqual([]);
  expect(model.alive.size).toBeGreaterThan(3);
});

test('a round that dies at any step loses and duplicates nothing', async () => {
  for (let steps = 0, hasEnded = false; !hasEnded; steps++) {
    const server = new FakeDav();
    const [a, b] = [(await openStore()).db('notes'), (await openStore()).db('notes')];
    const append = (db: Database, text: string) =>
      db.query(`insert node <i>${text}</i> into db:get('notes', 'list.xml')/r`);
    for (const path of ['list.xml', 'old.xml', 'gone.xml']) await a.put(path, '<r/>');
    await a.put('clash.xml', '<r>0</r>');
    for (const db of [a, b]) await roundUntil(db, server, Infinity);
    await Promise.all([append(b, 'b1'), b.put('clash.xml', '<r>b</r>'), b.delete('gone.xml')]);
    await roundUntil(b, server, Infinity);
    await Promise.all([
      append(a, 'a1'),
      a.put('clash.xml', '<r>a</r>'),
      a.rename('old.xml', 'new.xml'),
    ]);

    await a.put('draft.xml', '<r>1</r>');

    hasEnded = (await roundUntil(a, server, steps)) !== undefined;
    await roundUntil(b, server, Infinity);
    // Unless it learns that its first draft arrived, the device takes it for another's.
    await Promise.all([append(a, 'a2'), append(b, 'b2'), a.put('draft.xml', '<r>2</r>')]);
    for (const db of [b, a, b]) await roundUntil(db, server, Infinity);

    const { 'list.xml': list, ...others } = await contentsOf(a);
    expect(list.match(/[ab]\d/g)!.sort(), `step ${steps}`).toEqual(['a1', 'a2', 'b1', 'b2']);
    expect(Object.values(others).sort(), `step ${steps}`).toEqual([
      '<r/>',
      '<r>2</r>',
      '<r>a</r>',
      '<r>b</r>',
    ]);
    expect(await contentsOf(b)).toEqual({ 'list.xml': list, ...others });
  }
});
