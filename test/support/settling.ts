import type { Page } from 'playwright';

declare const workerCalls: { pending: Set<string>; made: number };

/** Runs on the page. Comlink gives a call and its answer the same `id`. */
function countWorkerCalls(): void {
  const calls = { pending: new Set<string>(), made: 0 };
  Object.assign(window, { workerCalls: calls });
  window.Worker = class extends Worker {
    constructor(address: string, options?: WorkerOptions) {
      super(address, options);
      const ids: string[] = [];
      const { postMessage, terminate } = this;
      this.addEventListener('message', ({ data }) => calls.pending.delete(data?.id));
      this.postMessage = (message: any, transfer?: any) => {
        postMessage.call(this, message, transfer);
        if (!message?.id) return;
        ids.push(message.id);
        calls.pending.add(message.id);
        calls.made++;
      };
      this.terminate = () => {
        terminate.call(this);
        for (const id of ids) calls.pending.delete(id);
      };
    }
  };
}

/** Prepares a page for `settled`, before it loads. */
export async function watchWorkerCalls(page: Page): Promise<void> {
  await page.addInitScript(countWorkerCalls);
}

/**
 * Waits until the workers have answered every call and the page has drawn the answers. A test
 * needs it where no locator can wait: before it measures, takes a picture, or points at a canvas.
 */
export function settled(page: Page): Promise<void> {
  return page.evaluate(async () => {
    // A new size takes a frame to be observed, and another to be acted on.
    const QUIET_FRAMES = 3;
    for (let quiet = 0; quiet < QUIET_FRAMES;) {
      const { made } = workerCalls;
      await document.fonts.ready;
      await new Promise(requestAnimationFrame);
      const isQuiet = workerCalls.pending.size === 0 && workerCalls.made === made;
      quiet = isQuiet ? quiet + 1 : 0;
    }
  });
}
