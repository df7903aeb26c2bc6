import { type Browser, launch } from 'puppeteer-core';
import { findFirefox } from '../../../scripts/lib/install.js';
import { temporaryFolder } from '../run-folder.js';
import type { DrivenTab, Driver } from './driver.js';

/** Playwright drives only its own build of Firefox. Puppeteer speaks WebDriver BiDi to any. */
export class FirefoxDriver implements Driver {
  readonly #profile = temporaryFolder('firefox');
  #firefox: Browser | undefined;

  async start(): Promise<void> {
    this.#firefox = await launch({
      browser: 'firefox',
      executablePath: findFirefox(),
      userDataDir: this.#profile,
      timeout: 120_000,
      // Otherwise `persist()` waits for the user's answer.
      extraPrefsFirefox: { 'permissions.default.persistent-storage': 1 },
    });
  }

  async openTab(url: string): Promise<DrivenTab> {
    const page = await this.#firefox!.newPage();
    await page.goto(url, { timeout: 0 });
    return {
      run: (expression) => page.evaluate(expression) as Promise<string>,
      reload: async () => void (await page.reload({ timeout: 0 })),
      close: () => page.close(),
    };
  }

  async stop(): Promise<void> {
    await this.#firefox?.close();
  }
}
