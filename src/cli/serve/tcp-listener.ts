/** The sockets of BaseX's client protocol. They are read here, and answered by the store's thread. */
import { randomInt } from 'node:crypto';
import { createServer, type Server, type Socket } from 'node:net';
import { CODES, FieldReader } from '../../extensions/common/basex-fields.js';
import { DeferredRequests } from './protocol/deferred-requests.js';
import type { StoreLink } from './store-link.js';

const MOST_CONNECTIONS = 1024;
const LONGEST_LOGIN = 1024;
const LOGIN_TIME = 10_000;
/** How many bytes of further requests are read while one is being answered. */
const MOST_AHEAD = 2 ** 20;

const WITH_INPUT: readonly number[] = [CODES.create, CODES.add, CODES.replace, CODES.store];

/** By a request's code. The code 1 is no longer in the protocol, and is answered with an error. */
const FIELD_COUNTS = new Map<number, number>([
  ...[...Object.values(CODES), 1].map((code) => [code, WITH_INPUT.includes(code) ? 2 : 1] as const),
  [CODES.bind, 4],
  [CODES.context, 3],
]);

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

class ClientSocket {
  readonly #reader = new FieldReader();
  readonly #deferred = new DeferredRequests();
  readonly #nonce = `${randomInt(2 ** 47)}${randomInt(2 ** 47)}`;
  readonly #loginTimer = setTimeout(() => this.socket.destroy(), LOGIN_TIME);
  #isLoggedIn = false;
  #isBusy = false;
  /** The request whose fields are arriving. */
  #request: { code: number | undefined; count: number; fields: Uint8Array[] } | undefined;

  constructor(
    readonly socket: Socket,
    private readonly client: number,
    private readonly link: StoreLink,
    private readonly maxBody: number,
  ) {
    socket.on('data', (chunk) => this.#receive(chunk));
    socket.on('drain', () => this.#next());
    socket.on('end', () => this.#next());
    socket.on('error', () => socket.destroy());
    socket.on('close', () => this.#leave());
    socket.write(`BaseX:${this.#nonce}\0`);
  }

  #receive(chunk: Uint8Array): void {
    this.#reader.write(chunk);
    const isHeldUp = this.#isBusy || this.socket.writableNeedDrain;
    if (isHeldUp && this.#reader.size > MOST_AHEAD) this.socket.pause();
    this.#next();
  }

  /** One request at a time, and none while the client does not read its replies. */
  #next(): void {
    const { socket } = this;
    if (this.#isBusy || !socket.writable || socket.writableNeedDrain) return;
    const request = (this.#request ??= this.#beginRequest());
    while (request && request.fields.length < request.count) {
      const field = this.#reader.takeField();
      if (!field) break;
      request.fields.push(field);
    }
    const isComplete = request !== undefined && request.fields.length === request.count;
    const taken = request?.fields.reduce((sum, { length }) => sum + length, 0) ?? 0;
    const limit = this.#isLoggedIn ? this.maxBody : LONGEST_LOGIN;
    if (taken + (isComplete ? 0 : this.#reader.size) > limit) return this.#refuse(request?.code);
    if (!isComplete) return void (socket.readableEnded ? socket.end() : socket.resume());
    this.#request = undefined;
    this.#isBusy = true;
    const { code, fields } = request;
    (this.#isLoggedIn ? this.#ask(code, fields) : this.#logIn(fields)).then(
      () => {
        this.#isBusy = false;
        if (socket.destroyed) this.#leave();
        else this.#next();
      },
      () => socket.destroy(),
    );
  }

  #beginRequest(): { code: number | undefined; count: number; fields: Uint8Array[] } | undefined {
    if (!this.#isLoggedIn) return { code: undefined, count: 2, fields: [] };
    const first = this.#reader.peek();
    if (first === undefined) return undefined;
    const count = FIELD_COUNTS.get(first);
    return { code: count ? this.#reader.takeByte() : undefined, count: count ?? 1, fields: [] };
  }

  async #logIn(fields: Uint8Array[]): Promise<void> {
    const { socket, client } = this;
    clearTimeout(this.#loginTimer);
    const [name, answer] = fields.map((field) => decoder.decode(field));
    const { remoteAddress: address = '', remotePort: port = 0 } = socket;
    const login = { client, address, port, name, nonce: this.#nonce, answer };
    this.#isLoggedIn = await this.link.call('logIn', login).catch(() => false);
    if (this.#isLoggedIn) socket.write('\0');
    else this.#end('\x01');
  }

  async #ask(code: number | undefined, given: Uint8Array[]): Promise<void> {
    // A copy, as a view would take all of its chunk along.
    const input = WITH_INPUT.includes(code ?? -1) ? new Uint8Array(given.pop() ?? []) : undefined;
    const fields = given.map((field) => decoder.decode(field));
    if (code === undefined && /^\s*(exit|quit)\s*$/i.test(fields[0])) return this.#end('\0\0\0');
    const { client, link, socket } = this;
    const reply =
      this.#deferred.answer(code, fields) ??
      (await link.call('message', {
        client,
        code,
        fields,
        input,
        deferred: this.#deferred.take(),
      }));
    socket.write(reply);
  }

  #refuse(code: number | undefined): void {
    const message = `A request has at most ${this.maxBody} bytes.\0`;
    this.socket.pause();
    if (!this.#isLoggedIn) this.#end('\x01');
    else if (code === undefined) this.#end(`\0${message}\x01`);
    else this.#end(WITH_INPUT.includes(code) ? `${message}\x01` : `\0\x01${message}`);
  }

  #end(lastBytes: string): void {
    this.socket.end(lastBytes, () => this.socket.destroy());
  }

  #leave(): void {
    clearTimeout(this.#loginTimer);
    if (this.#isLoggedIn) this.link.call('leave', this.client).catch(() => undefined);
  }
}

export class TcpListener {
  readonly server: Server;
  readonly #clients = new Map<number, ClientSocket>();
  #lastClient = 0;

  constructor(link: StoreLink, maxBody: number) {
    this.server = createServer(
      { noDelay: true, keepAlive: true, allowHalfOpen: true },
      (socket) => {
        const client = ++this.#lastClient;
        this.#clients.set(client, new ClientSocket(socket, client, link, maxBody));
        socket.on('close', () => this.#clients.delete(client));
      },
    );
    this.server.maxConnections = MOST_CONNECTIONS;
  }

  disconnect(client: number): void {
    this.#clients.get(client)?.socket.destroy();
  }

  disconnectAll(): void {
    for (const { socket } of this.#clients.values()) socket.destroy();
  }
}
