import { afterAll, afterEach, beforeAll, inject } from 'vitest';
import { ChromiumDriver } from './drivers/chromium-driver.js';
import type { DrivenTab, Driver } from './drivers/driver.js';
import { FirefoxDriver } from './drivers/firefox-driver.js';
import { Realm } from './drivers/realm.js';
import { WebKitDriver } from './drivers/webkit-driver.js';
import { type LibrarySiteOptions, startLibrarySite } from './library-site.js';
import type { Site } from './site.js';

const DRIVERS = { chromium: ChromiumDriver, firefox: FirefoxDriver, webkit: WebKitDriver };

declare module 'vitest' {
  interface ProvidedContext {
    browser: keyof typeof DRIVERS;
  }
}

/** Xylite's worker, with a way in for the test. Not every browser's protocol has one. */
const WORKER_ROUTES = {
  '/reachable-worker.js': `import '/way-in.js'; import '/xylite/worker.js';`,
  '/way-in.js': `addEventListener('message', async (event) => {
    if (!event.data?.testExpression) return;
    event.stopImmediatePropagation();
    const [port] = event.ports;
    port.postMessage(await eval(event.data.testExpression));
  });`,
};

export class Tab extends Realm {
  /** The latest worker from `startReachableWorker`. */
  readonly worker = new Realm((expression) =>
    this.evaluate((testExpression) => {
      const { port1, port2 } = new MessageChannel();
      Reflect.get(self, 'reachableWorker').postMessage({ testExpression }, [port2]);
      return new Promise<string>((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
    }, expression),
  );

  constructor(
    private readonly driven: DrivenTab,
    private readonly openTabs: Set<Tab>,
  ) {
    super(driven.run);
    openTabs.add(this);
  }

  /** Gives the page the global `startReachableWorker`, for the option `worker`. */
  prepareWorker(): Promise<void> {
    return this.evaluate(() => {
      const startReachableWorker = () => {
        const reachableWorker = new Worker('/reachable-worker.js', { type: 'module' });
        Object.assign(self, { reachableWorker });
        return reachableWorker;
      };
      Object.assign(self, { startReachableWorker });
    });
  }

  title(): Promise<string> {
    return this.evaluate(() => document.title);
  }

  reload(): Promise<void> {
    return this.driven.reload();
  }

  async close(): Promise<void> {
    if (this.openTabs.delete(this)) await this.driven.close();
  }
}

export interface AnyBrowser {
  readonly name: keyof typeof DRIVERS;
  openTab(path?: string): Promise<Tab>;
  /** Quits, and starts again on the same profile. */
  restart(): Promise<void>;
}

/**
 * Like `useBrowser`, but `vitest.config.ts` runs a file that calls it once each in Chromium,
 * Firefox and WebKit.
 */
export function useEveryBrowser(options: LibrarySiteOptions = {}): AnyBrowser {
  const name = inject('browser');
  const tabs = new Set<Tab>();
  let driver: Driver;
  let site: Site;

  beforeAll(async () => {
    driver = new DRIVERS[name]();
    site = await startLibrarySite({
      ...options,
      routes: { ...WORKER_ROUTES, ...options.routes, ...driver.routes },
    });
    await driver.start(site.origin);
  });
  afterEach(async () => {
    for (const tab of tabs) await tab.close();
  });
  afterAll(async () => {
    await driver?.stop();
    await site?.close();
  });

  return {
    name,
    openTab: async (path = '/') =>
      new Tab(await driver.openTab(new URL(path, site.origin).href), tabs),
    async restart() {
      tabs.clear();
      await driver.stop();
      await driver.start(site.origin);
    },
  };
}
