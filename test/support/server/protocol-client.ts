import { createHash } from 'node:crypto';
import { connect } from 'node:net';

const md5 = (text: string) => createHash('md5').update(text).digest('hex');

/** BaseX's client protocol byte by byte, written apart from the server's. A byte is a character. */
export class ProtocolClient {
  readonly socket;
  #received = '';
  #wake = () => {};

  constructor(port: number) {
    this.socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
    this.socket.on('data', (text) => ((this.#received += text), this.#wake()));
    this.socket.on('close', () => this.#wake()).on('error', () => {});
  }

  static async logIn(port: number, name: string, password: string): Promise<ProtocolClient> {
    const client = new ProtocolClient(port);
    const [realm, nonce] = (await client.read(/^[^\0]*\0/)).slice(0, -1).split(':');
    const answer = md5(md5(`${name}:${realm}:${password}`) + nonce);
    if ((await client.send(`${name}\0${answer}\0`, /^[^]/)) === '\0') return client;
    client.close();
    throw new Error('The login was refused.');
  }

  /** Waits until what has come matches, and gives that. */
  async read(pattern: RegExp): Promise<string> {
    for (;;) {
      const match = pattern.exec(this.#received)?.[0];
      if (match) return ((this.#received = this.#received.slice(match.length)), match);
      if (this.socket.closed) throw new Error(`Closed after ${JSON.stringify(this.#received)}.`);
      await new Promise<void>((resume) => (this.#wake = resume));
    }
  }

  send(bytes: string, reply: RegExp): Promise<string> {
    this.socket.write(bytes, 'latin1');
    return this.read(reply);
  }

  /** Gives the result. It rejects with the message of a failure. */
  async command(text: string): Promise<string> {
    const reply = await this.send(`${text}\0`, /^(?:\xff[^]|[^\0\xff])*\0[^\0]*\0[\0\x01]/);
    const infoStart = reply.lastIndexOf('\0', reply.length - 3);
    if (reply.endsWith('\x01')) throw new Error(reply.slice(infoStart + 1, -2));
    return reply.slice(0, infoStart);
  }

  /** Gives the whole reply to a request about a query. */
  request(code: number, ...fields: string[]): Promise<string> {
    const isList = code === 4 || code === 31;
    const reply = isList
      ? /^(?:[^\0](?:\xff[^]|[^\0\xff])*\0)*\0(?:\0|\x01[^\0]*\0)/
      : /^(?:\xff[^]|[^\0\xff])*\0(?:\0|\x01[^\0]*\0)/;
    return this.send(`${String.fromCharCode(code)}${fields.join('\0')}\0`, reply);
  }

  /** Registers a query, and gives its id. */
  async query(text: string): Promise<string> {
    return (await this.request(0, text)).slice(0, -2);
  }

  input(code: number, name: string, bytes: string): Promise<string> {
    return this.send(`${String.fromCharCode(code)}${name}\0${bytes}\0`, /^[^\0]*\0[\0\x01]/);
  }

  close(): void {
    this.socket.destroy();
  }
}
