import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { watched } from '../../../src/errors/watchdog.js';
import { coreLibrary } from '../../../src/functions/library.js';
import { PlanCache } from '../../../src/xquery/plan/plan-cache.js';
import { compileQuery } from '../../../src/xquery/query.js';
import { generatedParser, parserDeclarations } from '../../support/large-queries.js';
import { outcomeOf, useStores } from '../database/stores.js';

const openStore = useStores();

const moduleOf = (value: number) =>
  `module namespace m = 'urn:m'; declare function m:f() { ${value} };`;
const IMPORT = `import module namespace m = 'urn:m';`;
const STORED = `import module namespace m = 'urn:m' at 'code/m.xqm'; m:f()`;

/** Work as the engine counts it for cancelling. */
function turnsDuring(job: () => unknown): number {
  let turns = 0;
  watched(() => void turns++, job);
  return turns;
}

describe('a plan', () => {
  const compile = (cache: PlanCache, text: string, options = {}) =>
    compileQuery(text, { library: coreLibrary, cache, ...options }).program;

  it.each([
    { namespaces: [['p', 'urn:p']] },
    { variables: ['x'] },
    { baseUri: 'http://example.com/' },
    { defaultCollation: 'http://www.w3.org/2013/collation/UCA' },
    { strict: true },
    { optimize: false },
    { mixUpdates: true },
    { allowLibrary: true },
    { checkOption: () => undefined },
    { library: coreLibrary.with([]) },
  ])('is kept, but not for %o', (options) => {
    const cache = new PlanCache();
    const first = compile(cache, '1');
    expect(compile(cache, '1')).toBe(first);
    const second = compile(cache, '1', options);
    expect(second).not.toBe(first);
    expect(compile(cache, '1', options)).toBe(second);
  });

  it.each([
    ['many', 300, ''],
    ['long', 3, ' '.repeat(900_000)],
  ])('makes room for %s others, unless it is in use', (_, count, padding) => {
    const cache = new PlanCache();
    const [idle, used] = [compile(cache, `'idle'`), compile(cache, `'used'`)];
    for (let index = 0; index < count; index++) {
      compile(cache, index + padding);
      expect(compile(cache, `'used'`)).toBe(used);
    }
    expect(compile(cache, `'idle'`)).not.toBe(idle);
  });

  it('does not hold on to a module that is too large to keep', () => {
    const cache = new PlanCache();
    const resolver = { module: () => [{ source: moduleOf(1) + ' '.repeat(2_000_000) }] };
    const first = compile(cache, `${IMPORT} 1`, { resolver });
    expect(compile(cache, `${IMPORT} 1`, { resolver })).not.toBe(first);
  });
});

describe('the engine', () => {
  it('compiles a large query once', () => {
    const text = generatedParser(120);
    expect(turnsDuring(() => evaluate(text))).toBeGreaterThan(20);
    expect(turnsDuring(() => evaluate(text))).toBeLessThan(3);
  });

  it('checks a module once for all the queries that import it', () => {
    const source = `module namespace p = 'urn:parser'; ${parserDeclarations(120)}`;
    const resolver = { module: () => [{ source }] };
    const parse = (input: string) =>
      evaluate(`import module namespace p = 'urn:parser'; name(p:parse('${input}'))`, { resolver });
    expect(turnsDuring(() => parse('t1 t6'))).toBeGreaterThan(20);
    expect(turnsDuring(() => expect(parse('t1 t7').toJS()).toEqual(['error']))).toBeLessThan(3);
  });

  it('asks once a call for each module, and sees a change in one that another imports', () => {
    const inner = { source: '' };
    const outer = `module namespace o = 'urn:o'; ${IMPORT} declare function o:f() { m:f() };`;
    const asked: string[] = [];
    const module = (namespace: string) => {
      asked.push(namespace);
      return [namespace === 'urn:m' ? inner : { source: outer }];
    };
    for (const value of [1, 1, 2, 1]) {
      inner.source = moduleOf(value);
      const text = `import module namespace o = 'urn:o'; o:f()`;
      expect(evaluate(text, { resolver: { module } }).toJS()).toEqual([value]);
      expect(asked.splice(0)).toEqual(['urn:o', 'urn:m']);
    }
  });

  it('gives each call its own globals, nodes and variables', () => {
    const source = `module namespace m = 'urn:m'; declare variable $m:in external;
      declare variable $m:node := <a>{ $m:in }</a>;`;
    const resolver = { module: () => [{ source }] };
    const run = (value: number) =>
      evaluate(`${IMPORT} $m:node`, { resolver, variables: { 'm:in': value } }).serialize();
    expect([1, 2].map(run)).toEqual(['<a>1</a>', '<a>2</a>']);
  });

  it('calls the functions of this call', () => {
    const exports: Record<string, () => number> = { f: () => 1 };
    const run = () => evaluate('Q{urn:app}f()', { functions: { 'urn:app': exports } }).toJS();
    expect([run(), run()]).toEqual([[1], [1]]);
    exports.f = () => 2;
    expect(run()).toEqual([2]);
    expect(() => evaluate('Q{urn:app}f()')).toThrow(expect.objectContaining({ code: 'XPST0017' }));
  });
});

describe('a store', () => {
  async function storeWithModule() {
    const store = await openStore();
    const putModule = (value: number) =>
      store.query(`db:put-binary('code', $source, 'm.xqm')`, {
        variables: { source: moduleOf(value) },
      });
    await store.execute('CREATE DB code');
    await putModule(1);
    expect(await store.query(STORED)).toEqual([1]);
    return { store, putModule };
  }

  it('sees a stored module change and go', async () => {
    const { store, putModule } = await storeWithModule();
    await putModule(2);
    expect(await store.query(STORED)).toEqual([2]);
    await store.execute('OPEN code; DELETE m.xqm');
    expect(await outcomeOf(store.query(STORED))).toBe('XQST0059');
  });

  it('checks permissions for a kept plan as for a new one', async () => {
    const { store } = await storeWithModule();
    for (const text of [STORED, `db:list('code')`]) {
      const asGuest = (query: string) =>
        outcomeOf(
          store.query(`xquery:eval($query, (), map { 'permission': 'none' })`, {
            variables: { query },
          }),
        );
      const refusal = await asGuest(`${text} (: never compiled before :)`);
      expect(refusal).toMatch(/permission/);
      await store.query('xquery:eval($text)', { variables: { text } });
      expect(await asGuest(text)).toBe(refusal);
    }
  });

  it('runs a live query again when the module of its kept plan changes', async () => {
    const { store, putModule } = await storeWithModule();
    const results: unknown[] = [];
    const stop = store.live(STORED, (items) => results.push(...items));
    await expect.poll(() => results).toEqual([1]);
    await putModule(2);
    await expect.poll(() => results).toEqual([1, 2]);
    stop();
  });
});
