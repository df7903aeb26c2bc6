import { afterEach, describe, expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { LARGE_QUERIES } from '../../support/large-queries.js';
import { heldRoute } from '../../support/site.js';
import { ENDLESS, HANGING, openTestTab } from './page-helpers.js';

describe('where the worker can read flags', () => {
  const browser = useEveryBrowser();

  test('a signal or a timeout stops a query, and keeps the worker and its data', async () => {
    const page = await openTestTab(browser);
    const outcome = await page.evaluate(async (endless) => {
      const db = (await xylite.open({ storage: 'memory' })).db('notes');
      await db.put('a.xml', '<a/>');
      const failures = [
        await failureOf(db.query(endless, { signal: AbortSignal.timeout(100) })),
        await failureOf(db.query(endless, { timeout: 100 })),
        await failureOf(db.query('1', { signal: AbortSignal.abort('too late') })),
      ];
      return { failures, xml: await db.get('a.xml'), workers: workers.length };
    }, ENDLESS);
    expect(outcome).toMatchObject({
      failures: [
        { code: 'xylite:cancelled' },
        { code: 'xylite:timeout' },
        { code: 'xylite:cancelled', cause: 'too late' },
      ],
      xml: '<a/>',
      workers: 1,
    });
  });

  test('a signal is noticed whenever it comes, also during a look at the flag', async () => {
    const page = await openTestTab(browser);
    const outcome = await page.evaluate(async (endless) => {
      const store = await xylite.open({ storage: 'memory' });
      const codes = new Set();
      // The first look is due 30 ms into a query.
      for (let round = 0; round < 60; round++) {
        const signal = AbortSignal.timeout(29 + (round % 8));
        codes.add((await failureOf(store.query(endless, { signal }))).code);
        await store.query('1');
      }
      return { codes: [...codes], workers: workers.length };
    }, ENDLESS);
    expect(outcome).toEqual({ codes: ['xylite:cancelled'], workers: 1 });
  });

  test('a signal or a timeout stops a query that is still being compiled', async () => {
    // Compiling that went on to the end would report the variable that is not declared.
    const slow = `${LARGE_QUERIES['lets-used-twice'](200_000)} + $undeclared`;
    const page = await openTestTab(browser);
    const outcome = await page.evaluate(async (text) => {
      const store = await xylite.open({ storage: 'memory' });
      const failures = [
        await failureOf(store.query(text, { signal: AbortSignal.timeout(100) })),
        await failureOf(store.query(text, { timeout: 100 })),
      ];
      return { failures, next: await store.query('1'), workers: workers.length };
    }, slow);
    expect(outcome).toMatchObject({
      failures: [{ code: 'xylite:cancelled' }, { code: 'xylite:timeout' }],
      next: [1],
      workers: 1,
    });
  });

  test('a call that waits behind another is cancelled without disturbing it', async () => {
    const page = await openTestTab(browser);
    const outcome = await page.evaluate(async (endless) => {
      const db = (await xylite.open({ name: 'queued' })).db('notes');
      await db.put('a.xml', '<a/>');
      const controller = new AbortController();
      const { signal } = controller;
      let isRunning = true;
      const ahead = failureOf(db.query(endless, { signal })).finally(() => (isRunning = false));
      const behind = await failureOf(
        db.query('delete node /a', { signal: AbortSignal.timeout(50) }),
      );
      // Longer than a cancelled call may take to stop before its worker is replaced.
      await sleep(1000);
      const meanwhile = { isRunning, workers: workers.length };
      controller.abort();
      await ahead;
      return { code: behind.code, meanwhile, xml: await db.get('a.xml') };
    }, ENDLESS);
    expect(outcome).toEqual({
      code: 'xylite:cancelled',
      meanwhile: { isRunning: true, workers: 1 },
      xml: '<a/>',
    });
  });

  test('an update is stored exactly when it resolves, whenever it is cancelled', async () => {
    const page = await openTestTab(browser);
    const { resolved, cancelled, stored } = await page.evaluate(async () => {
      const db = (await xylite.open({ name: 'races' })).db('notes');
      await db.put('a.xml', '<a/>');
      const resolved: number[] = [];
      let cancelled = 0;
      for (let round = 0; round < 60; round++) {
        const controller = new AbortController();
        const update = xylite.xq`insert node <n>{${round}}</n> into /a`;
        const outcome = failureOf(db.query(update, { signal: controller.signal }));
        if (round % 6 === 5) await outcome;
        else if (round % 6 > 0) await sleep((round % 6) - 1);
        controller.abort();
        if ((await outcome).code === 'none') resolved.push(round);
        else cancelled++;
      }
      const other = await xylite.open({ name: 'races' });
      return { resolved, cancelled, stored: await other.db('notes').query('//n/xs:integer(.)') };
    });
    expect(cancelled).toBeGreaterThanOrEqual(10);
    expect(resolved.length).toBeGreaterThanOrEqual(10);
    expect(stored).toEqual(resolved);
  });
});

// Time passes only once the query hangs. Before that, the worker would stop it by itself.
describe('a hanging regular expression', () => {
  const browser = useEveryBrowser();
  const TIMEOUT = 600_000;
  // WebKit cannot end a thread that is in a regular expression.
  afterEach(() => (browser.name === 'webkit' ? browser.restart() : undefined));

  test.for(['signal', 'timeout'])(
    'is stopped by a %s, and the new worker carries on',
    async (way) => {
      const page = await openTestTab(browser);
      const outcome = page.evaluate(
        async ({ way, hanging, timeout }) => {
          const store = await xylite.open({ name: `hanging-${way}` });
          await store.execute('CREATE DB notes <a/>');
          let seen: unknown;
          store.db('notes').live('count(//b)', ([count]) => (seen = count));
          const controller = new AbortController();
          store.on('trace', () => {
            controller.abort();
            document.title = 'hanging';
          });
          const stop = way === 'signal' ? { signal: controller.signal } : { timeout };

          const stuck = failureOf(
            store.query(`insert node <late>{${hanging}}</late> into /a`, stop),
          );
          await store.query('insert node <b/> into /a');
          while (seen !== 1) await sleep(20);
          return {
            code: (await stuck).code,
            xml: await store.serialize('/a'),
            terminated: workers.map((worker) => worker.isTerminated ?? false),
          };
        },
        { way, hanging: HANGING, timeout: TIMEOUT },
      );
      await expect.poll(() => page.title()).toBe('hanging');
      if (way === 'timeout') await page.evaluate((time) => skipTime(time), TIMEOUT + 100);
      expect(await outcome).toEqual({
        code: way === 'signal' ? 'xylite:cancelled' : 'xylite:timeout',
        xml: '<a><b/></a>',
        terminated: [true, false],
      });
    },
  );

  test('makes a memory store say so, which is not restarted', async () => {
    const page = await openTestTab(browser);
    const outcome = page.evaluate(
      async ({ hanging, timeout }) => {
        const store = await xylite.open({ storage: 'memory' });
        store.on('trace', () => (document.title = 'hanging'));
        const stuck = await failureOf(store.query(hanging, { timeout }));
        const waiting = failureOf(store.query('1'));
        document.title = 'waiting';
        const codes = [stuck, await waiting, await failureOf(store.query('1'))];
        await store.close();
        return { codes: codes.map(({ code }) => code), workers: workers.length };
      },
      { hanging: HANGING, timeout: TIMEOUT },
    );
    await expect.poll(() => page.title()).toBe('hanging');
    await page.evaluate((time) => skipTime(time), TIMEOUT + 100);
    await expect.poll(() => page.title()).toBe('waiting');
    await page.evaluate((time) => skipTime(time), 11_000);
    expect(await outcome).toEqual({
      codes: ['xylite:timeout', 'xylite:busy', 'xylite:busy'],
      workers: 1,
    });
  });
});

describe('where a CSP keeps the worker from reading flags', () => {
  const held = heldRoute();
  const browser = useEveryBrowser({
    routes: { '/held.txt': held.route },
    headers: { 'Content-Security-Policy': "connect-src 'self'" },
  });

  test('a query with a signal runs to its end unless the signal fires', async () => {
    const page = await openTestTab(browser);
    const failure = await page.evaluate(async (endless) => {
      const store = await xylite.open({ name: 'unfired' });
      return failureOf(
        store.query(endless, { signal: new AbortController().signal, timeout: 600 }),
      );
    }, ENDLESS);
    expect(failure.code).toBe('xylite:timeout');
  });

  test('a cancelled update that runs on in the old worker never commits', async () => {
    const page = await openTestTab(browser);
    const update = await page.evaluateHandle(async () => {
      // A browser takes its time to end a busy worker. This one never does.
      Worker.prototype.terminate = () => {};
      const db = (await xylite.open({ name: 'late', network: true })).db('notes');
      await db.put('a.xml', '<a/>');
      const controller = new AbortController();
      const slow = `insert node <late>{ fetch:text('/held.txt') }</late> into /a`;
      const failure = failureOf(db.query(slow, { signal: controller.signal }));
      const hasEnded = new Promise((resolve) =>
        workers[0].addEventListener('message', ({ data }) => data.value?.error && resolve(true)),
      );
      return { db, controller, failure, hasEnded };
    });
    const response = await held.requested;
    await update.evaluate(async ({ db, controller }) => {
      controller.abort();
      await db.query('insert node <b/> into /a');
    });
    response.end('at last');
    const outcome = await update.evaluate(async ({ db, failure, hasEnded }) => {
      await hasEnded;
      return { code: (await failure).code, xml: await db.get('a.xml'), workers: workers.length };
    });
    expect(outcome).toEqual({ code: 'xylite:cancelled', xml: '<a><b/></a>', workers: 2 });
  });
});
