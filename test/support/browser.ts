import type { Page } from 'playwright';
import { afterAll, afterEach, beforeAll } from 'vitest';
import type * as Xylite from '../../src/index.js';
import { Chromium, type LaunchOptions } from './chromium.js';
import { type LibrarySiteOptions, startLibrarySite } from './library-site.js';
import type { Site } from './site.js';

declare global {
  /** On the blank page: the package's main entry. */
  const xylite: typeof Xylite;
  /** On the blank page: `import()`. */
  function importModule(address: string): Promise<any>;
}

export interface BrowserOptions extends LibrarySiteOptions {
  launch?: LaunchOptions;
  /** Leaves a test's tabs open for the next test. */
  keepTabs?: boolean;
}

export interface TestBrowser {
  readonly site: Site;
  readonly chromium: Chromium;
  openTab(path?: string): Promise<Page>;
}

/**
 * Gives the tests of a file, or of a `describe`, a site and a Chromium. They share its profile,
 * so each test names its own store.
 */
export function useBrowser(options: BrowserOptions = {}): TestBrowser {
  let site: Site;
  let chromium: Chromium;

  beforeAll(async () => {
    site = await startLibrarySite(options);
    chromium = await Chromium.launch(site.origin, options.launch);
  });
  afterEach(async () => {
    if (options.keepTabs) return;
    // The browser quits with its last tab, so the one that it started with stays.
    const tabs = chromium.context.pages().slice(1);
    await Promise.all(tabs.map((tab) => tab.close()));
  });
  afterAll(async () => {
    await chromium?.close();
    await site?.close();
  });

  return {
    get site() {
      return site;
    },
    get chromium() {
      return chromium;
    },
    openTab: (path) => chromium.openTab(path),
  };
}
