/** MiniSearch over the same text nodes, on the page. */
import MiniSearch from 'minisearch';

/** Gives the index, and the milliseconds that building it took. */
export function buildMiniSearch(texts: string[]) {
  const documents = texts.map((text, id) => ({ id, text }));
  const start = performance.now();
  const index = new MiniSearch({ fields: ['text'] });
  index.addAll(documents);
  return { index, time: performance.now() - start };
}
