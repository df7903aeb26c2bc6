import { expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { ENDLESS, HANGING, openTestTab } from './page-helpers.js';

const FUNCTIONS = `
  export const echo = (text) => new Promise((resume) => setTimeout(resume, 1, text));
  export const never = () => new Promise(() => {});`;

const browser = useEveryBrowser({ routes: { '/functions.js': FUNCTIONS } });

test('a slow live query gives way to a write that comes while it runs', async () => {
  const page = await openTestTab(browser);
  const seen = await page.evaluate(async (endless) => {
    const store = await xylite.open({ name: 'live' });
    const db = store.db('db');
    await db.put('a.xml', '<n>0</n>');
    const seen: unknown[] = [];
    let onValue: () => void;
    const nextValue = () => new Promise<void>((resume) => (onValue = resume));
    // Its first run shows that it is slow. Only the second write lets its second run end.
    const text = `if (/n = 1) then (trace('running'), ${endless})
      else (prof:sleep(if (/n = 0) then 1500 else 0), number(/n))`;
    db.live(text, ([value]) => {
      seen.push(value);
      onValue();
    });
    await nextValue();
    const isRunning = new Promise((resume) => store.on('trace', resume));
    await db.query('replace value of node /n with 1');
    await isRunning;
    await Promise.all([nextValue(), db.query('replace value of node /n with 2')]);
    return seen;
  }, ENDLESS);
  expect(seen).toEqual([0, 2]);
});

test('a read of another database is answered while a large put is parsed', async () => {
  const page = await openTestTab(browser);
  const order = await page.evaluate(async () => {
    const store = await xylite.open({ name: 'overtaking' });
    await store.db('small').put('a.xml', '<n>1</n>');
    const text = `<rows>${'<row>text</row>'.repeat(1_000_000)}</rows>`;
    const order: unknown[] = [];
    const note = (call: Promise<unknown>) => call.then((result) => order.push(result));
    await Promise.all([
      note(store.db('large').put('a.xml', text)),
      note(store.db('small').query('number(/n)')),
      note(store.db('large').query('count(//row)')),
    ]);
    return order;
  });
  expect(order).toEqual([[1], { path: 'a.xml', warnings: [] }, [1_000_000]]);
});

test('a query waits for a function, and a new worker does not repeat one that has acted', async () => {
  const page = await openTestTab(browser);
  const outcome = await page.evaluate(async (hanging) => {
    const store = await xylite.open({ name: 'acted' });
    await store.registerModule('urn:app', '/functions.js');
    const echoed = await store.query(`Q{urn:app}echo('hello')`);
    const { signal } = new AbortController();
    const waiting = failureOf(store.query('Q{urn:app}never()', { signal }));
    store.on('trace', () => skipTime(700_000));
    await failureOf(store.query(hanging, { timeout: 600_000 }));
    return [echoed, (await waiting).code, await store.query('1')];
  }, HANGING);
  expect(outcome).toEqual([['hello'], 'xylite:worker', [1]]);
});
