import { encodeHex, encodeText, XyliteError } from '../../interface/index.js';
import { CODES, FieldReader } from '../common/basex-fields.js';
import { loadHashes } from '../hashes/extension.js';

/** The little of `node:net` that is used. Importing it would break bundlers. */
interface Socket {
  on(event: string, listener: (value: never) => void): Socket;
  write(text: string): void;
  setNoDelay(): void;
  setTimeout(milliseconds: number): void;
  destroy(): void;
}

interface NodeGlobals {
  readonly process?: {
    getBuiltinModule?(name: string): { connect(port: number, host: string): Socket };
  };
}

/** Milliseconds of silence, after which a connection is given up. */
const PATIENCE = 600_000;

export interface RemoteItem {
  readonly typeId: number;
  /** With its URI, if it has one, and then U+0000. */
  readonly text: string;
}

export type RemoteBinding = readonly [name: string, value: string, type: string];

const md5 = (text: string): string => encodeHex(loadHashes().md5(encodeText(text))).toLowerCase();

/** A session with a server of BaseX's client protocol. */
export class Connection {
  /** What the server said about the last command or query. */
  info = '';
  readonly #socket: Socket;
  readonly #reader = new FieldReader();
  #failure: string | undefined;
  #wake = (): void => undefined;

  constructor(host: string, port: number) {
    const net = (globalThis as NodeGlobals).process?.getBuiltinModule?.('node:net');
    if (!net) throw new XyliteError('client:connect', 'Only Node can connect to a server by TCP.');
    this.#socket = net
      .connect(port, host)
      .on('data', (chunk: Uint8Array) => {
        this.#reader.write(chunk);
        this.#wake();
      })
      .on('error', (error: Error) => this.close(error.message))
      .on('timeout', () => this.close('the server has been silent for too long'))
      .on('close', () => this.close('the server has closed it'));
    this.#socket.setNoDelay();
    this.#socket.setTimeout(PATIENCE);
  }

  async logIn(user: string, password: string): Promise<void> {
    try {
      const [realm, nonce] = (await this.#field()).split(':');
      this.#socket.write(`${user}\0${md5(md5(`${user}:${realm}:${password}`) + nonce)}\0`);
      if ((await this.#byte()) !== 0) throw new Error('The server has refused the login.');
    } catch (error) {
      this.close();
      throw new XyliteError('client:connect', (error as Error).message);
    }
  }

  async execute(command: string): Promise<string> {
    // Its first byte must not pass for the code of another request.
    this.#socket.write(`${command.trimStart() || ' '}\0`);
    const result = await this.#field();
    this.info = await this.#field();
    if ((await this.#byte()) !== 0) throw new XyliteError('client:command', this.info);
    return result;
  }

  /** The empty name is the context. */
  async query(text: string, bindings: readonly RemoteBinding[]): Promise<RemoteItem[]> {
    const id = await this.#ask(CODES.query, text);
    for (const [name, value, type] of bindings) {
      if (name === '') await this.#ask(CODES.context, id, value, type);
      else await this.#ask(CODES.bind, id, name, value, type);
    }
    this.#send(CODES.full, [id]);
    const items: RemoteItem[] = [];
    for (let typeId = await this.#byte(); typeId !== 0; typeId = await this.#byte()) {
      items.push({ typeId, text: await this.#field() });
    }
    await this.#checkOutcome();
    this.info = await this.#ask(CODES.info, id);
    await this.#ask(CODES.close, id);
    return items;
  }

  close(reason = 'it has been closed'): void {
    this.#failure ??= reason;
    this.#socket.destroy();
    this.#wake();
  }

  #send(code: number, fields: readonly string[]): void {
    this.#socket.write(`${String.fromCharCode(code)}${fields.join('\0')}\0`);
  }

  async #ask(code: number, ...fields: string[]): Promise<string> {
    this.#send(code, fields);
    const answer = await this.#field();
    await this.#checkOutcome();
    return answer;
  }

  /** The error of a query keeps its code. */
  async #checkOutcome(): Promise<void> {
    if ((await this.#byte()) === 0) return;
    const text = await this.#field();
    const [, code = 'client:query', message = text] = /^\[([\w:.-]+)\] (.*)/ms.exec(text) ?? [];
    // One of Xylite's own would be taken for the end of this query, which no `catch` could stop.
    throw new XyliteError(code.startsWith('xylite:') ? 'client:query' : code, message);
  }

  #byte(): Promise<number> {
    return this.#take(() => this.#reader.takeByte());
  }

  async #field(): Promise<string> {
    return new TextDecoder().decode(await this.#take(() => this.#reader.takeField()));
  }

  async #take<T>(take: () => T | undefined): Promise<T> {
    for (;;) {
      const taken = take();
      if (taken !== undefined) return taken;
      if (this.#failure !== undefined) {
        throw new XyliteError('client:error', `The connection has failed: ${this.#failure}.`);
      }
      await new Promise<void>((resume) => (this.#wake = resume));
    }
  }
}
