import { Chromium } from '../chromium.js';
import type { DrivenTab, Driver } from './driver.js';

export class ChromiumDriver implements Driver {
  #chromium: Chromium | undefined;

  async start(origin: string): Promise<void> {
    if (this.#chromium) await this.#chromium.restart();
    else this.#chromium = await Chromium.launch(origin);
  }

  async openTab(url: string): Promise<DrivenTab> {
    const page = await this.#chromium!.openTab(url);
    return {
      run: (expression) => page.evaluate(expression),
      reload: async () => void (await page.reload()),
      close: () => page.close(),
    };
  }

  async stop(): Promise<void> {
    await this.#chromium?.context.close();
  }
}
