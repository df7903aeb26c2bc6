import { expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { openTestTab } from './page-helpers.js';

const browser = useEveryBrowser({ routes: { '/books.csv': 'title,price\nEmma,8\n' } });

test('handles are ordinary objects, which can be awaited, logged and wrapped in proxies', async () => {
  const page = await openTestTab(browser);
  const outcome = await page.evaluate(async () => {
    const store = await xylite.open({ storage: 'memory' });
    const db = store.db('shop');
    const { query } = new Proxy(await store, {});
    return {
      types: [typeof store, typeof db, 'then' in db],
      json: JSON.stringify({ store, db }),
      answer: await query('1'),
    };
  });
  expect(outcome).toEqual({
    types: ['object', 'object', false],
    json: '{"store":{"name":"xylite","storage":"memory"},"db":{"name":"shop"}}',
    answer: [1],
  });
});

test('arguments are copied at the call, from proxies too, and no buffer is detached', async () => {
  const page = await openTestTab(browser);
  const outcome = await page.evaluate(async () => {
    const db = (await xylite.open({ storage: 'memory' })).db('shop');
    const bytes = new TextEncoder().encode('...<a/>...');
    const tags = new Proxy(['old'], {});
    const variables = new Proxy({ filter: new Proxy({ tags }, {}), url: new URL('urn:x') }, {});
    const storing = db.put('a.xml', bytes.subarray(3, 7));
    const asking = db.query('$filter?tags?*, $url', { variables });
    bytes.fill(0);
    tags.push('new');
    await storing;
    return { items: await asking, xml: await db.get('a.xml'), length: bytes.byteLength };
  });
  expect(outcome).toEqual({ items: ['old', 'urn:x'], xml: '<a/>', length: 10 });
});

test('values keep their types on the way to the worker and back', async () => {
  const page = await openTestTab(browser);
  const items = await page.evaluate(async () => {
    const store = await xylite.open({ storage: 'memory' });
    const items = await store.query(xylite.xq`
      ${2n ** 64n} + 1, ${3} instance of xs:integer, ${new Date(0)}, count(${null}),
      ${{ list: [1, null, { deep: true }] }}, ${`O'Neil & {Co}`}, ${new Uint8Array([1, 2])}`);
    return [...items, items.pop() instanceof Uint8Array];
  });
  expect(items).toEqual([
    2n ** 64n + 1n,
    true,
    '1970-01-01T00:00:00Z',
    0,
    { list: [1, null, { deep: true }] },
    `O'Neil & {Co}`,
    new Uint8Array([1, 2]),
    true,
  ]);
});

test('every kind of node goes to the DOM and back', async () => {
  const page = await openTestTab(browser);
  const outcome = await page.evaluate(async () => {
    const store = await xylite.open({ storage: 'memory' });
    const query = `
      document { <!--top-->, <a/> }, document { 'text', <a/>, <b/> },
      <p:a xmlns:p="urn:p" b="1">x &amp; y</p:a>, attribute { QName('urn:p', 'p:b') } { '"&lt;&#10;' },
      text { 'a &lt; b &amp; c' }, <!-- a & b -->, <?target a & b?>`;
    const nodes = await store.query<InstanceType<typeof xylite.XmlNode>>(query);
    const dom = nodes.map((node) => node.toDOM());
    const isSame = (copies: unknown[]) =>
      store.query(`deep-equal($copies, (${query}))`, { variables: { copies } });
    return {
      types: dom.map((node) => node.nodeType),
      values: [dom[2].textContent, dom[3].nodeValue, dom[4].nodeValue],
      same: [await isSame(nodes), await isSame(dom)],
    };
  });
  expect(outcome).toEqual({
    types: [9, 11, 1, 2, 3, 8, 7],
    values: ['x & y', '"<\n', 'a < b & c'],
    same: [[true], [true]],
  });
});

test('a DOM document has only its own children, in a store and in the engine', async () => {
  const page = await openTestTab(browser);
  const counts = await page.evaluate(async () => {
    const xml = '<?xml version="1.0"?><!--before--><a/><?after it?>';
    const options = { variables: { dom: new DOMParser().parseFromString(xml, 'application/xml') } };
    const store = await xylite.open({ storage: 'memory' });
    const { evaluate } = await importModule('xylite/engine');
    const query = 'declare variable $dom external; count($dom/node())';
    return [...(await store.query(query, options)), ...evaluate(query, options).toJS()];
  });
  expect(counts).toEqual([3, 3]);
});

test('put takes every kind of input, and reports progress', async () => {
  const page = await openTestTab(browser);
  const outcome = await page.evaluate(async () => {
    const db = (await xylite.open({ name: 'inputs' })).db('shop');
    const xml = '<a>€</a>';
    const bytes = new TextEncoder().encode(xml);
    const progress: unknown[] = [];
    const byteByByte = new ReadableStream({
      start(stream) {
        for (const byte of bytes) stream.enqueue(Uint8Array.of(byte));
        stream.close();
      },
    });
    const dom = new DOMParser().parseFromString(xml, 'application/xml');
    const inputs = [xml, bytes, bytes.buffer, new Response(xml), byteByByte, dom];
    for (const [index, input] of inputs.entries()) await db.put(`${index}.xml`, input);
    await db.put('blob.xml', new Blob([xml]), { onProgress: (report) => progress.push(report) });
    await db.putAll([
      new File([xml], 'file.xml'),
      { path: 'books', input: new URL('/books.csv', location.href) },
    ]);
    return {
      texts: await db.query('/a/string()'),
      title: await db.query('//title/string()'),
      progress: progress.at(-1),
      missing: await failureOf(db.put('x.xml', new URL('/missing.xml', location.href))),
    };
  });
  expect(outcome).toMatchObject({
    texts: Array(8).fill('€'),
    title: ['Emma'],
    progress: { loaded: 10, total: 10 },
    missing: { code: 'xylite:input', message: expect.stringContaining('404') },
  });
});

test('the store tells what it uses of its quota', async () => {
  const page = await openTestTab(browser);
  const { usage, quota, persistent, granted } = await page.evaluate(async () => {
    const store = await xylite.open({ name: 'usage' });
    await store.db('shop').put('a.xml', '<a/>');
    const granted = await store.persist();
    return { ...(await store.usage()), granted };
  });
  expect(usage).toBeGreaterThan(0);
  expect(quota).toBeGreaterThan(usage!);
  expect(persistent).toBe(granted);
});
