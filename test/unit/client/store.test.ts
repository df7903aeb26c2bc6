import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Change, open, type Store } from '../../../src/index.js';
import { openShop } from './open-shop.js';

function useFakeIntervals(): void {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
}

describe('resources', () => {
  test('are put, listed, renamed, read and deleted, in the order of the calls', async () => {
    const { store, shop } = await openShop();
    const results = await Promise.all([
      shop.put('notes/a.xml', '<a/>'),
      shop.rename('notes', 'old'),
      shop.list('old'),
      shop.get('old/a.xml'),
      shop.delete('old'),
      shop.get('old/a.xml'),
    ]);
    const stored = { path: 'notes/a.xml', warnings: [] };
    expect(results).toEqual([stored, 1, ['old/a.xml'], '<a/>', 1, undefined]);
    expect(await store.databases()).toMatchObject([{ name: 'shop', resources: 1 }]);
  });

  test('a blob of several megabytes is read whole', async () => {
    const { shop } = await openShop();
    const parts = Array.from({ length: 5 }, (_, index) => `<b>${`${index}é`.repeat(200_000)}</b>`);
    await shop.put('large.xml', new Blob(['<a>', ...parts, '</a>']));
    expect((await shop.get('large.xml')) === `<a>${parts.join('')}</a>`).toBe(true);
  });

  test('a list of files is stored whole or not at all', async () => {
    const { shop } = await openShop();
    const files = [
      { path: 'a.xml', input: new Response('<a/>') },
      { path: 'b.xml', input: '<b>' },
    ];
    await expect(shop.putAll(files)).rejects.toMatchObject({ line: 1 });
    expect(await shop.list()).toEqual(['books.xml']);
  });

  test('a cancelled stream is not stored, even if what came so far is a document', async () => {
    const { shop } = await openShop();
    const cancel = vi.fn();
    const stalled = new ReadableStream({ start: (stream) => stream.enqueue('<a/>'), cancel });
    const storing = shop.put('a.xml', stalled, { signal: AbortSignal.timeout(50) });
    await expect(storing).rejects.toMatchObject({ code: 'xylite:cancelled' });
    expect(cancel).toHaveBeenCalled();
    expect(await shop.list()).toEqual(['books.xml']);
  });

  test('an option set to undefined hides no other value', async () => {
    const { shop } = await openShop();
    await shop.put('a', new Blob(['a,b\n1,2'], { type: 'application/x-mine' }), {
      format: 'binary',
      mediaType: undefined,
    });
    await shop.putAll([{ path: 'b.xml', input: '<b/>', options: { format: undefined } }], {
      format: 'binary',
    });
    expect(await shop.get('a')).toHaveProperty('type', 'application/x-mine');
    expect(await shop.get('b.xml')).toBeInstanceOf(Blob);
  });

  test('an export loads again, and a backup moves to another store', async () => {
    const { store, shop } = await openShop();
    const other = await open();
    await other.db('copy').put('', await shop.export());
    const { name } = await store.createBackup('shop', { comment: 'first' });
    await other.importBackup(await store.exportBackup(name));
    expect(await other.db('copy').list()).toEqual(['books.xml']);
    expect(await other.db('shop').get('books.xml')).toBe(await shop.get('books.xml'));

    await shop.drop();
    await store.restoreBackup('shop');
    expect(await shop.query('count(//book)')).toEqual([2]);
    expect(await store.backups()).toMatchObject([{ name, comment: 'first' }]);
    await store.dropBackup(name);
    expect(await store.backups()).toEqual([]);
    await other.close();
  });
});

describe('a transaction', () => {
  test('sees its own writes, hides them from others, and gives its result', async () => {
    const { store, shop } = await openShop();
    const seen = await store.transaction(async (tx) => {
      await tx.db('shop').put('a.xml', new Response('<a/>'));
      await tx.transaction((inner) => inner.db('shop').delete('books.xml'));
      return [await tx.db('shop').list(), await shop.list()];
    });
    expect(seen).toEqual([['a.xml'], ['books.xml']]);
    expect(await shop.list()).toEqual(['a.xml']);
  });

  test('stores nothing if its function throws, and passes the exception on', async () => {
    const { store, shop } = await openShop();
    const mine = new RangeError('mine');
    const running = store.transaction(async (tx) => {
      await tx.db('shop').delete('books.xml');
      throw mine;
    });
    await expect(running).rejects.toBe(mine);
    expect(await shop.list()).toEqual(['books.xml']);
  });

  test('stores nothing if a write that it did not await fails', async () => {
    const { store, shop } = await openShop();
    const running = store.transaction((tx) => {
      void tx.db('shop').delete('books.xml');
      tx.db('shop')
        .put('a.xml', '<a>')
        .catch(() => {});
    });
    await expect(running).rejects.toMatchObject({ line: 1 });
    expect(await shop.list()).toEqual(['books.xml']);
  });

  test('runs again when another write gets in between', async () => {
    const { store, shop } = await openShop();
    const counts: number[] = [];
    await store.transaction(async (tx) => {
      const [count] = await tx.db('shop').query<number>('count(//book)');
      if (counts.push(count) === 1) await shop.query('insert node <book/> into /books');
      await tx.db('shop').put('count.xml', `<count>${count}</count>`);
    });
    expect(counts).toEqual([2, 3]);
    expect(await shop.get('count.xml')).toBe('<count>3</count>');
  });

  test('that is started inside another rejects, and the store goes on', async () => {
    const { store, shop } = await openShop();
    useFakeIntervals();
    const inner = vi.fn();
    const outer = store.transaction(async (tx) => {
      await tx.db('shop').delete('books.xml');
      const nested = store.transaction(inner);
      vi.advanceTimersByTime(21_000);
      await nested;
    });
    await expect(outer).rejects.toMatchObject({
      code: 'xylite:transaction',
      message: expect.stringContaining('tx.transaction'),
    });
    expect(inner).not.toHaveBeenCalled();
    await store.transaction((tx) => tx.db('shop').put('a.xml', '<a/>'));
    expect(await shop.list()).toEqual(['books.xml', 'a.xml']);
  });

  test('that awaits the closing of its store is told so, and the store then closes', async () => {
    const { store } = await openShop();
    useFakeIntervals();
    const outer = store.transaction(async () => {
      const closing = store.close();
      vi.advanceTimersByTime(21_000);
      await closing;
    });
    await expect(outer).rejects.toMatchObject({
      code: 'xylite:transaction',
      message: expect.stringContaining('store.close()'),
    });
    await store.close();
    await expect(store.query('1')).rejects.toMatchObject({ code: 'xylite:closed' });
  });

  test('waits for as long as those before it make calls', async () => {
    const { store, shop } = await openShop();
    useFakeIntervals();
    const slowly = vi.fn(async (tx: Store) => {
      for (let step = 0; step < 3; step++) {
        vi.advanceTimersByTime(15_000);
        await tx.db('shop').query('insert node <book/> into /books');
      }
    });
    await Promise.all([1, 2, 3].map(() => store.transaction(slowly)));
    expect(slowly).toHaveBeenCalledTimes(3);
    expect(await shop.query('count(//book)')).toEqual([11]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('cannot be used after its end', async () => {
    const { store } = await openShop();
    const tx: Store = await store.transaction((inner) => inner);
    await expect(tx.query('1')).rejects.toMatchObject({ code: 'xylite:transaction' });
  });
});

describe('subscriptions', () => {
  test('a live query reports each different result until it is stopped', async () => {
    const { shop } = await openShop();
    const seen: unknown[] = [];
    const stop = shop.live('count(//book)', (items) => seen.push(items));
    await expect.poll(() => seen).toEqual([[2]]);
    await shop.query('insert node <note/> into /books');
    await shop.query('insert node <book/> into /books');
    await expect.poll(() => seen).toEqual([[2], [3]]);
    stop();
    await shop.query('delete node //book');
    await new Promise((resume) => shop.live('count(//book)', resume));
    expect(seen).toEqual([[2], [3]]);
  });

  test("a live query's error goes to onError", async () => {
    const { shop } = await openShop();
    const error = await new Promise((onError) => shop.live('1 +', () => {}, { onError }));
    expect(error).toMatchObject({ code: 'XPST0003', line: 1 });
  });

  test('changes and traces reach their listeners', async () => {
    const { store, shop } = await openShop();
    const events: (Change | string)[] = [];
    const stop = store.on('change', (change) => events.push(change));
    store.on('trace', (message) => events.push(message));
    await shop.delete('books.xml');
    await expect
      .poll(() => events)
      .toEqual([{ database: 'shop', path: 'books.xml', kind: 'delete' }]);
    stop();
    await shop.put('a.xml', '<a/>');
    await store.query(`trace(1, 'one: ')`);
    await expect.poll(() => events.slice(1)).toEqual(['one: 1']);
  });
});
