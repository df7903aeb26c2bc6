import type { Store } from '../../index.js';
import { hasDatabase } from './database-names.js';
import trees from '../samples/trees.xml?raw';

export const SAMPLE_DATABASE = 'trees';

/** Creates the sample database. One of that name is left as it is. */
export async function ensureSample(store: Store): Promise<void> {
  if (await hasDatabase(store, SAMPLE_DATABASE)) return;
  await store.db(SAMPLE_DATABASE).put('trees.xml', trees);
}
