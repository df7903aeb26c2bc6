import { onTestFinished } from 'vitest';
import { open, type Store } from '../../../src/index.js';

/** A store in this process, closed after the test, whose database `shop` has two books. */
export async function openShop(): Promise<{ store: Store; shop: ReturnType<Store['db']> }> {
  const store = await open();
  onTestFinished(() => store.close());
  const shop = store.db('shop');
  await shop.put(
    'books.xml',
    '<books><book price="8">Emma</book><book price="20">Ulysses</book></books>',
  );
  return { store, shop };
}
