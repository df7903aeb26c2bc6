import { type Browser, launch, type Page } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findFirefox } from '../../../scripts/lib/install.js';
import { startLibrarySite } from '../../support/library-site.js';
import { temporaryFolder } from '../../support/run-folder.js';
import type { Site } from '../../support/site.js';
import { ENDLESS, installHelpers } from './page-helpers.js';

const executablePath = findFirefox();

// Playwright drives only its own build of Firefox. Puppeteer speaks WebDriver BiDi to any.
describe.skipIf(!executablePath && process.env.CI !== 'true')('in Firefox', () => {
  const userDataDir = temporaryFolder('firefox');
  let site: Site;
  let firefox: Browser;

  async function start(): Promise<void> {
    firefox = await launch({ browser: 'firefox', executablePath, userDataDir, timeout: 120_000 });
  }

  async function openTab(): Promise<Page> {
    const page = await firefox.newPage();
    await page.goto(site.origin);
    await page.evaluate(installHelpers);
    return page;
  }

  beforeAll(async () => {
    site = await startLibrarySite();
    await start();
  });
  afterAll(async () => {
    await firefox?.close();
    await site?.close();
  });

  test('what is loaded and updated is there after a restart', async () => {
    const first = await openTab();
    await first.evaluate(async () => {
      const shop = (await xylite.open()).db('shop');
      await shop.put('books.xml', new File(['<books><book>Emma</book></books>'], 'books.xml'));
      await shop.put('more.xml', new Response('<books><book>Kim</book></books>'));
      await shop.query(xylite.xq`insert node <book>{${'Größe 😀'}}</book> after //book[. = 'Kim']`);
    });
    await firefox.close();
    await start();

    const second = await openTab();
    const titles = await second.evaluate(async () => {
      const books = await (await xylite.open()).db('shop').query<any>('//book');
      return books.map((book) => book.toDOM().textContent);
    });
    expect(titles).toEqual(['Emma', 'Kim', 'Größe 😀']);
  });

  test("two tabs lose none of each other's updates, and see them live", async () => {
    const tabs = [await openTab(), await openTab()];
    await tabs[0].evaluate(async () => {
      const db = (await xylite.open({ name: 'tabs' })).db('counter');
      await db.put('counter.xml', '<n>0</n>');
      db.live<string>('string(/n)', ([count]) => (document.title = count));
    });
    const addFifty = async () => {
      const db = (await xylite.open({ name: 'tabs' })).db('counter');
      for (let step = 0; step < 50; step++) await db.query('replace value of node /n with /n + 1');
    };
    await Promise.all(tabs.map((tab) => tab.evaluate(addFifty)));
    await expect.poll(() => tabs[0].title()).toBe('100');
  });

  test('a signal or a timeout stops a query, and keeps the worker', async () => {
    const page = await openTab();
    const outcome = await page.evaluate(async (endless) => {
      const db = (await xylite.open({ storage: 'memory' })).db('notes');
      await db.put('a.xml', '<a/>');
      const aborted = await failureOf(db.query(endless, { signal: AbortSignal.timeout(200) }));
      const late = await failureOf(db.query(endless, { timeout: 200 }));
      return [aborted.code, late.code, await db.get('a.xml')];
    }, ENDLESS);
    expect(outcome).toEqual(['xylite:cancelled', 'xylite:timeout', '<a/>']);
  });
});
