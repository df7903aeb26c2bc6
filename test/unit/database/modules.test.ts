import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { FaultyStorage } from './faulty-storage.js';
import { outcomeOf, useStores } from './stores.js';
import { Tab } from './tab.js';

const openStore = useStores();

function xar(name: string, version: string, body: string, dependency = ''): Uint8Array {
  return zipSync({
    'expath-pkg.xml': strToU8(`
      <package xmlns="http://expath.org/ns/pkg" name="urn:${name}" abbrev="${name}" version="${version}">
        ${dependency && `<dependency package="urn:${dependency}"/>`}
        <xquery><namespace>urn:${name}</namespace><file>main.xqm</file></xquery>
      </package>`),
    [`${name}/main.xqm`]: strToU8(`module namespace m = 'urn:${name}';
      import module namespace h = 'urn:helper' at 'lib/helper.xqm';
      declare function m:f() { h:f(), ${body} };`),
    [`${name}/lib/helper.xqm`]: strToU8(`module namespace h = 'urn:helper';
      declare function h:f() { unparsed-text('../data.txt') };`),
    [`${name}/data.txt`]: strToU8('data'),
  });
}

const call = (name: string) => `import module namespace m = 'urn:${name}'; m:f()`;

describe('the repository', () => {
  it('keeps a module for other tabs and later visits', async () => {
    const storage = new FaultyStorage();
    const [tab, other] = [await Tab.open(storage), await Tab.open(storage)];
    const install = (n: number) =>
      tab.query(`repo:install("module namespace m = 'urn:a'; declare function m:f() { ${n} };")`);
    await install(1);
    expect(await other.query(call('a'))).toBe('1');
    await install(2);
    expect(await other.query(call('a'))).toBe('2');
    expect(await other.query('repo:list(), db:list()')).toBe(
      '<package name="urn:a" type="XQuery"/>',
    );
    await tab.query(`repo:delete('urn:a')`);
    expect(await outcomeOf(other.query(call('a')))).toBe('XQST0059');
  });

  it('imports the latest version of a package, with its own files and dependencies', async () => {
    const store = await openStore();
    const install = async (bytes: Uint8Array) => {
      await store.db('files').put('p.xar', bytes, { format: 'binary' });
      return store.execute('REPO INSTALL files/p.xar');
    };
    expect(await outcomeOf(install(xar('b', '1.0', '0', 'a')))).toBe('repo:not-found');
    for (const version of ['1.10', '1.9']) await install(xar('a', version, `'${version}'`));
    await install(xar('b', '1.0', '0', 'a'));
    expect(await store.query(call('a'))).toEqual(['data', '1.10']);
    expect(await outcomeOf(store.execute('REPO DELETE urn:a'))).toBe('repo:delete');
    await store.execute('REPO DELETE urn:a-1.10');
    expect(await store.query(call('a'))).toEqual(['data', '1.9']);
    expect(await store.execute('REPO LIST')).toMatch(/urn:b +1.0 +EXPath[^]*2 package/);
  });
});

describe('a job', () => {
  it('runs after the query that started it, and may update', async () => {
    const store = await openStore('CREATE DB db');
    await store.query(`jobs:eval("db:add('db', <a>{ $n }</a>, 'a.xml')", map { 'n': 7 })`);
    await expect.poll(() => store.db('db').get('a.xml')).toBe('<a>7</a>');
  });

  it('runs once for a query that waits for it, in a script and in an iterator too', async () => {
    const store = await openStore('CREATE DB db <a/>');
    const text = `let $id := jobs:eval("insert node <b/> into db:open('db')/a") return (jobs:wait($id), count(//b))`;
    expect(await store.query(text)).toEqual([1]);
    expect(await store.execute(`XQUERY ${text}`)).toBe('2');
    const cached = `jobs:result(jobs:eval('3', (), map { 'cache': true() }))`;
    expect((await store.iterate(cached).next()).value).toBe(3);
  });

  it('is rolled back only with the transaction that started it and waited for it', async () => {
    const store = await openStore('CREATE DB own <a/>; CREATE DB other <a/>');
    const start = (name: string) => `jobs:eval("insert node <b/> into db:open('${name}')/a")`;
    const work = store.transaction(async (tx) => {
      // Neither is awaited before the other is sent, so that both jobs are due together.
      const calls = [store.query(start('other')), tx.query(`jobs:wait(${start('own')})`)];
      await Promise.all(calls);
      expect(await tx.serialize(`db:open('own')`)).toBe('<a><b/></a>');
      throw new Error('No.');
    });
    await expect(work).rejects.toThrow('No.');
    expect(await store.serialize(`db:open('own'), db:open('other')`)).toBe('<a/>\n<a><b/></a>');
  });

  it('can be waited for with a timeout, listed and stopped', async () => {
    const store = await openStore();
    await store.query(`jobs:eval('1', (), map { 'id': 'late', 'start': 'PT1H' })`);
    expect(await outcomeOf(store.query(`jobs:wait('late')`, { timeout: 20 }))).toBe(
      'xylite:timeout',
    );
    expect(await store.execute('JOBS LIST')).toMatch(/late +QueryJob +scheduled/);
    expect(await store.execute('JOBS STOP late; JOBS LIST')).toMatch(/0 Job/);
  });

  it('that is a service starts whenever the store is opened', async () => {
    const storage = new FaultyStorage();
    const first = await Tab.open(storage);
    await first.query(`jobs:eval('1', (), map { 'id': 's', 'start': 'PT1H', 'service': true() })`);
    await first.service.call('close', {});
    const second = await Tab.open(storage);
    expect(await second.query(`jobs:list() = 's'`)).toBe('true');
    await second.query(`jobs:stop('s', map { 'service': true() })`);
    expect(await (await Tab.open(storage)).query(`jobs:list() = 's'`)).toBe('false');
  });

  it('leaves its failure in the log', async () => {
    const store = await openStore();
    const text = `jobs:wait(jobs:eval('1 div 0')), admin:logs(admin:logs()[1])/@type/string()`;
    expect(await store.query(text)).toEqual(['ERROR']);
  });
});

it('keeps cached values between queries, apart from later updates, and stores them when asked', async () => {
  const storage = new FaultyStorage();
  const tab = await Tab.open(storage);
  await tab.put('db', 'a.xml', '<a><b/></a>');
  await tab.query(`store:put('a', db:open('db')/a)`);
  await tab.query(`delete node db:open('db')//b`);
  expect(await tab.query(`cache:get('a')`)).toBe('<a><b/></a>');
  expect(await (await Tab.open(storage)).query(`cache:keys()`)).toBe('');
  await tab.query('cache:write()');
  expect(await (await Tab.open(storage)).query(`cache:get('a')`)).toBe('<a><b/></a>');
});

it('keeps the latest thousand entries of the log', async () => {
  const store = await openStore();
  await store.query(`(1 to 1200) ! admin:write-log(string())`);
  const text =
    'let $entries := admin:logs() ! admin:logs(.) return (count($entries), max($entries))';
  expect(await store.query(text)).toEqual([1000, 1200]);
});
