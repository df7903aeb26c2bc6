/** Answers from the network where there is one, and else with what it answered last. */
async function answer(request) {
  const cache = await caches.open('notes-example');
  try {
    const response = await fetch(request);
    if (response.ok) await cache.put(request, response.clone());
    return response;
  } catch {
    return (await cache.match(request, { ignoreVary: true })) ?? Response.error();
  }
}

self.addEventListener('fetch', (event) => {
  // Sync's requests are marked so, and must never be answered with an old copy.
  const { method, cache } = event.request;
  if (method === 'GET' && cache !== 'no-store') event.respondWith(answer(event.request));
});
