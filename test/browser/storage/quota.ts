import type { TestBrowser } from '../../support/browser.js';

/** Restarts the browser with a quota of one byte, and gives the function that lifts it. */
export async function exceedQuota(browser: TestBrowser): Promise<() => Promise<unknown>> {
  // Once it has written, Chromium trusts its last look at the quota for a while.
  await browser.chromium.restart();
  const session = await browser.chromium.context.newCDPSession(await browser.openTab());
  const { origin } = browser.site;
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  return () => session.send('Storage.overrideQuotaForOrigin', { origin });
}
