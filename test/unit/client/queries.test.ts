import { describe, expect, test } from 'vitest';
import { open, XmlNode, xq, XyliteError } from '../../../src/index.js';
import { openShop } from './open-shop.js';

describe('values', () => {
  test('a result is an array for no, one and many items', async () => {
    const { store } = await openShop();
    const results = await Promise.all(
      ['()', '1', '1, 2', '[1, 2]'].map((text) => store.query(text)),
    );
    expect(results).toEqual([[], [1], [1, 2], [[1, 2]]]);
  });

  test.for<[unknown, string]>([
    [null, 'empty-sequence()'],
    [undefined, 'empty-sequence()'],
    [3, 'xs:integer'],
    [3.5, 'xs:double'],
    [2 ** 53, 'xs:double'],
    [2n ** 70n, 'xs:integer'],
    [new Date(), 'xs:dateTime'],
    [new Uint8Array(2), 'xs:base64Binary'],
    [[1, 2], 'xs:integer+'],
    [new Set(['a']), 'xs:string'],
    [[[1, 2]], 'array(xs:integer)'],
    [{ a: 1 }, 'map(xs:string, xs:integer)'],
    [new Map([['a', 1]]), 'map(xs:string, xs:integer)'],
  ])('%o binds to a variable declared %s', async ([value, type]) => {
    const { store } = await openShop();
    const text = `declare variable $value as ${type} external; $value instance of ${type}`;
    expect(await store.query(text, { variables: { value } })).toEqual([true]);
  });

  test('a value that does not fit the declared type is an error', async () => {
    const { store } = await openShop();
    const text = 'declare variable $n as xs:integer external; $n';
    await expect(store.query(text, { variables: { n: 'three' } })).rejects.toMatchObject({
      code: 'XPTY0004',
    });
  });

  test('nodes are XmlNodes at any depth, and a stored one can be updated through', async () => {
    const { shop } = await openShop();
    const [{ first }] = await shop.query<{ first: [XmlNode] }>(`map { 'first': [(//book)[1]] }`);
    expect(first[0]).toBeInstanceOf(XmlNode);
    expect(first[0]).toMatchObject({
      kind: 'element',
      name: 'book',
      db: 'shop',
      path: 'books.xml',
    });
    expect(`${first[0]}`).toBe('<book price="8">Emma</book>');
    await shop.query(xq`delete node ${first[0]}`);
    expect(await shop.query('//book/string()')).toEqual(['Ulysses']);
  });

  test('__proto__ is an ordinary key', async () => {
    const { store } = await openShop();
    const [map] = await store.query<object>(`map { '__proto__': <a/> }`);
    expect(Object.keys(map)).toEqual(['__proto__']);
    expect(await store.query(xq`${map}('__proto__')/name()`)).toEqual(['a']);
  });

  test('namespaces and serialization parameters apply', async () => {
    const { store } = await openShop();
    const options = { namespaces: { '': 'urn:x' }, serialization: { indent: true } };
    expect(await store.serialize('<a><b/></a>', options)).toBe('<a xmlns="urn:x">\n  <b/>\n</a>');
  });
});

describe('xq', () => {
  test('binds values, which are only ever data', async () => {
    const { shop } = await openShop();
    const name = `O'Neil & {Co}"] | //*["`;
    expect(await shop.query(xq`count(//book[. = ${name}]), ${name}`)).toEqual([0, name]);
    expect(await shop.query(xq`//book[@price < ${10}]/string(), ${3}-1`)).toEqual(['Emma', 2]);
    expect(await shop.query(xq`map { 'a': 1 }?${'a'}`)).toEqual([1]);
  });

  test('keeps backslashes', async () => {
    const { store } = await openShop();
    expect(await store.query(xq`tokenize(${'a  b'}, '\s+'), '\`\${'`)).toEqual(['a', 'b', '`${']);
  });

  test.for([xq`'${1}'`, xq`<a>${1}</a>`, xq`<a b="${1}"/>`])(
    'explains a value that stands in mere text: $text',
    async (query) => {
      const { store } = await openShop();
      await expect(store.query(query)).rejects.toThrow(/where an expression can/);
    },
  );
});

describe('iterate', () => {
  test('gives all items, across batches', async () => {
    const { store } = await openShop();
    const items = [];
    for await (const item of store.iterate('1 to 10000')) items.push(item);
    expect(items).toEqual(Array.from({ length: 10000 }, (_, index) => index + 1));
  });

  test('stops the work when the caller stops', async () => {
    const { store } = await openShop();
    let evaluated = 0;
    store.on('trace', () => evaluated++);
    for await (const item of store.iterate('for $n in 1 to 1000000000 return trace($n)')) {
      if (item === 3) break;
    }
    expect(await store.query('1')).toEqual([1]);
    expect(evaluated).toBeGreaterThanOrEqual(3);
    expect(evaluated).toBeLessThan(10000);
  });

  test('rejects at the next item once its signal fires', async () => {
    const { store } = await openShop();
    const controller = new AbortController();
    const items = store.iterate('1 to 100', { signal: controller.signal });
    await items.next();
    controller.abort();
    await expect(items.next()).rejects.toMatchObject({ code: 'xylite:cancelled' });
  });
});

test('a timeout does not count the wait behind other calls', async () => {
  const { store } = await openShop();
  const calls = [store.query('prof:sleep(600)'), store.query('1', { timeout: 500 })];
  expect(await Promise.all(calls)).toEqual([[], [1]]);
});

describe('a wrong argument is named', () => {
  const circular: any = {};
  circular.self = circular;

  test.for<[string, (store: any) => Promise<unknown>]>([
    ['The query must be a string', (store) => store.query(42)],
    ['The query must be a string', (store) => store.query(null)],
    ['permission must be one of', (store) => store.query('1', { permission: 'reed' })],
    ['no option "varables"', (store) => store.query('$a', { varables: { a: 1 } })],
    ['timeout must be a number', (store) => store.query('1', { timeout: '5s' })],
    ['must be an AbortSignal', (store) => store.query('1', { signal: new AbortController() })],
    ['$a holds a Function', (store) => store.query('$a', { variables: { a: () => 1 } })],
    ['$a holds a Promise', (store) => store.query('$a', { variables: { a: Promise.resolve() } })],
    ['$a contains itself', (store) => store.query('$a', { variables: { a: circular } })],
    ['The input must be', (store) => store.db('a').put('a.xml', { a: 1 })],
    ['The path must be a string', (store) => store.db('a').put(new Blob())],
    ['The files must be a list', (store) => store.db('a').putAll(5)],
    ['storage must be one of memory', () => open({ storage: 'indexeddb' })],
    ['no option "nme"', () => open({ nme: 'x' } as never)],
    ['options must be an object', () => open('notes' as never)],
  ])('%s', async ([message, call]) => {
    const error = await call((await openShop()).store).catch((error) => error);
    expect(error).toBeInstanceOf(XyliteError);
    expect(error).toMatchObject({
      code: 'xylite:argument',
      message: expect.stringContaining(message),
    });
  });
});
