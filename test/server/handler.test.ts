/** The handler over a store in memory, with no socket in between. */
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { open, type Store } from '../../src/index.js';
import { createHandler } from '../../src/server.js';
import { ask, PASSWORD, type Asking } from '../support/server/process.js';

const APP = `module namespace app = 'urn:app';
  declare %rest:path('/get') function app:get() { session:get('v', 'none') };
  declare %rest:path('/set/{$size}') function app:set($size as xs:integer) {
    session:set('v', string-join((1 to $size) ! 'x'))
  };
  declare %rest:path('/fail') function app:fail() { session:set('v', 'failed'), error() };
  declare %rest:path('/all') function app:all() { sessions:ids() ! sessions:get(., 'v') };
  declare %rest:path('/bytes') %output:media-type('image/png') function app:bytes() { xs:hexBinary('FF00') };
  declare %rest:path('/latin') %output:encoding('ISO-8859-1') %output:method('text') function app:latin() { 'é' };
  declare %rest:path('/parts') %rest:POST('{$parts}') function app:parts($parts) { $parts ! string() };
  declare %rest:path('/form') %rest:form-param('a', '{$a}', 0) function app:form($a as xs:string*) {
    $a, request:parameter('b'), request:context-path()
  };
  declare %rest:path('/own') %rest:method('REPORT', '{$body}') function app:own($body) { $body };
  declare %rest:path('/loop') function app:loop() { web:forward('/loop') };
  declare %updating %rest:path('/half') function app:half() {
    db:create('half'), update:output(<rest:response><http:response status="7"/></rest:response>)
  };`;

let store: Store;
let handle: (request: Request) => Promise<Response>;
const send = (method: string, path: string, asking: Asking = {}) =>
  ask(handle, `http://localhost/app${path}`, { method, ...asking });
const statusOf = async (...args: Parameters<typeof send>) => (await send(...args)).status;
const textOf = async (...args: Parameters<typeof send>) => (await send(...args)).text;
const COOK = { login: 'cook:secret' };
const xml = (body: string, headers = {}) => ({
  body,
  headers: { 'content-type': 'application/xml', ...headers },
});

beforeAll(async () => {
  store = await open();
  handle = await createHandler(store, { base: '/app', webapp: { 'app.xqm': APP } });
  await store.execute(`ALTER PASSWORD admin ${PASSWORD}; CREATE USER cook secret
    GRANT write ON shop TO cook; GRANT read ON lent* TO cook`);
});
beforeEach(() => store.execute('CREATE DB shop <a/>; CREATE DB lent <a/>; CREATE DB vault <a/>'));
afterEach(() => void vi.useRealTimers());
afterAll(() => store.close());

describe.each(['/rest', '/webdav'])('conditional requests at %s', (service) => {
  const path = `${service}/shop/b.xml`;

  test('a stale write is refused, and of eight that race one wins', async () => {
    const create = xml('<b/>', { 'if-none-match': '*' });
    const etag = (await send('PUT', path, create)).headers.get('etag')!;
    expect(etag).toBe(`"${await store.db('shop').version('b.xml')}"`);
    expect(await statusOf('PUT', path, create)).toBe(412);
    expect(await statusOf('GET', path, { headers: { 'if-none-match': etag } })).toBe(304);
    const racers = [...'12345678'].map((n) =>
      statusOf('PUT', path, xml(`<b>${n}</b>`, { 'if-match': etag })),
    );
    expect((await Promise.all(racers)).filter((status) => status !== 412)).toHaveLength(1);
    expect(await statusOf('DELETE', path, { headers: { 'if-match': etag } })).toBe(412);
  });

  test('an update changes the ETag, and a binary has ranges', async () => {
    const before = (await send('PUT', path, xml('<b/>'))).headers.get('etag');
    await store.db('shop').query('insert node 1 into /b');
    expect((await send('GET', path)).headers.get('etag')).not.toBe(before);
    await store.db('shop').put('c.bin', new TextEncoder().encode('abcdef'));
    const part = await send('GET', `${service}/shop/c.bin`, { headers: { range: 'bytes=1-2' } });
    expect([part.status, part.text, part.headers.get('content-range')]).toEqual([
      206,
      'bc',
      'bytes 1-2/6',
    ]);
  });
});

describe('rights for single databases', () => {
  const query = (text: string) => send('GET', `/rest?query=${encodeURIComponent(text)}`, COOK);

  test.for([
    `db:open('vault')`,
    `doc('vault/vault.xml')`,
    `collection('vault')`,
    `db:list('vault')`,
    `xquery:eval('db:open("vault")')`,
    `delete node db:open('lent')/a`,
    `db:add('lent', <b/>, 'b.xml')`,
    `db:replace('shop', 'b.xml', 'vault/vault.xml')`,
    `put(<b/>, 'lent/b.xml')`,
    `db:drop('shop')`,
    `db:copy('vault', 'shop')`,
    `cache:get('a')`,
    `user:grant('cook', 'admin')`,
    `user:list-details('admin')`,
    `sessions:ids()`,
    `jobs:eval('1')`,
  ])('%s is 403', async (text) => {
    expect((await query(text)).status).toBe(403);
  });

  test('allow what was granted, and hide the rest', async () => {
    expect((await query(`insert node db:open('lent')/a into db:open('shop')/a`)).status).toBe(200);
    expect((await query('db:list(), user:list()')).text).toBe('lent\nshop\ncook');
    expect(
      await textOf('PROPFIND', '/webdav/', { ...COOK, headers: { depth: '1' } }),
    ).not.toContain('vault');
    const to = (destination: string) => ({
      ...COOK,
      headers: { destination: `/app/webdav/${destination}` },
    });
    const statuses = [
      await statusOf('COPY', '/webdav/lent/lent.xml', to('shop/c.xml')),
      await statusOf('MOVE', '/webdav/lent/lent.xml', to('shop/d.xml')),
      await statusOf('COPY', '/webdav/vault/vault.xml', to('shop/e.xml')),
      await statusOf('MKCOL', '/webdav/lent/folder', COOK),
      await statusOf('MKCOL', '/webdav/lent2', COOK),
      await statusOf('GET', '/rest/lent?command=DELETE+lent.xml', COOK),
      await statusOf('GET', '/rest?command=LIST+vault', COOK),
      await statusOf('GET', '/rest?query=1+%2B', COOK),
    ];
    expect(statuses).toEqual([201, 403, 403, 403, 403, 403, 403, 400]);
  });
});

describe('WebDAV', () => {
  const to = (path: string) => ({
    headers: { destination: `http://localhost/app/webdav/${path}` },
  });
  const LOCK = `<lockinfo xmlns="DAV:"><lockscope><exclusive/></lockscope><locktype><write/></locktype></lockinfo>`;

  test('keeps what is not well-formed byte for byte, and parses it once it is renamed to XML', async () => {
    await send('PUT', '/webdav/shop/bad.xml', { body: '<a>&nbsp;' });
    await send('PUT', '/webdav/shop/save.tmp', { body: '<saved/>' });
    await send('MOVE', '/webdav/shop/save.tmp', to('shop/shop.xml'));
    expect(await textOf('GET', '/webdav/shop/bad.xml')).toBe('<a>&nbsp;');
    expect(await store.db('shop').serialize(`/, db:list('shop')`)).toBe(
      '<saved/>\nshop.xml\nbad.xml',
    );
  });

  test('edits a document of another format as its file', async () => {
    await store.db('shop').put('a.csv', 'name,n\nAda,1\n');
    await send('PUT', '/webdav/shop/a.csv', {
      body: `${await textOf('GET', '/webdav/shop/a.csv')}Bob,2\n`,
    });
    expect(await store.db('shop').query('//name/string()')).toEqual(['Ada', 'Bob']);
  });

  test('moves and copies whole databases, with their empty folders and properties', async () => {
    const body = `<propertyupdate xmlns="DAV:"><set><prop><jam xmlns="urn:x">fig</jam></prop></set></propertyupdate>`;
    await send('MKCOL', '/webdav/shop/empty');
    await send('PROPPATCH', '/webdav/shop/shop.xml', { body });
    const statuses = [
      await statusOf('MOVE', '/webdav/shop', to('vault')),
      await statusOf('COPY', '/webdav/vault', to('lent/inner')),
      await statusOf('MOVE', '/webdav/lent/inner', to('shop')),
    ];
    expect(statuses).toEqual([204, 201, 201]);
    for (const name of ['shop', 'vault']) {
      expect(await textOf('PROPFIND', `/webdav/${name}`)).toMatch(/\/empty\/<.*shop\.xml<.*>fig</);
    }
    expect(await store.db('lent').list()).toEqual(['lent.xml']);
  });

  test('a lock binds REST and other users too, and runs out within an hour', async () => {
    const locked = await send('LOCK', '/webdav/shop/shop.xml', {
      body: LOCK,
      headers: { timeout: 'Infinite' },
    });
    const token = { if: `(${locked.headers.get('lock-token')})` };
    expect(await statusOf('PUT', '/rest/shop/shop.xml', xml('<b/>'))).toBe(423);
    expect(await statusOf('DELETE', '/rest/shop')).toBe(423);
    expect(await statusOf('PUT', '/webdav/shop/shop.xml', { ...xml('<b/>', token), ...COOK })).toBe(
      423,
    );
    expect(await statusOf('PUT', '/rest/shop/shop.xml', xml('<b/>', token))).toBe(201);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_601_000 });
    expect(await statusOf('DELETE', '/webdav/shop/shop.xml')).toBe(204);
  });

  test('there are at most a thousand locks', async () => {
    const shared = { body: LOCK.replace('exclusive', 'shared') };
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 7_200_000 });
    const statuses = await Promise.all(
      Array.from({ length: 1002 }, () => statusOf('LOCK', '/webdav/lent', shared)),
    );
    expect(new Set(statuses.slice(-2))).toEqual(new Set([507]));
  });
});

describe('RESTXQ', () => {
  test('a session is kept only by a request that succeeds, within its limits, for its user', async () => {
    const line = (
      await send('GET', '/set/2', { headers: { cookie: 'JSESSIONID=chosen' } })
    ).headers.get('set-cookie')!;
    expect(line).toMatch(/^JSESSIONID=\w{40}; Path=\/app; HttpOnly; SameSite=Lax$/);
    const headers = { cookie: line.split(';')[0] };
    expect(await statusOf('GET', '/fail', { headers })).toBe(500);
    expect(await textOf('GET', '/set/2000000', { headers })).toContain('session:set');
    await send('GET', '/set/3', { headers: { ...headers, 'sec-fetch-site': 'cross-site' } });
    expect([await textOf('GET', '/get', { headers }), await textOf('GET', '/all')]).toEqual([
      'xx',
      'xx',
    ]);
    expect(await textOf('GET', '/get', { headers, ...COOK })).toBe('none');
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 31 * 60_000 });
    expect(await textOf('GET', '/get', { headers })).toBe('none');
  });

  test('binaries and other encodings are sent as their bytes', async () => {
    const anonymous = await createHandler(store, {
      restxqUser: 'cook',
      webapp: { 'app.xqm': APP },
    });
    const bytesAt = async (path: string) => [
      ...new Uint8Array(
        await (await anonymous(new Request(`http://localhost${path}`))).arrayBuffer(),
      ),
    ];
    expect([await bytesAt('/bytes'), await bytesAt('/latin')]).toEqual([[255, 0], [0xe9]]);
  });

  test('forms, parts and methods of its own reach a function', async () => {
    expect(await textOf('POST', '/form?b=3', { body: new URLSearchParams('a=1&a=é+%00') })).toBe(
      '1\né \ufffd\n3\n/app',
    );
    expect(await textOf('POST', '/form')).toBe('0\n/app');
    const parts = '--x\r\nContent-Type: text/xml\r\n\r\n<a>1</a>\r\n--x\r\n\r\n--xy\r\n--x--';
    const headers = { 'content-type': 'multipart/mixed; boundary=x' };
    expect(await textOf('POST', '/parts', { body: parts, headers })).toBe('1\n--xy');
    expect(await statusOf('POST', '/parts', { body: parts.slice(0, -5), headers })).toBe(400);
    expect(await textOf('REPORT', '/own', xml('<a/>'))).toBe('<a/>');
  });

  test('an endless forward ends, and a response that cannot be made stops the update', async () => {
    expect([await statusOf('GET', '/loop'), await statusOf('GET', '/half')]).toEqual([500, 500]);
    expect(await store.query(`db:exists('half')`)).toEqual([false]);
  });
});

test('changes to users wait for the end of the query, and a failed try takes them back', async () => {
  await store.query(`try { user:grant('cook', 'admin'), error() } catch * { () }`);
  expect(await store.query(`string(user:list-details('cook')/@permission)`)).toEqual(['none']);
  await expect(store.query(`user:drop('cook'), user:drop('cook')`)).rejects.toMatchObject({
    code: 'user:update',
  });
  await send('GET', '/rest?command=PASSWORD+fresh', COOK);
  expect([
    await statusOf('GET', '/rest', COOK),
    await statusOf('GET', '/rest', { login: 'cook:fresh' }),
  ]).toEqual([401, 200]);
});
