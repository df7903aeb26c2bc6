import { afterEach } from 'vitest';
import { open, type Store } from '../../../src/index.js';

/** Gives the tests of a file a way to open stores in memory, and closes them after each test. */
export function useStores(): (script?: string) => Promise<Store> {
  const stores: Store[] = [];
  afterEach(() => Promise.all(stores.splice(0).map((store) => store.close())));
  return async (script) => {
    const store = await open({ storage: 'memory' });
    stores.push(store);
    if (script) await store.execute(script);
    return store;
  };
}

/** The code that a call is rejected with, or else its result. */
export function outcomeOf(call: Promise<unknown>): Promise<unknown> {
  return call.catch((error: { code: string }) => error.code);
}

/** A document that is too large to share a table. */
export function largeDocument(name = 'large'): string {
  return `<${name}>${'<row>text</row>'.repeat(3000)}</${name}>`;
}
