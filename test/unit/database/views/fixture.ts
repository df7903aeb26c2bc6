import { afterEach } from 'vitest';
import { open, type Store, type Views } from '../../../../src/index.js';

export const SHOP = `<shop>
  <book id="a" kind="novel"><title>Red fox</title><price>12</price><tag>old</tag><tag>thin</tag></book>
  <book id="b" kind="novel"><title>Blue sea</title><price>9</price></book>
  <book id="c" kind="atlas"><title>=1+1</title><price>100</price></book>
  <book id="d" kind="atlas"><title>O'Neil &amp; {Co}</title><price/></book>
</shop>`;

export const SCREEN = { width: 800, height: 600 };
export const FIRST_PAGE = { source: 'result', from: { item: 0, offset: 0 }, indent: true } as const;

const stores: Store[] = [];

/** Call once at the top of a test file. */
export function closeStoresAfterEach() {
  afterEach(() => Promise.all(stores.splice(0).map((store) => store.close())));
}

export async function explore(...documents: string[]) {
  const store = await open({ storage: 'memory' });
  stores.push(store);
  const db = store.db('data');
  await db.putAll(documents.map((input, index) => ({ path: `${index}.xml`, input })));
  const views = store.views();
  const ask: Views['request'] = (name, request, options) =>
    views.request(name, request, { database: 'data', ...options });
  const run = (text: string, more = {}) => ask('run', { text, language: 'xquery', ...more });
  return { store, db, ask, run };
}
