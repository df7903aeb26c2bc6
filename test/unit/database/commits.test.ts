import { describe, expect, it } from 'vitest';
import { XyliteError } from '../../../src/errors/xylite-error.js';
import { bytesOf, FaultyStorage } from './faulty-storage.js';
import { largeDocument, outcomeOf } from './stores.js';
import { Tab } from './tab.js';

async function openTab(): Promise<{ storage: FaultyStorage; tab: Tab }> {
  const storage = new FaultyStorage();
  return { storage, tab: await Tab.open(storage) };
}

const INCREMENT = `let $n := db:open('db')/n return replace value of node $n with $n + 1`;

describe('a commit', () => {
  it('holds only the edit of a small update', async () => {
    const { storage, tab } = await openTab();
    await tab.put('db', 'large.xml', largeDocument());
    await tab.query(`insert node <new/> as first into db:open('db')/large`);
    const [snapshot, edit] = storage.commits.map(bytesOf);
    expect(snapshot).toBeGreaterThan(100_000);
    expect(edit).toBeLessThan(500);
  });

  it('holds a large document as it was put, and after it the edits of its transaction', async () => {
    const { storage, tab } = await openTab();
    await tab.query(`db:create('db')`);
    const transaction = await tab.service.call('begin', {});
    await tab.put('db', 'large.xml', largeDocument(), transaction);
    await tab.query(`insert node <new/> as first into db:open('db')/large`, transaction);
    await tab.service.call('commit', { transaction });
    const reopened = await Tab.open(storage);
    expect(await reopened.query(`db:open('db')/large ! (count(new), count(row))`)).toBe('1\n3000');
  });

  it('is shared by writes that wait together, and packs small documents', async () => {
    const { storage, tab } = await openTab();
    await Promise.all(
      Array.from({ length: 500 }, (_, index) => tab.put('db', `${index}.xml`, '<a/>')),
    );
    expect(storage.commits.length).toBeLessThan(50);
    expect(storage.commits.flatMap(({ records }) => records).length).toBeLessThan(100);
    expect(await (await Tab.open(storage)).query(`count(db:open('db'))`)).toBe('500');
  });

  it('is one for all the databases that a query changes', async () => {
    const { storage, tab } = await openTab();
    await tab.query(`db:create('a', <a/>, 'a.xml'), db:create('b')`);
    await tab.query(
      `insert node <x/> into db:open('a')/a, db:add('b', <b/>, 'b.xml'), db:create('c')`,
    );
    expect(storage.commits.map(({ entries }) => entries.length)).toEqual([2, 3]);
  });

  it('is not made by an update that changes nothing', async () => {
    const { storage, tab } = await openTab();
    await tab.put('db', 'n.xml', '<n/>');
    await tab.query(`delete node db:open('db')//missing`);
    expect(storage.commits).toHaveLength(1);
  });

  it('lets the other writes of its group through when one fails', async () => {
    const { tab } = await openTab();
    await tab.put('db', 'n.xml', '<n>0</n>');
    const calls = [INCREMENT, `${INCREMENT}, error()`, INCREMENT].map((text) => tab.query(text));
    expect(await Promise.all(calls.map(outcomeOf))).toEqual(['', 'FOER0000', '']);
    expect(await tab.query(`db:open('db')`)).toBe('<n>2</n>');
  });

  it('stores the small writes of its group when a large one does not fit', async () => {
    const { storage, tab } = await openTab();
    await tab.put('db', 'n.xml', '<n>0</n>');
    storage.room = 10_000;
    const calls = [
      tab.query(INCREMENT),
      tab.put('db', 'large.xml', largeDocument()),
      tab.query(INCREMENT),
    ];
    expect(await Promise.all(calls.map(outcomeOf))).toEqual(['', 'xylite:quota', '']);
    expect(await tab.query(`db:open('db')`)).toBe('<n>2</n>');
  });

  it('applies a put and a following edit once when another tab was first', async () => {
    const { storage, tab } = await openTab();
    await (await Tab.open(storage)).put('other', 'a.xml', '<a/>');
    await Promise.all([
      tab.put('db', 'large.xml', largeDocument()),
      tab.query(`insert node <new/> into db:open('db')/large`),
    ]);
    expect(await (await Tab.open(storage)).query(`count(db:open('db')//new)`)).toBe('1');
  });
});

describe('the log', () => {
  it('is folded when it grows long, and leaves no record behind', async () => {
    const { storage, tab } = await openTab();
    await tab.put('db', 'n.xml', '<n>0</n>');
    for (let count = 0; count < 1000; count++) await tab.query(INCREMENT);
    const { entries } = await storage.readCatalog();
    expect((await storage.readRecords(entries[0], 0))!.size).toBeLessThan(500);
    expect(await (await Tab.open(storage)).query(`db:open('db')`)).toBe('<n>1000</n>');
    await tab.query(`db:drop('db')`);
    expect(await storage.bytes()).toEqual({ stored: 0, accounted: 0 });
  });

  it('goes on growing while there is no room to fold it', async () => {
    const { storage, tab } = await openTab();
    await tab.put('db', 'n.xml', `<n>0<!--${'x'.repeat(100_000)}--></n>`);
    storage.room = 10_000;
    const increment = INCREMENT.replace('/n ', '/n/text() ');
    for (let count = 0; count < 800; count++) await tab.query(increment);
    expect(await (await Tab.open(storage)).query(`string(db:open('db'))`)).toBe('800');
  });

  it('gives back the room of a deleted document at once', async () => {
    const { storage, tab } = await openTab();
    await tab.put('db', 'large.xml', largeDocument());
    await tab.put('db', 'large.bin', new Uint8Array(100_000));
    await tab.query(`db:delete('db', 'large.xml'), db:delete('db', 'large.bin')`);
    expect((await storage.bytes()).stored).toBeLessThan(1000);
  });
});

describe('a tab that hears nothing from the others', () => {
  it('sees their commits in its next request', async () => {
    const { storage, tab } = await openTab();
    const other = await Tab.open(storage);
    expect(await outcomeOf(tab.query(`db:open('db')`))).toBe('db:open');
    await other.put('db', 'n.xml', '<n>0</n>');
    expect(await tab.query(`db:open('db')`)).toBe('<n>0</n>');
    await other.query(INCREMENT);
    expect(await tab.query(`db:open('db')`)).toBe('<n>1</n>');
  });

  it('loses no increment', async () => {
    const { storage, tab } = await openTab();
    await tab.put('db', 'n.xml', '<n>0</n>');
    const tabs = [tab, await Tab.open(storage), await Tab.open(storage)];
    const count = async (each: Tab) => {
      for (let step = 0; step < 100; step++) await each.query(INCREMENT);
    };
    await Promise.all(tabs.map(count));
    expect(await tab.query(`db:open('db')`)).toBe('<n>300</n>');
  });

  it('notices a database that was dropped and made again in as many steps', async () => {
    const { storage, tab } = await openTab();
    await tab.put('db', 'a.xml', '<old/>');
    const other = await Tab.open(storage);
    await other.query(`db:drop('db')`);
    await other.put('db', 'a.xml', '<new/>');
    expect(await tab.query(`db:open('db')`)).toBe('<new/>');
  });

  it('traces once, although the query is run again for each database that it loads', async () => {
    const { storage, tab } = await openTab();
    await tab.query(`(1 to 20) ! db:create('db' || ., <n>{.}</n>, 'n.xml')`);
    const fresh = await Tab.open(storage);
    await fresh.service.call('subscribe', { change: false, trace: true });
    const text = `cache:put('runs', sum((cache:get('runs'), 1))), sum((1 to 20) ! db:open('db' || trace(.))), cache:get('runs')`;
    expect(await fresh.query(text)).toBe('210\n1');
    expect(fresh.events.filter(({ type }) => type === 'trace')).toHaveLength(20);
  });
});

describe('a transaction that the page gave up', () => {
  it('does not hold up the next one', async () => {
    const { tab } = await openTab();
    await tab.put('lost', 'a.xml', '<a/>', await tab.service.call('begin', {}));
    const transaction = await tab.service.call('begin', {});
    await tab.put('kept', 'a.xml', '<a/>', transaction);
    await tab.service.call('commit', { transaction });
    expect(await tab.query('db:list()')).toBe('kept');
  });

  it('is not stored if the page refuses its commit', async () => {
    const { tab } = await openTab();
    const transaction = await tab.service.call('begin', {});
    await tab.put('db', 'a.xml', '<a/>', transaction);
    const beforeCommit = () => Promise.reject(new XyliteError('xylite:cancelled', 'No.'));
    const commit = tab.service.call('commit', { transaction }, { beforeCommit });
    expect([await outcomeOf(commit), await tab.query('db:list()')]).toEqual([
      'xylite:cancelled',
      '',
    ]);
  });
});
