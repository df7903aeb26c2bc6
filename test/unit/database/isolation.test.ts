import { describe, expect, it, vi } from 'vitest';
import { xq, type Change, type Store } from '../../../src/index.js';
import { largeDocument, outcomeOf, useStores } from './stores.js';

const openStore = useStores();
const INCREMENT = 'replace value of node /n with /n + 1';

describe('a transaction', () => {
  it('sees its own writes, which nobody else sees before it ends', async () => {
    const store = await openStore('CREATE DB db <n>0</n>');
    await store.transaction(async (tx) => {
      await tx.db('db').query(INCREMENT);
      await tx.db('other').put('a.xml', '<a/>');
      expect(await tx.query('string(/n), db:list()')).toEqual(['1', 'db', 'other']);
      expect(await store.query('string(/n), db:list()')).toEqual(['0', 'db']);
    });
    expect(await store.query('string(/n), db:list()')).toEqual(['1', 'db', 'other']);
  });

  it('leaves nothing behind when its function throws', async () => {
    const store = await openStore('CREATE DB db <n>0</n>');
    const work = store.transaction(async (tx) => {
      await tx.execute(`XQUERY ${INCREMENT}\nCOPY db copy\nCREATE BACKUP db`);
      throw new Error('No.');
    });
    await expect(work).rejects.toThrow('No.');
    expect(await store.query('string(/n), db:list(), db:backups()')).toEqual(['0', 'db']);
  });

  it('runs again when what it read has changed', async () => {
    const store = await openStore('CREATE DB db <n>0</n>');
    let runs = 0;
    await store.transaction(async (tx) => {
      const [before] = await tx.query<number>('number(/n)');
      if (runs++ === 0) await store.query(INCREMENT);
      await tx.query(xq`replace value of node /n with ${before + 10}`);
    });
    expect([runs, await store.serialize('/n')]).toEqual([2, '<n>11</n>']);
  });

  describe('while 50 move from x to y', () => {
    const ACCOUNTS = 'CREATE DB x <n>100</n>\nCREATE DB y <n>0</n>';
    const MOVE = `for $n in db:open('x')/n return replace value of node $n with $n - 50,
      for $n in db:open('y')/n return replace value of node $n with $n + 50`;
    const balance = async (tx: Store, name: string) =>
      (await tx.db(name).query<number>('number(/n)'))[0];

    it.each([
      ['has not looked at y', '()'],
      ['knows that y exists', `db:exists('y')`],
      ['has listed the databases', 'db:list()'],
    ])('never sees a wrong sum if it %s', async (_, look) => {
      const store = await openStore(ACCOUNTS);
      const sums: number[] = [];
      let runs = 0;
      await store.transaction(async (tx) => {
        await tx.query(look);
        const x = await balance(tx, 'x');
        if (runs++ === 0) await store.query(MOVE);
        sums.push(x + (await balance(tx, 'y')));
      });
      expect([runs, sums]).toEqual([2, [100]]);
    });

    it('runs again although its query and its function catch every error', async () => {
      const store = await openStore(ACCOUNTS);
      let runs = 0;
      const seen = await store.transaction(async (tx) => {
        const x = await balance(tx, 'x');
        if (runs++ === 0) await store.query(MOVE);
        const text = `try { number(db:open('y' || '')/n) } catch * { -1 }`;
        return [x, await tx.query(text).catch(() => 'failed')];
      });
      expect(seen).toEqual([50, [50]]);
    });

    it('runs again if it throws over what is no longer so, and else gives its own error', async () => {
      const store = await openStore(ACCOUNTS);
      let runs = 0;
      const work = store.transaction(async (tx) => {
        const y = await balance(tx, 'y');
        if (runs++ === 0) await store.query(MOVE);
        throw new Error(`y has ${y}.`);
      });
      await expect(work).rejects.toThrow('y has 50.');
      expect(runs).toBe(2);
    });

    it('runs once if it had read neither before', async () => {
      const store = await openStore(`${ACCOUNTS}\nCREATE DB z <n>7</n>`);
      const work = vi.fn(async (tx) => {
        await balance(tx, 'z');
        await store.query(MOVE);
        return [await balance(tx, 'x'), await balance(tx, 'y')];
      });
      expect(await store.transaction(work)).toEqual([50, 50]);
      expect(work).toHaveBeenCalledOnce();
    });
  });

  it('runs once when only another database has changed', async () => {
    const store = await openStore('CREATE DB db <n>0</n>');
    const work = vi.fn(async (tx) => {
      await tx.query(INCREMENT);
      await store.db('other').put('a.xml', '<a/>');
    });
    await store.transaction(work);
    expect(work).toHaveBeenCalledOnce();
    expect(await store.query('string(/n), db:list()')).toEqual(['1', 'db', 'other']);
  });

  it('goes on after a failure that its function caught', async () => {
    const store = await openStore('CREATE DB db <n>0</n>');
    await store.transaction(async (tx) => {
      await tx.query(INCREMENT);
      expect(await outcomeOf(tx.query(`${INCREMENT}, db:rename('db', 'db.xml', '')`))).toBe(
        'db:path',
      );
    });
    expect(await store.serialize('/n')).toBe('<n>1</n>');
  });
});

describe('an iterator', () => {
  it('keeps the state that it started in while the loop updates', async () => {
    const store = await openStore(`CREATE DB db ${largeDocument()}`);
    let count = 0;
    for await (const text of store.iterate('for $row in //row return string($row)')) {
      if (count++ === 0) await store.query('delete nodes //row');
      expect(text).toBe('text');
    }
    expect([count, await store.query('count(//row)')]).toEqual([3000, [0]]);
  });

  it('reports an update that it cannot store', async () => {
    const store = await openStore('SET MIXUPDATES true');
    const items = store.iterate(`function-lookup(xs:QName('db:create'), 1)('new')`);
    expect(await outcomeOf(items.next())).toBe('xylite:updating');
  });

  it('delivers the items before an error', async () => {
    const store = await openStore();
    const seen: unknown[] = [];
    const loop = async () => {
      for await (const item of store.iterate('for $n in (2, 1, 0) return 2 idiv $n'))
        seen.push(item);
    };
    expect([await outcomeOf(loop()), seen]).toEqual(['FOAR0001', [1, 2]]);
  });
});

describe('a live query', () => {
  it('fires only when its result differs, and runs only for the databases that it reads', async () => {
    const store = await openStore('CREATE DB other <o/>\nCREATE DB db <n>0</n>');
    const results: unknown[] = [];
    const runs: string[] = [];
    store.on('trace', (message) => runs.push(message));
    const stop = store.db('db').live('trace(/n > 1)', ([isLarge]) => results.push(isLarge));
    for (const update of [INCREMENT, `db:add('other', <a/>, 'a.xml')`, INCREMENT]) {
      await store.query(update);
    }
    await store.query('1');
    stop();
    await store.query('replace value of node /n with 0');
    await store.query('1');
    expect([results, runs.length]).toEqual([[false, true], 3]);
  });

  it('follows a database from before it exists until after it is dropped', async () => {
    const store = await openStore();
    const counts: unknown[] = [];
    store.db('db').live('count(//a)', ([count]) => counts.push(count));
    await store.db('db').put('a.xml', '<a/>');
    await store.db('db').drop();
    await expect.poll(() => counts).toEqual([0, 1, 0]);
  });

  it('follows the database that a command opens', async () => {
    const store = await openStore('CREATE DB a <a/>');
    const names: unknown[] = [];
    store.live('name(/*)', ([name]) => names.push(name));
    await store.execute('CREATE DB b <b/>');
    await expect.poll(() => names).toEqual(['a', 'b']);
  });

  it('reports an error once, and recovers', async () => {
    const store = await openStore();
    const seen: unknown[] = [];
    store.live(`count(db:open('db'))`, ([count]) => seen.push(count), {
      onError: ({ code }) => seen.push(code),
    });
    await store.db('db').put('a.xml', '<a/>');
    await expect.poll(() => seen).toEqual(['db:open', 1]);
  });
});

it('tells subscribers of each stored change, and of no other', async () => {
  const store = await openStore();
  const changes: string[] = [];
  store.on('change', ({ kind, database, path }: Change) =>
    changes.push(`${kind} ${database}/${path ?? ''}`),
  );
  const db = store.db('db');
  await db.put('a.xml', '<a/>');
  await db.put('b.xml', '<b/>');
  await db.query('insert node <x/> into /b');
  await outcomeOf(db.query('insert node <x/> into /a, error()'));
  await store.createBackup('db');
  await db.rename('a.xml', 'c.xml');
  await db.drop();
  expect(changes).toEqual([
    'create db/',
    'put db/a.xml',
    'put db/b.xml',
    'update db/b.xml',
    'delete db/a.xml',
    'put db/c.xml',
    'drop db/',
  ]);
});
