import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../../src/engine.js';
import { open } from '../../../../src/index.js';

const run = (query: string, exports: object) =>
  evaluate(query, { functions: { 'urn:app': exports }, namespaces: { app: 'urn:app' } }).toJS();

describe('a JavaScript function', () => {
  it('gets null, a value or an array for none, one or many items', () => {
    const show = (...args) => JSON.stringify(args);
    expect(run(`app:show((), 1, ('a', 2.5), map { 'k': [true()] })`, { show })).toEqual([
      '[null,1,["a",2.5],{"k":[true]}]',
    ]);
  });

  it('returns a sequence as an array, and keeps the identity of nodes', () => {
    const query = 'let $a := <a/> return (count(app:twice($a)), app:twice($a)[2] is $a)';
    expect(run(query, { twice: (node) => [node, node] })).toEqual([2, true]);
  });

  it('answers to a hyphenated name, an import and a reference', () => {
    const query = `import module namespace m = 'urn:app'; m:add-one(1), for-each(2, m:addOne#1)`;
    expect(run(query, { addOne: (number) => number + 1 })).toEqual([2, 3]);
  });

  it('is called each time, however constant the call looks', () => {
    let calls = 0;
    expect(run('for $i in 1 to 3 return app:next()', { next: () => ++calls })).toEqual([1, 2, 3]);
  });

  it('raises what it throws as an error that a query can catch', () => {
    const query = 'try { app:parse("{") } catch xylite:javascript { $err:description }';
    expect(run(query, { parse: JSON.parse })[0]).toMatch(/^Q\{urn:app\}parse failed: /);
  });

  it('cannot be asynchronous without a store', () => {
    expect(() => run('app:late()', { late: () => Promise.reject(new Error()) })).toThrow(/promise/);
  });

  it("cannot replace one of Xylite's", () => {
    const functions = { 'http://www.w3.org/2005/xpath-functions': { count: () => 0 } };
    expect(() => evaluate('1', { functions })).toThrow(/use one of your own/);
  });

  it('comes to a store from a module, and may ask for a permission', async () => {
    const source = 'export const free = () => 1, guarded = () => 2; guarded.permission = "write";';
    const store = await open({ storage: 'memory' });
    await store.registerModule('urn:app', `data:text/javascript,${encodeURIComponent(source)}`);
    const asReader = (query: string) => store.query(query, { permission: 'read' });
    expect(await asReader('Q{urn:app}free()')).toEqual([1]);
    await expect(asReader('Q{urn:app}guarded()')).rejects.toMatchObject({
      code: 'basex:permission',
    });
    expect(await store.query(`xquery:eval('Q{urn:app}guarded()')`)).toEqual([2]);
    await store.close();
  });
});
