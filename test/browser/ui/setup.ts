import { afterEach, expect } from 'vitest';
import { useBrowser, type BrowserOptions } from '../../support/browser.js';
import { Playground } from '../../support/playground.js';
import { watchWorkerCalls } from '../../support/settling.js';

/** A browser in which each test makes a first visit, and fails if the page throws. */
export function usePlayground({ launch, ...options }: BrowserOptions = {}) {
  const viewport = { width: 1440, height: 900 };
  const permissions = ['clipboard-read', 'clipboard-write'];
  const browser = useBrowser({
    playground: true,
    launch: { viewport, permissions, serviceWorkers: 'block', ...launch },
    ...options,
  });
  const errors: string[] = [];
  afterEach(() => expect(errors.splice(0)).toEqual([]));

  async function visit(path = '/playground/', { afresh = false } = {}): Promise<Playground> {
    const { context } = browser.chromium;
    const { origin } = browser.site;
    const page = await context.newPage();
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    await watchWorkerCalls(page);
    if (afresh) {
      const session = await context.newCDPSession(page);
      await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' });
    }
    await page.goto(new URL(path, origin).href);
    return new Playground(page);
  }

  async function firstVisit(): Promise<Playground> {
    const playground = await visit('/playground/', { afresh: true });
    await playground.sees('10 items in');
    await playground.settled();
    return playground;
  }

  return { browser, visit, firstVisit };
}
