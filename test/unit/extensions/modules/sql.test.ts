import { describe, expect, it } from 'vitest';
import { file } from '../../../../src/extensions/file.js';
import { sql } from '../../../../src/extensions/sql.js';
import { answerOf, PAUSE, storeWith } from './stores.js';

const MEMORY = `let $c := sql:connect('jdbc:sqlite::memory:') return`;
const STORED = `let $c := sql:connect('jdbc:sqlite:db/shop.sqlite') return`;
const MANUAL = `sql:connect('jdbc:sqlite:db/shop.sqlite', '', '', map { 'autocommit': false() })`;
const ENDLESS =
  'with recursive n(i) as (select 1 union all select i + 1 from n) select count(*) from n';
const run = (statement: string, connection = '$c') =>
  `sql:execute(${connection}, "${statement}") ! (if (. instance of node()) then string-join(*, '|') else .)`;

it.each([
  [run('select 1.0, 1e20, 0.1 + 0.2, 2.5e6'), '1.0|1.0E20|0.30000000000000004|2500000.0'],
  [run("select x'4142', char(1)"), 'QUI=|\uFFFD'],
  [
    run(
      'create table t(a); insert into t values (1), (2); create table u(a); select sum(a) from t',
    ),
    '0\n2\n0\n3',
  ],
  [run('create table t(a); insert into t values (5) returning a; select * from t where 0'), '0\n5'],
  [run(''), 'sql:error'],
  [run("/* */ attach 'x' as x"), 'sql:error'],
  [run("vacuum into 'x'"), 'sql:error'],
  [`sql:prepare($c, 'select 1; select 2')`, 'sql:error'],
  [`string(sql:execute-prepared(sql:prepare($c, 'select 1; -- one')))`, '1'],
  ['sql:commit($c)', 'sql:error'],
  [`sql:close($c), ${run('select 1')}`, 'sql:id'],
  [
    `let $p := sql:prepare($c, 'select 1') return (sql:close($c), sql:execute-prepared($p))`,
    'sql:id',
  ],
  ['sql:execute-prepared($c)', 'sql:id'],
  [`sql:init('org.sqlite.JDBC'), sql:init('org.postgresql.Driver')`, 'sql:init'],
  [`sql:execute($c, '${ENDLESS}', map { 'timeout': 0.05 })`, 'sql:timeout'],
])('%s', async (query, answer) => {
  expect(await answerOf(await storeWith(sql), `${MEMORY} (${query})`)).toBe(answer);
});

it.each([
  ['string', "'); drop table t; --", "'); drop table t; --|text"],
  ['long', '9007199254740993', '9007199254740993|integer'],
  ['double', '2', '2.0|real'],
  ['float', '0.1', '0.10000000149011612|real'],
  ['bigdecimal', '1.50', '1.50|text'],
  ['timestamp', '2020-02-03T10:11:12.5', '2020-02-03 10:11:12.5|text'],
  ['blob', 'QUI=', 'QUI=|blob'],
  ['int', '3000000000', 'sql:type'],
  ['date', '2021-02-30', 'sql:type'],
  ['boolean', 'perhaps', 'sql:type'],
])('binds the %s %s', async (type, value, answer) => {
  const query = `${MEMORY} sql:execute-prepared(sql:prepare($c, 'select ?1, typeof(?1)'),
    <sql:parameters><sql:parameter type="{ $type }">{ $value }</sql:parameter></sql:parameters>) ! string-join(*, '|')`;
  expect(await answerOf(await storeWith(sql), query, { variables: { type, value } })).toBe(answer);
});

describe('a file in a database', () => {
  async function openShop() {
    const store = await storeWith(sql, file);
    await store.db('db').put('a.xml', '<a/>');
    await store.query(`${STORED} ${run('create table t(a); insert into t values (1)')}`);
    const rows = () => store.serialize(`${STORED} ${run('select group_concat(a) from t')}`);
    return { store, rows };
  }

  it('is a binary resource that only a write changes', async () => {
    const { store, rows } = await openShop();
    const version = await store.db('db').version('shop.sqlite');
    expect(await rows()).toBe('1');
    expect(await store.db('db').version('shop.sqlite')).toBe(version);
    expect(await ((await store.db('db').get('shop.sqlite')) as Blob).text()).toMatch(
      /^SQLite format 3/,
    );
    expect(
      await store
        .db('db')
        .serialize(run('select a from t', `sql:connect('jdbc:sqlite:shop.sqlite')`)),
    ).toBe('1');
  });

  it('keeps what is committed, once, and nothing of a query that fails', async () => {
    const { store, rows } = await openShop();
    await store.query(`${STORED} (${run('insert into t values (2)')}, ${PAUSE})`);
    await answerOf(store, `${STORED} (${run('insert into t values (0)')}, error())`);
    await store.query(
      `let $c := ${MANUAL} return (${run('insert into t values (3)')}, sql:commit($c), ${run('insert into t values (0)')})`,
    );
    expect(await rows()).toBe('1,2,3');
  });

  it("is shared by a query's connections, but not inside a transaction", async () => {
    const { store, rows } = await openShop();
    const both = `let $m := ${MANUAL} return ${STORED}`;
    const insert = run('insert into t values (2)', '$m');
    expect(await answerOf(store, `${both} (${insert}, ${run('select * from t')})`)).toBe(
      'sql:error',
    );
    await store.query(`${both} (${insert}, sql:commit($m), ${run('insert into t values (3)')})`);
    expect(await rows()).toBe('1,2,3');
  });

  it('needs read to be opened and write to be changed', async () => {
    const { store, rows } = await openShop();
    const under = (permission, statement) =>
      answerOf(store, `${STORED} ${run(statement)}`, { permission });
    expect(await under('none', 'select * from t')).toBe('basex:permission');
    expect(await under('read', 'select * from t')).toBe('1');
    expect(await under('read', 'pragma query_only = off; delete from t')).toBe('basex:permission');
    expect(await under('read', 'pragma user_version = 3')).toBe('basex:permission');
    expect(await under('write', 'insert into t values (2)')).toBe('1');
    expect(await rows()).toBe('1,2');
  });

  it('is written by an iterator that is left early, and only read by a live query', async () => {
    const { store } = await openShop();
    const seen: unknown[] = [];
    store.live(`${STORED} ${run('select count(*) from t')}`, ([count]) => seen.push(count));
    await expect.poll(() => seen).toEqual(['1']);
    const query = `${STORED} (${run('insert into t values (2)')}, 1 to 100000)`;
    for await (const item of store.iterate(query)) if (item) break;
    await expect.poll(() => seen).toEqual(['1', '2']);
    const refusal = await new Promise((onError) => store.live(query, () => {}, { onError }));
    expect(refusal).toMatchObject({ code: 'xylite:updating' });
  });

  it('is unharmed by a timeout', async () => {
    const { store, rows } = await openShop();
    const query = `${STORED} ${run(`delete from t; ${ENDLESS}`)}`;
    expect(await answerOf(store, query, { timeout: 100 })).toBe('xylite:timeout');
    expect(await rows()).toBe('1');
  });

  it('is refused, and left alone, if it is something else', async () => {
    const { store } = await openShop();
    await store.db('db').put('b.bin', new Uint8Array(2000).fill(7), { format: 'binary' });
    for (const address of ['db/a.xml', 'db/b.bin', 'none/a.sqlite']) {
      expect(
        await answerOf(store, run('create table u(a)', `sql:connect('jdbc:sqlite:${address}')`)),
      ).toBe('sql:error');
    }
  });

  it('can be read, but not changed, at any other address', async () => {
    const { store } = await openShop();
    await store.query(`file:write-binary('copy.db', db:retrieve('db', 'shop.sqlite'))`);
    const copy = `sql:connect('jdbc:sqlite:copy.db')`;
    expect(await answerOf(store, run('select * from t', copy))).toBe('1');
    expect(await answerOf(store, run('delete from t', copy))).toBe('sql:error');
  });
});
