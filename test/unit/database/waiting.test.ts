import { describe, expect, it, vi } from 'vitest';
import type { Store } from '../../../src/index.js';
import { outcomeOf, useStores } from './stores.js';

const openStore = useStores();

/** A store in Node shares the test's globals, so a module can pass its calls on to the test. */
async function register(store: Store, answer: (...args: any[]) => unknown): Promise<void> {
  const name = `answer${Math.random()}`;
  globalThis[name] = answer;
  const source = `const answer = globalThis['${name}'];
    export async function ask(...args) { return answer(...args); }
    export const plain = (...args) => answer(...args);
    export const lookUp = async (...args) => answer(...args);
    lookUp.repeatable = true;`;
  await store.registerModule('urn:app', `data:text/javascript,${encodeURIComponent(source)}`);
}

/** An answer that does not come before `open` is called. */
function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  const answer = vi.fn(async (value: unknown) => opened.then(() => value));
  const asked = (times = 1) => expect.poll(() => answer.mock.calls.length).toBe(times);
  return { answer, open, asked };
}

const APP = `declare namespace app = 'urn:app';`;

describe('an asynchronous JavaScript function', () => {
  it.each(['ask', 'plain'])('is called once for each call of %s in a query', async (name) => {
    const store = await openStore();
    const next = vi.fn(async (n) => n + 1);
    await register(store, next);
    const text = `${APP} app:${name}(app:${name}(1)), (7, 7) ! app:${name}(.)`;
    expect(await store.query(text)).toEqual([3, 8, 8]);
    expect(next.mock.calls).toEqual([[1], [2], [7], [7]]);
  });

  it('does not make a synchronous one be called again', async () => {
    const store = await openStore();
    let count = 0;
    await register(store, (value) => value ?? ++count);
    expect(await store.query(`${APP} app:ask(app:plain()), app:plain()`)).toEqual([1, 2]);
  });

  it('serves updates, iterators, scripts, transactions, jobs and live queries', async () => {
    const store = await openStore('CREATE DB db <n>1</n>');
    await register(store, async (n) => 2 * n);
    const double = `${APP} for $n in db:open('db')/n return replace value of node $n with app:ask(number($n))`;
    const seen: unknown[] = [];
    store.live(`${APP} app:ask(number(/n))`, ([value]) => seen.push(value));
    await store.query(double);
    await store.execute(`XQUERY ${double}`);
    await store.transaction((tx) => tx.query(double));
    await store.query('jobs:wait(jobs:eval($double))', { variables: { double } });
    const items: unknown[] = [];
    for await (const item of store.iterate(`${APP} (1 to 12) ! app:ask(.)`)) items.push(item);
    expect(items).toEqual(Array.from({ length: 12 }, (_, index) => 2 * index + 2));
    await expect.poll(() => seen.at(-1)).toBe(32);
  });

  it('raises its rejection where it was called', async () => {
    const store = await openStore();
    await register(store, () => Promise.reject(new Error('Offline')));
    const text = `${APP} try { app:ask() } catch xylite:javascript { $err:description }`;
    expect(await store.query(text)).toEqual(['Q{urn:app}ask failed: Offline']);
  });

  it('lets other calls go on, and its update then builds on theirs', async () => {
    const store = await openStore('CREATE DB db <n>1</n>');
    const { answer, open, asked } = gate();
    await register(store, answer);
    const adding = store.query(`${APP} replace value of node /n with /n + app:ask(10)`);
    await asked();
    await store.query('replace value of node /n with 5');
    open();
    await adding;
    expect([await store.serialize('/n'), answer.mock.calls.length]).toEqual(['<n>15</n>', 1]);
  });

  it.each([
    ['ask', 'xylite:replay', [['1']]],
    ['plain', 'xylite:replay', [['1']]],
    ['look-up', ['5'], [['1'], ['5']]],
  ])('%s gives %s if its argument has changed meanwhile', async (name, outcome, calls) => {
    const store = await openStore('CREATE DB db <n>1</n>');
    const { answer, open, asked } = gate();
    await register(store, answer);
    const asking = outcomeOf(store.query(`${APP} app:${name}(string(/n))`));
    await asked();
    await store.query('replace value of node /n with 5');
    open();
    expect([await asking, answer.mock.calls]).toEqual([outcome, calls]);
  });

  it('makes a live query start afresh if its argument has changed meanwhile', async () => {
    const store = await openStore('CREATE DB db <n>1</n>');
    const { answer, open, asked } = gate();
    await register(store, answer);
    const seen: unknown[] = [];
    const onError = ({ code }) => seen.push(code);
    store.live(`${APP} app:ask(string(/n))`, ([value]) => seen.push(value), { onError });
    await asked();
    await store.query('replace value of node /n with 5');
    open();
    await expect.poll(() => seen).toEqual(['5']);
  });

  it('leaves a script in its own database, whatever another opens meanwhile', async () => {
    const store = await openStore('CREATE DB b <b/>\nCREATE DB a <a/>');
    const { answer, open, asked } = gate();
    await register(store, answer);
    const script = store.execute(`XQUERY ${APP} app:ask(name(/*))\nDELETE /`);
    await asked();
    await store.execute('OPEN b');
    open();
    expect(await script).toBe('a');
    expect(await store.query(`count(db:open('a')), count(db:open('b'))`)).toEqual([0, 1]);
  });

  it('can be given up by a timeout or a signal', async () => {
    const store = await openStore('CREATE DB db <n>1</n>');
    const { answer, open, asked } = gate();
    await register(store, answer);
    const text = `${APP} replace value of node /n with app:ask(2)`;
    const stopper = new AbortController();
    const cancelled = outcomeOf(store.query(text, { signal: stopper.signal }));
    await asked();
    stopper.abort();
    const timedOut = await outcomeOf(store.query(text, { timeout: 20 }));
    open();
    expect([await cancelled, timedOut]).toEqual(['xylite:cancelled', 'xylite:timeout']);
    expect(await store.serialize('/n')).toBe('<n>1</n>');
  });

  it('waits beside the others in xquery:fork-join, each with its own random numbers', async () => {
    const store = await openStore();
    const { answer, open, asked } = gate();
    await register(store, answer);
    const forked = store.query<string>(`${APP} declare variable $shared := app:ask('shared');
      xquery:fork-join((1 to 3) ! function() {
        string-join((app:ask(random:uuid()), app:ask(random:uuid()), $shared), ' ')
      })`);
    await asked(3);
    open();
    const given = (await forked).flatMap((text) => text.split(' '));
    expect(answer.mock.calls.flat().sort()).toEqual([...new Set(given)].sort());
    expect(answer).toHaveBeenCalledTimes(7);
  });
});

describe('while a large put is being parsed', () => {
  const LARGE = `<rows>${'<row>text</row>'.repeat(600_000)}</rows>`;

  async function orderOf(calls: (store: Store) => Record<string, Promise<unknown>>) {
    const store = await openStore('CREATE DB small <n>1</n>\nCLOSE');
    const put = store.db('large').put('a.xml', LARGE);
    const all = { put: put.then(({ path }) => path), ...calls(store) };
    const order: string[] = [];
    await Promise.all(
      Object.entries(all).map(async ([name, call]) => {
        const result = await call;
        order.push(`${name} ${result}`);
      }),
    );
    return order;
  }

  it('a read of another database goes ahead, and one of its own waits', async () => {
    const order = await orderOf((store) => ({
      other: store.db('small').query('number(/n)'),
      listed: store.db('small').list(),
      own: store.query(`count(db:open('lar' || 'ge')//row)`),
    }));
    expect(order).toEqual(['other 1', 'listed small.xml', 'put a.xml', 'own 600000']);
  });

  it('a write keeps its place, and so do the reads behind it', async () => {
    const order = await orderOf((store) => ({
      write: store.db('small').query('replace value of node /n with 2'),
      read: store.db('small').query('number(/n)'),
    }));
    expect(order).toEqual(['put a.xml', 'write ', 'read 2']);
  });

  it('a read waits for a later put into its database, and a list for any', async () => {
    const order = await orderOf((store) => ({
      second: store
        .db('small')
        .put('b.xml', '<n/>')
        .then(({ path }) => path),
      read: store.db('small').query('count(/n)'),
      names: store.query('db:list()'),
    }));
    expect(order).toEqual(['put a.xml', 'second b.xml', 'read 2', 'names large,small']);
  });
});

describe('a slow live query', () => {
  const SLOW = 'prof:sleep(if (/n > 0) then 400 else 0), number(/n)';

  it('runs after the writes have been acknowledged, and then shows the last', async () => {
    const store = await openStore('CREATE DB db <n>0</n>');
    const order: string[] = [];
    store.live(SLOW, ([value]) => order.push(`live ${value}`));
    await expect.poll(() => order).toEqual(['live 0']);
    await store.query('replace value of node /n with 1');
    order.push('written');
    await store.query('replace value of node /n with 2');
    order.push('written');
    await expect.poll(() => order).toEqual(['live 0', 'written', 'written', 'live 2']);
  });

  it('is not put off for ever by calls that keep coming', async () => {
    const store = await openStore('CREATE DB db <n>0</n>');
    let latest: unknown;
    store.live(SLOW, ([value]) => (latest = value));
    await store.query('replace value of node /n with 1');
    await expect.poll(() => store.query('1').then(() => latest), { interval: 1 }).toBe(1);
  });
});
