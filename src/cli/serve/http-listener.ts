/** The sockets of HTTP. Requests are checked and read here, and answered by the store's thread. */
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { isIP } from 'node:net';
import type { WebRequest, WebResponse } from '../../extensions/server/extension.js';
import type { ServeSettings } from './arguments.js';
import type { StoreLink } from './store-link.js';

const MOST_CONNECTIONS = 4096;
/** A body beyond this is read only once the login has been checked. */
const SMALL_BODY = 2 ** 16;
/** How many of the largest bodies may be in memory at once. */
const MOST_BODIES = 4;
/** The milliseconds for which the rest of a refused body is discarded, so that the refusal arrives. */
const LINGER = 2000;

const LIMITS = {
  maxHeaderSize: 2 ** 14,
  headersTimeout: 20_000,
  requestTimeout: 300_000,
  keepAliveTimeout: 30_000,
  connectionsCheckingInterval: 2000,
};

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;
const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/;

function refusal(status: number, body: string, ...more: [string, string][]): WebResponse {
  return { status, body, headers: [['Content-Type', 'text/plain; charset=UTF-8'], ...more] };
}

function send(
  response: ServerResponse,
  { status, message, headers, body = '' }: WebResponse,
): void {
  const lines = headers.flat();
  const hasBody = status !== 204 && status !== 304;
  if (hasBody) lines.push('Content-Length', String(Buffer.byteLength(body)));
  // With a string, Node would write the headers in the body's encoding.
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  response.writeHead(status, message || undefined, lines).end(hasBody ? bytes : undefined);
}

export class HttpListener {
  readonly server: Server;
  readonly #link: StoreLink;
  readonly #settings: ServeSettings;
  #heldBytes = 0;

  constructor(link: StoreLink, settings: ServeSettings) {
    this.#link = link;
    this.#settings = settings;
    this.server = createServer(LIMITS, (request, response) => void this.#serve(request, response));
    this.server.on('checkContinue', (request, response) => void this.#serve(request, response));
    this.server.maxConnections = MOST_CONNECTIONS;
  }

  async #serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      send(response, await this.#answer(incoming, response));
    } catch (error) {
      if (response.headersSent) response.destroy();
      else send(response, refusal(503, (error as Error).message, ['Retry-After', '1']));
    }
    if (incoming.complete) return;
    setTimeout(() => incoming.complete || incoming.destroy(), LINGER).unref();
  }

  async #answer(incoming: IncomingMessage, response: ServerResponse): Promise<WebResponse> {
    const { method = 'GET', url: target = '', socket } = incoming;
    const headers = incoming.headers as WebRequest['headers'];
    const { host = '' } = headers;
    if (!this.#serves(host)) {
      return refusal(403, 'This server does not serve that host. Its flag --allow-host adds one.');
    }
    const path = method === 'OPTIONS' && target === '*' ? '/' : target;
    if (!path.startsWith('/') || path.includes('#')) return refusal(400, 'The path is not valid.');
    const length = headers['transfer-encoding']
      ? undefined
      : Number(headers['content-length'] ?? 0);
    if ((length ?? 0) > this.#settings.maxBody) return this.#tooLarge();
    if (this.#lacksLogin(method, headers)) {
      const challenge: [string, string] = ['WWW-Authenticate', 'Basic realm="BaseX"'];
      return refusal(401, 'Log in with a name and a password.', challenge);
    }
    const { remoteAddress: address = '', remotePort: port = 0, localAddress = '' } = socket;
    const connection = { address, port, localAddress };
    const scheme = headers['x-forwarded-proto'] === 'https' ? 'https' : 'http';
    const request: WebRequest = { method, url: `${scheme}://${host}${path}`, headers, connection };
    if (length === 0) return this.#link.call('http', request);
    const refused = (length ?? Infinity) > SMALL_BODY && (await this.#link.call('admit', request));
    if (refused) return refused;
    if (headers.expect) response.writeContinue();
    return this.#answerWithBody(incoming, request);
  }

  async #answerWithBody(incoming: IncomingMessage, request: WebRequest): Promise<WebResponse> {
    const { maxBody } = this.#settings;
    const chunks: Buffer[] = [];
    let length = 0;
    try {
      for await (const chunk of incoming.iterator({ destroyOnReturn: false })) {
        length += (chunk as Buffer).length;
        this.#heldBytes += (chunk as Buffer).length;
        if (length > maxBody) return this.#tooLarge();
        if (length > SMALL_BODY && this.#heldBytes > MOST_BODIES * maxBody) {
          throw new Error('Too many large requests are under way. Try again shortly.');
        }
        chunks.push(chunk as Buffer);
      }
      // Not `Buffer.concat`, whose result may be a view of a pool that would be sent along.
      const body = new Uint8Array(length);
      chunks.splice(0).reduce((offset, chunk) => offset + chunk.copy(body, offset), 0);
      return await this.#link.call('http', { ...request, body });
    } finally {
      this.#heldBytes -= length;
      incoming.resume();
    }
  }

  #tooLarge(): WebResponse {
    return refusal(413, `A request's body has at most ${this.#settings.maxBody} bytes.`);
  }

  /** Answered here, however busy the store is. The site would say the same. */
  #lacksLogin(method: string, { authorization, origin }: WebRequest['headers']): boolean {
    const needsOne = this.#settings.restxqUser === undefined && method !== 'OPTIONS';
    return needsOne && authorization === undefined && origin === undefined;
  }

  /** Another site can make a name of its own lead here, but not an address. */
  #serves(header: string): boolean {
    const name = HOST.exec(header)?.[1].toLowerCase();
    if (name === undefined) return false;
    const { host, hostNames } = this.#settings;
    if (LOOPBACK.test(name) || name === host || hostNames.includes(name)) return true;
    return !LOOPBACK.test(host) && isIP(name.replace(/^\[|\]$/g, '')) !== 0;
  }
}
