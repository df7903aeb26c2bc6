import { rmSync } from 'node:fs';
import { type BrowserContext, chromium, type Page } from 'playwright';
import { findChromium } from '../../scripts/lib/install.js';
import { temporaryFolder } from './run-folder.js';

export type LaunchOptions = NonNullable<Parameters<typeof chromium.launchPersistentContext>[1]>;

/** A Chromium with a profile on disk, so that IndexedDB is the real one and outlives a restart. */
export class Chromium {
  context!: BrowserContext;
  readonly #profile = temporaryFolder('profile');
  readonly #origin: string;
  readonly #options: LaunchOptions;

  private constructor(origin: string, options: LaunchOptions) {
    this.#origin = origin;
    this.#options = options;
  }

  static async launch(origin: string, options: LaunchOptions = {}): Promise<Chromium> {
    const browser = new Chromium(origin, options);
    await browser.#start();
    return browser;
  }

  /** Opens a path of the site, or a full address, in a new tab. */
  async openTab(path = '/'): Promise<Page> {
    const page = await this.context.newPage();
    await page.goto(new URL(path, this.#origin).href);
    return page;
  }

  /** Quits in an orderly way, and starts again on the same profile. */
  async restart(): Promise<void> {
    await this.context.close();
    await this.#start();
  }

  /** Ends this browser's processes with SIGKILL, and starts again on the same profile. */
  async killAndRestart(): Promise<void> {
    const session = await this.context.browser()!.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const closed = this.context.waitForEvent('close');
    // Playwright makes the browser the leader of its own process group.
    process.kill(-processInfo.find(({ type }) => type === 'browser')!.id, 'SIGKILL');
    await closed;
    await this.#start();
  }

  async close(): Promise<void> {
    await this.context.close();
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 5 });
  }

  async #start(): Promise<void> {
    this.context = await chromium.launchPersistentContext(this.#profile, {
      executablePath: await findChromium(),
      ...this.#options,
      args: ['--disable-gpu', '--disable-quic', ...(this.#options.args ?? [])],
    });
  }
}
