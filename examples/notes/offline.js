/** Keeps the app's own files for visits without a network. The notes are in IndexedDB anyway. */
export async function workOffline() {
  if (import.meta.env.DEV || !navigator.serviceWorker) return false;
  await navigator.serviceWorker.register('service-worker.js');
  // The first visit loaded these before the service worker could see them.
  const loaded = performance.getEntriesByType('resource').map(({ name }) => name);
  const files = new Set([location.href.split('#')[0], ...loaded]);
  const cache = await caches.open('notes-example');
  for (const file of files) {
    if (file.startsWith(location.origin) && !(await cache.match(file))) await cache.add(file);
  }
  await navigator.serviceWorker.ready;
  return true;
}
