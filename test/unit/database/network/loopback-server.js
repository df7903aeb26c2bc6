// A test's requests block its own thread, so the server has another.
import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { parentPort } from 'node:worker_threads';

const md5 = (...parts) => createHash('md5').update(parts.join(':')).digest('hex');
let counted = 0;
const received = [];

function isDigestValid(request) {
  const field = (name) =>
    new RegExp(`\\b${name}="?([^",]*)`).exec(request.headers.authorization ?? '')?.[1];
  const steps = ['n0nce', field('nc'), field('cnonce'), 'auth'];
  return field('response') === md5(md5('ann:home:key'), ...steps, md5(request.method, request.url));
}

/** Each gives the status, the headers and the body. */
const routes = {
  '/reply': (_, query) => [
    Number(query.get('status') ?? 200),
    { 'Content-Type': query.get('type') ?? 'text/plain' },
    query.has('hex') ? Buffer.from(query.get('hex'), 'hex') : query.get('body'),
  ],
  '/echo': ({ method, headers }, _, body) => {
    const shown = [headers['content-type'], headers['x-note'], headers.authorization];
    return [200, {}, [method, ...shown, body].filter(Boolean).join('|')];
  },
  '/count': () => [200, {}, String(++counted)],
  '/note': ({ method }, _, body) => [200, {}, String(received.push(`${method} ${body}`))],
  '/received': () => [200, {}, JSON.stringify(received.splice(0))],
  '/redirect': (_, query) => [Number(query.get('status') ?? 302), { Location: query.get('to') }],
  '/loop': () => [302, { Location: '/loop' }],
  '/basic': ({ headers }) =>
    headers.authorization
      ? [200, {}, headers.authorization]
      : [401, { 'WWW-Authenticate': 'Basic realm="home"' }],
  '/digest': (request) =>
    isDigestValid(request)
      ? [200, {}, 'welcome']
      : [401, { 'WWW-Authenticate': 'Digest realm="home", nonce="n0nce", qop="auth"' }],
  '/parts': () => [
    200,
    { 'Content-Type': 'multipart/mixed; boundary="a+b"' },
    'preamble\r\n--a+b\r\nX-Note: 1\r\n\r\ngrüß\r\n--a+b\r\nContent-Type: text/xml\r\n\r\n<a/>\r\n--a+b--\r\n',
  ],
};

const server = createServer(async (request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://localhost');
  if (pathname === '/silent') return;
  const body = Buffer.concat(await request.toArray()).toString();
  const [status, headers, content] = routes[pathname]?.(request, searchParams, body) ?? [404];
  response.writeHead(status, headers).end(content);
});
server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));
