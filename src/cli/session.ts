import { openAsBlob, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, parse, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { escapeXml } from '../client/xml-node.js';
import type { InputFile, Service } from '../database/protocol.js';
import { openService } from '../database/service.js';
import { XyliteError } from '../errors/xylite-error.js';
import { decodeText } from '../formats/decode.js';
import type { Arguments, Step } from './arguments.js';

const STANDARD_INPUT = '-';
const QUERY_FILE_NAME = /^[\w./\\-]+\.(xq|xql|xqm|xqy|xquery|bxs)$/i;

function kindOfPath(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    // A query is no valid path, often enough.
    return undefined;
  }
}

/** Decodes a query or a script by its byte order mark, or else as UTF-8. */
function decode(bytes: Uint8Array, source: string): string {
  try {
    return decodeText(bytes);
  } catch {
    throw new XyliteError('xylite:encoding', `${source} is not valid UTF-8. Save it as UTF-8.`);
  }
}

function readText(path: string): string {
  return decode(readFileSync(path), path);
}

function readFile(url: string): Uint8Array | undefined {
  try {
    return readFileSync(new URL(url));
  } catch {
    return undefined;
  }
}

function notFound(path: string): XyliteError {
  return new XyliteError('FODC0002', `There is no file or folder "${path}".`);
}

async function inputFiles(path: string): Promise<InputFile[]> {
  if (path === STANDARD_INPUT) return [{ path: 'input', content: await buffer(process.stdin) }];
  const kind = kindOfPath(path);
  if (!kind) throw notFound(path);
  if (kind === 'file') return [{ path: basename(path), content: await openAsBlob(path) }];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => kindOfPath(join(path, name)) === 'file')
    .filter((name) => !name.split(sep).some((part) => part.startsWith('.')))
    .sort()
    .map((name) => ({ path: name.replaceAll(sep, '/'), content: readFileSync(join(path, name)) }));
}

/** Runs the steps of a command line on a store in memory. */
export class Session {
  readonly #service: Service;
  readonly #serialization: Record<string, string>;
  #hasInput = false;

  private constructor(service: Service, serialization: Record<string, string>) {
    this.#service = service;
    this.#serialization = serialization;
  }

  static async open({ bindings, serialization }: Arguments): Promise<Session> {
    const baseUrl = pathToFileURL(`${process.cwd()}${sep}`).href;
    const service = await openService(
      { name: 'xylite', storage: 'memory', durability: 'strict', network: false, baseUrl },
      (event) => event.type === 'trace' && console.error(event.message),
      { readFile },
    );
    await service.call('subscribe', { change: false, trace: true });
    const session = new Session(service, serialization);
    await session.#setPairs('BINDINGS', bindings);
    await session.#setPairs('SERIALIZER', serialization);
    return session;
  }

  /** Gives the step's output. */
  async run({ kind, value }: Step): Promise<string> {
    switch (kind) {
      case 'input':
        return this.#load(parse(resolve(value)).name, await inputFiles(value));
      case 'text':
        return this.#load('input', [{ path: 'input', content: value }]);
      case 'query':
        return this.#query(value);
      case 'commands':
        return this.#execute(kindOfPath(value) === 'file' ? readText(value) : value);
      case 'guess':
        return this.#runBareArgument(value);
    }
  }

  async #runBareArgument(value: string): Promise<string> {
    if (value === STANDARD_INPUT) {
      return this.#query(decode(await buffer(process.stdin), 'The query'));
    }
    if (kindOfPath(value) !== 'file') {
      // As a query this would be a path that silently finds nothing.
      if (QUERY_FILE_NAME.test(value)) throw notFound(value);
      return this.#query(value);
    }
    if (/\.bxs$/i.test(value)) return this.#execute(readText(value));
    return this.#query(readText(value), pathToFileURL(value).href);
  }

  async #load(name: string, files: InputFile[]): Promise<string> {
    const database = name.replace(/[^\w-]/g, '_').replace(/^-?$/, 'input');
    await this.#service.call('create', { database });
    for (const { path, warnings } of await this.#service.call('put', { database, files })) {
      for (const warning of warnings) console.error(`${path}: ${warning}`);
    }
    this.#hasInput = true;
    await this.#execute(`OPEN ${database}`);
    return '';
  }

  async #query(query: string, baseUri?: string): Promise<string> {
    const request = { text: query, baseUri, serialization: this.#serialization };
    try {
      return await this.#service.call('serialize', request);
    } catch (error) {
      // Reading only on need keeps a query from waiting on a pipe that nobody writes to.
      const lacksContext = error instanceof XyliteError && error.code === 'XPDY0002';
      if (!lacksContext || this.#hasInput || process.stdin.isTTY) throw error;
      const content = await buffer(process.stdin);
      if (content.length === 0) throw error;
      await this.#load('input', [{ path: 'input', content }]);
      return this.#service.call('serialize', request);
    }
  }

  #execute(script: string): Promise<string> {
    return this.#service.call('execute', { script });
  }

  /** Sets an option in XML syntax, where no character of a value can end the command. */
  async #setPairs(option: string, pairs: Record<string, string>): Promise<void> {
    const list = Object.entries(pairs)
      .map(([name, value]) => `${name}=${value.replaceAll(',', ',,')}`)
      .join(',');
    if (list) await this.#execute(`<set option="${option}">${escapeXml(list)}</set>`);
  }
}
