/** What only Chromium lets a test arrange or see. */
import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { ENDLESS, openTestTab } from './page-helpers.js';

const browser = useBrowser({
  // A name that leads to the test's own server, but makes no secure context.
  launch: { args: ['--host-resolver-rules=MAP lan.test 127.0.0.1', '--no-proxy-server'] },
});

test('everything works on a plain-HTTP address', async () => {
  const page = await openTestTab(browser, browser.site.origin.replace('127.0.0.1', 'lan.test'));
  const outcome = await page.evaluate(async (endless) => {
    const store = await xylite.open();
    const db = store.db('notes');
    await db.put('a.xml', '<a/>');
    await store.transaction((tx) => tx.db('notes').query('insert node <b/> into /a'));
    const { code } = await failureOf(db.query(endless, { signal: AbortSignal.timeout(50) }));
    const storage = { ...(await store.usage()), granted: await store.persist() };
    return { isSecureContext, xml: await db.get('a.xml'), code, storage };
  }, ENDLESS);
  expect(outcome).toEqual({
    isSecureContext: false,
    xml: '<a><b/></a>',
    code: 'xylite:cancelled',
    storage: { persistent: false, granted: false },
  });
});

test('garbage collection drops no pending call', async () => {
  const page = await openTestTab(browser);
  const answer = page.evaluate(async (endless) => {
    const store = await xylite.open({ storage: 'memory' });
    return failureOf(store.query(endless, { timeout: 1000 }));
  }, ENDLESS);
  await expect.poll(() => page.workers().length).toBe(1);
  await page.requestGC();
  expect((await answer).code).toBe('xylite:timeout');
});

test("the browser has a store's worker only while the store is open", async () => {
  const page = await browser.openTab();
  expect(page.workers()).toEqual([]);
  const store = await page.evaluateHandle(() => xylite.open({ storage: 'memory' }));
  await expect.poll(() => page.workers().length).toBe(1);
  await store.evaluate((store) => store.close());
  await expect.poll(() => page.workers()).toEqual([]);
});
