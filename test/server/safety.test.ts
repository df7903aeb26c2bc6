import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { writeFiles } from '../package/installation.js';
import { temporaryFolder } from '../support/run-folder.js';
import { basic, PASSWORD } from '../support/server/process.js';
import { useServer } from '../support/server/use-server.js';

const APP = `module namespace app = 'urn:app';
  declare %rest:path('/count') function app:count() { count(db:open('shop')//item) };
  declare %updating %rest:path('/add') function app:add() { insert node <item/> into db:open('shop')/* };
  declare %rest:path('/echo') %rest:query-param('text', '{$text}') function app:echo($text) {
    <rest:response><http:response><http:header name="X-Echo" value="{ $text }"/></http:response></rest:response>
  };`;

const ENDLESS = 'sum((1 to 100000000000) ! (. mod 7))';
const LOGIN = `Authorization: ${basic(`admin:${PASSWORD}`)}`;

/** Sends the lines as they are, and gives the start of the answer. */
async function raw(port: number, ...lines: string[]): Promise<string> {
  const socket = connect(port, '127.0.0.1');
  socket.write(`${lines.join('\r\n')}\r\n\r\n`);
  const [chunk] = await once(socket, 'data');
  socket.destroy();
  return String(chunk);
}

describe('with no flag', () => {
  const server = useServer([], { 'app.xqm': APP, 'static/a.css': 'p {}', 'static/.hidden': 'x' });
  const outside = temporaryFolder('outside');
  const count = async () => (await server.ask('/count')).text;

  beforeAll(async () => {
    writeFiles(outside, { 'secret.txt': 'TOP-SECRET', 'secret.xq': `'TOP-SECRET'` });
    symlinkSync(outside, join(server.webapp, 'static/link'));
    await server.command('CREATE DB shop <items/>');
  });

  test('it binds loopback, has no TCP port, and asks everywhere for a login', async () => {
    expect(server.output()).toBe(`Xylite is serving at http://127.0.0.1:${server.port}/\n`);
    for (const path of ['/rest', '/webdav/', '/count', '/static/a.css']) {
      const { status, headers } = await server.ask(path, { login: null });
      expect([status, headers.get('www-authenticate')]).toEqual([401, 'Basic realm="BaseX"']);
    }
    expect((await server.ask('/add', { login: null, method: 'OPTIONS' })).status).toBe(200);
    expect(await count()).toBe('0');
  });

  test.for(['other.example', 'localhost.other.example', '127.0.0.1@other.example', ''])(
    'the host "%s" is refused',
    async (host) => {
      expect(await raw(server.port, 'GET /rest HTTP/1.1', `Host: ${host}`, LOGIN)).toMatch(
        /^\S+ 40[03]/,
      );
    },
  );

  test.for<Record<string, string>>([
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { origin: 'https://other.example' },
    { origin: 'null' },
    { referer: 'https://other.example/page' },
    { 'user-agent': 'Mozilla/5.0', 'accept-language': 'en' },
  ])('a request with %o only reads, and gets no CORS', async (headers) => {
    const refused = [
      await server.query('1', { headers }),
      await server.command('DROP DB shop', { headers }),
      await server.ask('/rest?run=app.xqm', { headers }),
      await server.ask('/rest', { headers, method: 'POST', body: '<query><text>1</text></query>' }),
      await server.ask('/webdav/shop', { headers, method: 'DELETE' }),
      await server.ask('/add', { headers }),
      await server.ask('/add', { headers, method: 'POST' }),
    ];
    expect(refused.map(({ status }) => status)).toEqual(refused.map(() => 403));
    const link = await server.ask('/count', { headers });
    expect([link.text, link.headers.get('access-control-allow-origin')]).toEqual(['0', null]);
  });

  test('what is stored or queried comes in a sandbox', async () => {
    await server.ask('/webdav/shop/page.html', { method: 'PUT', body: '<script>1</script>' });
    for (const path of [
      '/rest/shop/page.html',
      '/webdav/shop/page.html',
      '/rest?query=1&method=html',
    ]) {
      const { headers } = await server.ask(path);
      expect(headers.get('content-type')).toMatch('text/html');
      expect(headers.get('content-security-policy')).toMatch(/^sandbox (?!.*allow-(scripts|same))/);
    }
  });

  test('no query reaches a file, a program or the network', async () => {
    const file = join(outside, 'secret.txt');
    for (const text of [
      `file:read-text('${file}')`,
      `file:write('${outside}/b', 1)`,
      `proc:system('true')`,
    ]) {
      expect((await server.query(text)).status, text).toBe(403);
    }
    const answers = [
      await server.query(`unparsed-text('file://${file}')`),
      await server.query(`fetch:text('${file}')`),
      await server.query(`unparsed-text('static/link/secret.txt')`),
      await server.query(`fetch:text('${server.origin}/rest')`),
      await server.query(`parse-xml('<!DOCTYPE a [<!ENTITY e SYSTEM "${file}">]><a>&amp;e;</a>')`),
      await server.command(`RUN ${outside}/secret.xq`),
      await server.command(`CREATE DB leak ${file}`),
    ];
    expect(answers.filter(({ status, text }) => status !== 400 || /TOP-/.test(text))).toEqual([]);
    expect((await server.query(`environment-variable('XYLITE_ADMIN_PASSWORD')`)).text).toBe('');
    expect(readdirSync(outside)).toEqual(['secret.txt', 'secret.xq']);
  });

  test('no path leaves the application, or shows its source', async () => {
    const up = `../${outside.split('/').pop()}`;
    const paths = [
      '/static/link/secret.txt',
      '/static/.hidden',
      '/static/../app.xqm',
      '/static/..%2fapp.xqm',
      `/static/${encodeURIComponent(`../${up}/secret.txt`)}`,
      `/rest?run=${up}/secret.xq`,
      `/rest?run=${outside}/secret.xq`,
      '/rest?run=static/link/secret.xq',
      '/rest/.system/users/admin',
      '/webdav/.system/users/admin',
    ];
    for (const path of paths) {
      expect(
        await raw(server.port, `GET ${path} HTTP/1.1`, 'Host: localhost', LOGIN),
        path,
      ).toMatch(/^\S+ 40[04]/);
    }
    expect((await server.ask('/static/a.css')).text).toBe('p {}');
  });

  test("users' text adds no header", async () => {
    const text = encodeURIComponent('a\r\nSet-Cookie: taken=1');
    for (const path of [`/echo?text=${text}`, `/rest?query=1&media-type=${text}`]) {
      const { status, headers } = await server.ask(path);
      expect([status >= 400, headers.get('set-cookie')]).toEqual([true, null]);
    }
    const echoed = (await server.ask('/echo?text=%C4%8D%C4%8Ab')).headers.get('x-echo')!;
    expect(Buffer.from(echoed, 'latin1').toString()).toBe('čĊb');
  });

  test('a huge body is refused before it is sent, and so are huge headers', async () => {
    const put = ['PUT /rest/shop/a.xml HTTP/1.1', 'Host: localhost'];
    expect(await raw(server.port, ...put, LOGIN, 'Content-Length: 9000000000')).toMatch(/^\S+ 413/);
    const wrong = `Authorization: ${basic('nobody:wrong')}`;
    expect(await raw(server.port, ...put, wrong, 'Content-Length: 9000000')).toMatch(/^\S+ 401/);
    expect(await raw(server.port, ...put, `X-Long: ${'x'.repeat(20_000)}`)).toMatch(/^\S+ 431/);
  });

  test('guesses wait in a short line, which holds up no other user', async () => {
    await server.command('CREATE USER cook secret');
    const order: string[] = [];
    const guesses = Array.from({ length: 12 }, async (_, index) => {
      const { status } = await server.query('1', { login: `cook:guess${index}` });
      order.push(String(status));
    });
    await Promise.race(guesses);
    order.push((await server.query(`'admin'`)).text);
    await Promise.all(guesses);
    expect(new Set(order)).toEqual(new Set(['429', 'admin', '401']));
    expect(order.at(-1)).toBe('401');
    expect((await server.query('1', { login: 'cook:secret' })).status).toBe(200);
  });

  test('the log is stored, and neither it nor the store has a password', async () => {
    await server.query(`admin:write-log('jam&#10;day', 'NOTE')`);
    const entries = `admin:logs(admin:logs()[1])[@type = 'NOTE' or @type = '200'] ! (@user || ' ' || .)`;
    expect((await server.query(entries)).text).toMatch(/^cook GET \/rest$[^]*^admin jam day$/m);
    const files = readdirSync(server.data, { recursive: true, withFileTypes: true });
    for (const file of files.filter((each) => each.isFile())) {
      expect(readFileSync(join(file.parentPath, file.name), 'latin1')).not.toMatch(
        /cook.secret|fig-and/,
      );
    }
  });

  test('a slow query lets others pass', async () => {
    const slow = server.query(`declare function local:wait($round) {
      if (db:exists('signal')) then 'passed' else local:wait($round + random:integer(2)) };
      local:wait(0)`);
    await server.query('1');
    await server.command('CREATE DB signal');
    expect((await slow).text).toBe('passed');
  });
});

describe('with flags', () => {
  const listed = 'https://friend.example';
  const server = useServer(
    `--timeout 0.4 --max-body 1 --allow-origin ${listed} --allow-host shop.example --allow-files --restxq-user admin`.split(
      ' ',
    ),
    { 'app.xqm': APP },
  );

  test('a listed origin gets CORS and may write, and a listed host is served', async () => {
    const headers = { origin: listed, 'sec-fetch-site': 'cross-site' };
    const asked = { ...headers, 'access-control-request-method': 'PUT' };
    const preflight = await server.ask('/rest/shop', {
      login: null,
      method: 'OPTIONS',
      headers: asked,
    });
    expect(preflight.headers.get('access-control-allow-methods')).toBe('PUT');
    const put = await server.ask('/rest/shop', {
      method: 'PUT',
      headers,
      body: new Blob(['<a/>']),
    });
    expect([put.status, put.headers.get('access-control-allow-origin')]).toEqual([201, listed]);
    expect(await raw(server.port, 'GET /count HTTP/1.1', 'Host: shop.example')).toMatch(/^\S+ 200/);
    expect((await server.ask('/rest', { login: null })).status).toBe(401);
  });

  test('each flag opens only its own way out', async () => {
    expect((await server.query(`file:exists('${server.webapp}/app.xqm')`)).text).toBe('true');
    expect((await server.query(`proc:system('true')`)).status).toBe(403);
  });

  test('a body that turns out too large is refused', async () => {
    const body = new Blob([new Uint8Array(2 ** 21)]).stream();
    const asking = { method: 'PUT', body, duplex: 'half' };
    expect((await server.ask('/webdav/shop/large.bin', asking)).status).toBe(413);
  });

  test('an endless query is stopped, even inside a regular expression', async () => {
    expect(await server.query(ENDLESS)).toMatchObject({
      status: 503,
      text: expect.stringMatching(/xylite:timeout/),
    });
    const stuck = server.query(`matches(string-join((1 to 60) ! 'a') || 'b', '^(a+)+(a|c)\\1$')`);
    expect(await raw(server.port, 'GET / HTTP/1.1', 'Host: other.example')).toMatch(/^\S+ 403/);
    expect(await stuck).toMatchObject({ status: 503, text: expect.stringMatching(/restarted/) });
    expect((await server.query(`db:list('shop')`)).text).toBe('shop.xml');
  });
});
