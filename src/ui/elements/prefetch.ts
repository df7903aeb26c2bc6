import type { XyliteElement } from '../model/element-types.js';

/**
 * Starts the downloads for a default store, unless the page's elements of this tag all have stores
 * of their own. It waits for the modules that are imported with this one, which may settle that.
 */
export function prefetch(tag: string, download: () => Promise<unknown>[]): void {
  queueMicrotask(() => {
    const elements = [...document.querySelectorAll<XyliteElement>(tag)];
    if (elements.length > 0 && elements.every(({ store }) => typeof store === 'object')) return;
    // Opening the store meets a failure again, and reports it.
    void Promise.allSettled(download());
  });
}
