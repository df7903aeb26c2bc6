import { describe, expect, test, vi } from 'vitest';
import { couchdb, s3 } from '../../../src/sync.js';
import { contentsOf, documents, NOTHING, useDevices } from '../../support/sync/devices.js';
import { FakeDav, type Handler } from '../../support/sync/fake-dav.js';

const device = useDevices();
const { signal } = new AbortController();
const failure = (round: Promise<unknown>) =>
  round.catch(({ code, message }) => `${code} ${message}`);
const page = (text: string) => new Response(text, { headers: { 'Content-Type': 'text/html' } });

/** A device that has synced a document and then edited it. */
async function edited(options: Parameters<FakeDav['remote']>[0] = {}) {
  const server = new FakeDav();
  const own = await device(server.remote(options));
  await own.db.put('n.xml', '<n>1</n>');
  await own.now();
  await own.db.put('n.xml', '<n>2</n>');
  return { server, ...own };
}

/** Changes the ETags of answers: in their headers, and in listings. */
function withTags(
  inHeader: (tag: string, method: string) => string | undefined,
  listed = '$&',
): Handler {
  return async ({ method }, serve) => {
    const response = await serve();
    if (response.status === 207) {
      return new Response((await response.text()).replace(/"\d+"/g, listed), response);
    }
    const tag = response.headers.get('ETag');
    const changed = tag && inHeader(tag, method);
    if (changed) response.headers.set('ETag', changed);
    else response.headers.delete('ETag');
    return response;
  };
}

describe('preconditions', () => {
  test.for(['If-Match', 'If-None-Match'])('a server that ignores %s is refused', async (header) => {
    const server = new FakeDav();
    server.ignored = [`PUT ${header}`];
    const { db, now } = await device(server.remote());
    await db.put('a.xml', '<a/>');
    expect(await failure(now())).toMatch(
      new RegExp(`^sync:preconditions http://127.0.0.1/dav/ .*${header}`),
    );
    expect([...server.files]).toEqual([]);
  });

  test('nothing is deleted on a server that deletes regardless', async () => {
    const server = new FakeDav();
    server.ignored = ['DELETE If-Match'];
    const { db, now } = await device(server.remote());
    await db.put('a.xml', '<a/>');
    await now();
    await db.delete('a.xml');
    expect((await now()).problems).toMatchObject([{ code: 'sync:preconditions', path: 'a.xml' }]);
    expect(server.texts()).toEqual({ 'a.xml': '<a/>' });
  });

  test('a race that is always lost is no error, and ends', async () => {
    const { server, now } = await edited();
    let count = 0;
    server.handler = (request, serve) => {
      if (request.method === 'PUT' && request.url.endsWith('n.xml'))
        server.set('n.xml', `<n a="${++count}">1</n>`);
      return serve();
    };
    expect(await now()).toMatchObject({ pushed: [], problems: [{ code: 'sync:contended' }] });
    server.handler = (_, serve) => serve();
    await now();
    expect(server.texts()).toEqual({ 'n.xml': `<n a="${count}">2</n>` });
  });
});

describe('ETags', () => {
  test.for<[string, Handler]>([
    ['weak', withTags((tag) => `W/${tag}`, 'W/$&')],
    ['of a compressing proxy', withTags((tag) => tag.replace(/"$/, '-gzip"'))],
    ['absent after a write', withTags((tag, method) => (method === 'PUT' ? undefined : tag))],
    ['only in listings', withTags(() => undefined)],
    ['only in headers', withTags((tag) => tag, '')],
  ])('%s will do', async ([, handler]) => {
    const server = new FakeDav();
    server.handler = handler;
    const [a, b] = [await device(server.remote()), await device(server.remote())];
    await a.db.put('n.xml', '<n>a b</n>');
    expect(await a.now()).toEqual({ ...NOTHING, pushed: ['n.xml'] });
    await b.now();
    await a.db.put('n.xml', '<n>x b</n>');
    await b.db.put('n.xml', '<n>a y</n>');
    for (const { now } of [a, b, a]) await now();
    expect(await contentsOf(a.db)).toEqual({ 'n.xml': '<n>x y</n>' });
    expect(await a.now()).toEqual(NOTHING);
  });

  test('none at all, or weak ones that never match, are refused by name', async () => {
    const server = new FakeDav();
    const weak = withTags((tag) => `W/${tag}`, 'W/$&');
    const neverMatching: Handler = async (request, serve) =>
      request.headers.has('If-Match') ? new Response(null, { status: 412 }) : weak(request, serve);
    for (const [handler, message] of [
      [withTags(() => undefined, ''), /no ETags/],
      [neverMatching, /only weak ETags/],
    ] as const) {
      expect(await failure((await device(server.remote({}, handler))).now())).toMatch(message);
    }
  });
});

describe('a failing request', () => {
  test.for([429, 500, 503, 'lost'])('is repeated after %s', async (fault) => {
    const { server, now } = await edited({ retries: 1 });
    let count = 0;
    server.handler = async (_, serve) => {
      if (count++ % 2 === 1) return serve();
      if (typeof fault === 'number') return new Response(null, { status: fault });
      await serve();
      throw new TypeError('The connection was reset.');
    };
    // The ledger's write seems lost each time, so only the others fail.
    const faulty = server.handler;
    server.handler = (request, serve) =>
      request.url.endsWith('.bin') ? serve() : faulty(request, serve);
    expect(await now()).toEqual({ ...NOTHING, pushed: ['n.xml'] });
    expect(server.texts()).toEqual({ 'n.xml': '<n>2</n>' });
  });

  test('ends the round if the server asks for a long pause', async () => {
    const { server, now, link } = await edited({ retries: 3 });
    server.handler = vi.fn(
      async () => new Response('Slow down', { status: 429, headers: { 'Retry-After': '120' } }),
    );
    expect(await failure(now())).toMatch(/^sync:unavailable .* 429: Slow down/);
    expect([vi.mocked(server.handler).mock.calls.length, link.status.state]).toEqual([
      1,
      'offline',
    ]);
  });

  test('is given up when the server says nothing', async () => {
    const silent: Handler = (request) =>
      new Promise((_, reject) => (request.signal.onabort = () => reject(request.signal.reason)));
    const { now } = await device(new FakeDav().remote({ timeout: 10 }, silent));
    expect(await failure(now())).toMatch(/^sync:offline .*did not answer in time/);
  });

  test('holds up only its own file if that is refused', async () => {
    const { server, db, now } = await edited();
    await db.put('other.xml', '<n/>');
    server.handler = async (request, serve) =>
      request.url.endsWith('n.xml') ? new Response(null, { status: 423 }) : serve();
    expect(await now()).toMatchObject({ pushed: ['other.xml'], problems: [{ path: 'n.xml' }] });
    server.handler = (_, serve) => serve();
    expect((await now()).pushed).toEqual(['n.xml']);
  });
});

describe('logging in', () => {
  test('asks for new credentials once, and keeps them out of messages and storage', async () => {
    let valid = 'secret-1';
    const credentials = vi.fn(({ refresh }) => ({ token: refresh ? 'secret-2' : 'secret-1' }));
    const { server, db, now } = await edited({ credentials });
    server.handler = async (request, serve) =>
      request.headers.get('Authorization') === `Bearer ${valid}`
        ? serve()
        : new Response(null, { status: 401 });
    valid = 'secret-2';
    await now();
    expect(credentials.mock.calls).toEqual([[{ refresh: false }], [{ refresh: true }]]);
    valid = 'another';
    const message = await failure(now());
    expect(message).toMatch(/^sync:login .* 401/);
    expect(message + JSON.stringify(await db.notes('sync/'))).not.toContain('secret');
    expect(couchdb('http://me:secret@127.0.0.1/db').address).toBe('http://127.0.0.1/db/');
  });

  test.for(['<form><input type="password"></form>', '<html>Welcome</html>'])(
    'a page in the place of any answer costs nothing: %s',
    async (text) => {
      for (let served = 0, hasPassed = false; !hasPassed; served++) {
        const { server, db, now } = await edited();
        server.set('new.xml', '<new/>');
        let count = 0;
        server.handler = async (_, serve) => (count++ < served ? serve() : page(text));
        const outcome = await failure(now());
        hasPassed = count <= served;
        if (!hasPassed) expect(outcome).toMatch(/^sync:login .*login page/);
        server.handler = (_, serve) => serve();
        await now();
        const expected = { 'n.xml': '<n>2</n>', 'new.xml': '<new/>' };
        expect([server.texts(), await contentsOf(db)]).toEqual([expected, expected]);
      }
    },
  );
});

describe('listings', () => {
  test('one that leaves files out, or is cut, deletes nothing', async () => {
    const server = new FakeDav();
    const { db, now } = await device(server.remote());
    await db.putAll(documents(3));
    await now();
    const listing =
      (text: string): Handler =>
      async (request, serve) =>
        request.method === 'PROPFIND' ? new Response(text, { status: 207 }) : serve();
    server.handler = listing('<multistatus xmlns="DAV:"/>');
    expect(await now()).toEqual(NOTHING);
    server.handler = listing('<multistatus xmlns="DAV:"><response>');
    expect(await failure(now())).toMatch(/^sync:server .*not a WebDAV listing/);
  });

  test("S3's pages are followed, with or without a token", async () => {
    const pages: Record<string, string> = {
      '': '<IsTruncated>true</IsTruncated><NextContinuationToken>a+&amp;=</NextContinuationToken>',
      'a+&=':
        '<IsTruncated>true</IsTruncated><Contents><Key>in/a &amp; b</Key><ETag>"1"</ETag></Contents>',
      'in/a & b':
        '<Contents><Key>in/</Key></Contents><Contents><Key>in/c</Key><ETag>&quot;2&quot;</ETag></Contents>',
    };
    const fetch = async (url: any) => {
      const query = new URL(url).searchParams;
      const place = query.get('continuation-token') ?? query.get('start-after') ?? '';
      return new Response(`<ListBucketResult>${pages[place]}</ListBucketResult>`);
    };
    const list = () =>
      s3('http://127.0.0.1/bucket/in', { fetch }).list({ prefix: '', readOnly: true }, signal);
    expect(Object.fromEntries((await list()).versions)).toEqual({ 'a & b': '1', c: '2' });
    pages['a+&='] = pages[''];
    expect(await failure(list())).toMatch(/leads to its next page/);
  });
});
