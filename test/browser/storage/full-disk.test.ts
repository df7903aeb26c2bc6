/** Only Chromium lets a test set the quota. */
import { expect, it } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { INCREMENT, StoreTab } from './tabs.js';
import { counters, CREATE_LARGE, openCounter, watchProblems } from './watched-counter.js';

const browser = useBrowser();

it('reports a full disk, keeps memory as stored, and still reads, exports and drops', async () => {
  await (await openCounter(browser, 'full')).query(`db:create('spare')`);
  // Once it has written, Chromium trusts its last look at the quota for a while.
  await browser.chromium.restart();
  const tab = await StoreTab.open(browser, 'full');
  await watchProblems(tab);
  const session = await browser.chromium.context.newCDPSession(tab.page);
  const { origin } = browser.site;
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  try {
    expect(await tab.query(`${INCREMENT}, ${CREATE_LARGE}`)).toMatch(/^xylite:quota/);
    expect(await counters(tab)).toEqual(['0', '0']);
    expect(
      await tab.page.evaluate(async () => (await openedStore.db('db').export()).size),
    ).toBeGreaterThan(0);
    const other = await StoreTab.open(browser, 'full');
    expect(await tab.query(`db:drop('spare')`)).toBe('');
    expect(await other.query('db:list()')).toBe('db');
  } finally {
    await session.send('Storage.overrideQuotaForOrigin', { origin });
  }
  expect(await tab.query(INCREMENT)).toBe('');
  expect(await counters(tab)).toEqual(['1', '1']);
});
