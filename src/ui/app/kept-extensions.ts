/**
 * Keeps each large extension for use offline once the page has loaded it. The service worker
 * answers from this cache, but cannot fill it alone: on a first visit it may not be in charge yet.
 */

/** `scripts/lib/offline-plugin.js` has the same name and files. */
const CACHE = 'xylite-extensions';
const EXTENSION_FILE = /^(.*\/_xylite_extension-\w+-).*\.js$/;

async function keep(address: string, stem: string): Promise<void> {
  await navigator.serviceWorker.ready;
  if (await caches.match(address, { ignoreSearch: true })) return;
  const cache = await caches.open(CACHE);
  await cache.add(address);
  for (const { url } of await cache.keys()) {
    if (url !== address && url.startsWith(stem)) await cache.delete(url);
  }
}

export function keepUsedExtensions(): void {
  new PerformanceObserver((loaded) => {
    for (const { name: address } of loaded.getEntries()) {
      const stem = EXTENSION_FILE.exec(address)?.[1];
      // One that could not be kept is tried again at its next use.
      if (stem) keep(address, stem).catch(() => undefined);
    }
  }).observe({ type: 'resource', buffered: true });
}
