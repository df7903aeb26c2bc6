import { parse, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { escapeXml } from '../client/xml-node.js';
import type { WorkerExtension } from '../database/host/extension.js';
import type { InputFile, Service } from '../database/protocol/calls.js';
import { openService } from '../database/service.js';
import { XyliteError } from '../errors/xylite-error.js';
import type { Storage } from '../storage/storage.js';
import { usageError, type Arguments, type Step } from './arguments.js';
import { commandExtensions } from './extensions.js';
import {
  inputFiles,
  isFile,
  notFound,
  readFile,
  readSibling,
  readText,
  STANDARD_INPUT,
} from './inputs.js';

/** Expressions that start like the commands of the same names. */
const UPDATE = /^\s*((delete|rename|replace) +(nodes?|value)\s|copy +\$|\w+[:(/])/;
const QUERY_FILE_NAME = /^[\w./\\-]+\.(xq|xql|xqm|xqy|xquery|bxs)$/i;

/** Imported only now, as SQLite takes a while to start. */
async function openDisk(folder: string): Promise<Storage> {
  return (await import('../disk/disk-storage.js')).DiskStorage.open(folder);
}

/** Runs the steps of a command line on a store. */
export class StepRunner {
  readonly #service: Service;
  readonly #serialization: Record<string, string>;
  readonly #inputOptions: Arguments['inputOptions'];
  readonly #keywords: ReadonlySet<string>;
  readonly #isOnDisk: boolean;
  #hasInput = false;

  private constructor(
    service: Service,
    extensions: WorkerExtension[],
    { serialization, inputOptions, data }: Arguments,
  ) {
    const names = extensions
      .flatMap(({ commands = [] }) => commands)
      .flatMap(({ syntax, aliases = [] }) => [syntax, ...aliases]);
    this.#keywords = new Set(names.map((name) => name.split(' ')[0]));
    this.#isOnDisk = data !== undefined;
    this.#service = service;
    this.#serialization = serialization;
    this.#inputOptions = inputOptions;
  }

  static async open(given: Arguments): Promise<StepRunner> {
    const { bindings, serialization } = given;
    const baseUrl = pathToFileURL(`${process.cwd()}${sep}`).href;
    const extensions = commandExtensions({ system: true });
    const storage = given.data === undefined ? undefined : await openDisk(given.data);
    const service = await openService(
      {
        name: 'xylite',
        storage: storage ? 'disk' : 'memory',
        durability: 'strict',
        network: false,
        baseUrl,
      },
      (event) => event.type === 'trace' && console.error(event.message),
      { storage, readFile, readSibling, extensions },
    );
    await service.call('subscribe', { change: false, trace: true });
    const session = new StepRunner(service, extensions, given);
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
        return this.#execute(isFile(value) ? await readText(value) : value);
      case 'bare':
        return this.#runBareArgument(value);
    }
  }

  /** A line is a query unless it starts with a command's keyword. Gives its output. */
  async runLine(line: string): Promise<string> {
    const keyword = /^\s*(\w*)/.exec(line)?.[1].toUpperCase() ?? '';
    const isCommand = this.#keywords.has(keyword) && !UPDATE.test(line);
    if (isCommand) return this.#execute(line);
    return this.#service.call('serialize', { text: line, serialization: this.#serialization });
  }

  close(): Promise<void> {
    return this.#service.call('close', {});
  }

  async #runBareArgument(value: string): Promise<string> {
    if (value === STANDARD_INPUT) return this.#query(await readText(value));
    if (!isFile(value)) {
      // As a query this would be a path that silently finds nothing.
      if (QUERY_FILE_NAME.test(value)) throw notFound(value);
      return this.#query(value);
    }
    const text = await readText(value);
    if (/\.bxs$/i.test(value)) return this.#execute(text);
    try {
      return await this.#query(text, pathToFileURL(value).href);
    } catch (error) {
      // A position without an address is in the query itself.
      if (error instanceof XyliteError) error.uri ??= value;
      throw error;
    }
  }

  async #load(name: string, inputs: InputFile[]): Promise<string> {
    if (this.#isOnDisk) {
      // It would take the place of a stored database of the same name.
      throw usageError('-i and -I do not go with --data. Store an input with CREATE DB or ADD.');
    }
    const files = inputs.map((file) => ({ ...file, options: this.#inputOptions }));
    const database = name.replace(/[^\p{L}\p{N}_-]/gu, '_').replace(/^-?$/, 'input');
    // An earlier input may have had the same name.
    await this.#service.call('drop', { database });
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
    let hasActed = false;
    try {
      return await this.#service.call('serialize', request, { acts: () => void (hasActed = true) });
    } catch (error) {
      // Reading only on need keeps a query from waiting on a pipe that nobody writes to.
      const lacksContext = error instanceof XyliteError && error.code === 'XPDY0002';
      if (!lacksContext || this.#hasInput || this.#isOnDisk || process.stdin.isTTY) throw error;
      if (hasActed) {
        error.message += ' To read it from standard input, pass -i -.';
        throw error;
      }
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
    if (list) await this.#execute(`<set option="${option}" value="${escapeXml(list)}"/>`);
  }
}
