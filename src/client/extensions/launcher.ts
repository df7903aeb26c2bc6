/** Starts a store's worker, or its stand-in in Node, and brings extensions into it. */
import type { ExtensionSource, ServiceOptions } from '../../database/protocol/calls.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { workerFailure } from '../link/failures.js';
import type { Link } from '../link/link.js';
import type { Connect } from '../link/messages.js';
import { wrapFailure } from '../link/wire-error.js';
import { connectToWorker, type StandaloneWorker } from '../link/worker-connection.js';
import { absoluteUrl, isServer } from '../page/page.js';
import type { BundledExtension, Edition, Extension } from './extension.js';
import { isBundled, withRequired } from './extension-list.js';

export interface LaunchOptions {
  readonly storage: ServiceOptions['storage'];
  readonly worker?: StandaloneWorker;
  readonly extensions?: readonly Extension[];
}

export class Launcher {
  readonly #edition: Edition;
  readonly #options: LaunchOptions;
  readonly #atOpen: readonly Extension[];
  /** Those of Xylite's own extensions that every new inlined worker has in its script. */
  readonly #joined = new Map<string, BundledExtension>();
  readonly #uses = new Map<string, Promise<void>>();
  readonly #scriptUrls: string[] = [];

  constructor(edition: Edition, options: LaunchOptions) {
    this.#edition = edition;
    this.#options = options;
    this.#atOpen = withRequired(options.extensions ?? []);
    for (const extension of this.#atOpen.filter(isBundled)) this.#join(extension);
  }

  readonly connect: Connect = async (listener) => {
    if (!isServer()) {
      return connectToWorker(this.#options.worker || (await this.#inlinedScript()), listener);
    }
    const [{ connectInProcess }, included] = await Promise.all([
      import('./in-process.js'),
      this.#edition.inProcess(),
    ]);
    if (connectInProcess)
      return connectInProcess(listener, included.default, this.#joined, this.#edition.disk);
    throw workerFailure('This bundle was made for browsers. Bundle for Node to run it here.');
  };

  /** One that fails is reported, and the store goes on without it. */
  async useThoseOfOpen(link: Link): Promise<void> {
    for (const extension of this.#atOpen) {
      await this.use(link, extension).catch((error: XyliteError) => {
        if (error.code === 'xylite:version') throw error;
        console.error(error);
      });
    }
  }

  async use(link: Link, wanted: Extension): Promise<void> {
    for (const extension of withRequired([wanted])) {
      const { name } = extension;
      const use = this.#uses.get(name) ?? this.#add(link, extension);
      this.#uses.set(name, use);
      await use.catch((error: unknown) => {
        this.#uses.delete(name);
        throw wrapFailure(error, 'xylite:extension', `The extension ${name} could not be loaded`);
      });
    }
  }

  end(): void {
    for (const url of this.#scriptUrls.splice(0)) URL.revokeObjectURL(url);
  }

  #join(extension: BundledExtension): void {
    if (this.#edition.includes.includes(extension.name)) return;
    this.#joined.set(extension.name, extension);
  }

  async #inlinedScript(): Promise<Blob> {
    // An extension whose script does not arrive fails by itself, when it is added.
    const scripts = Array.from(this.#joined.values(), (each) => textOf(each).catch(() => ''));
    const core = textOf(this.#edition).catch((error: unknown) => {
      throw wrapFailure(error, 'xylite:worker', "The worker's code could not be loaded");
    });
    return scriptBlob(await Promise.all([core, ...scripts]));
  }

  async #add(link: Link, extension: Extension): Promise<void> {
    const { name, url } = extension;
    const install = async (source: Omit<ExtensionSource, 'name'>): Promise<void> => {
      await link.call('use', { name, ...source });
      link.keepExtension({ name, ...source });
    };
    if (!isBundled(extension)) return install({ url: absoluteUrl(url!), isApps: true });

    this.#join(extension);
    const { worker, storage } = this.#options;
    const file = url ? absoluteUrl(url) : `./extensions/${name}.worker.js`;
    const ways = [() => install(worker && !isServer() ? { url: file } : {})];
    if (!isServer()) ways.push(async () => install({ url: await this.#scriptUrl(extension) }));
    // A CSP may allow blob: for workers and not for what they import.
    if (!worker && storage !== 'memory') ways.push(() => link.restart().then(() => install({})));
    for (const way of ways) {
      try {
        return await way();
      } catch (error) {
        if (!(error instanceof XyliteError) || error.code !== 'xylite:worker') throw error;
        if (way === ways.at(-1)) throw undelivered(name, error, !!worker);
      }
    }
  }

  async #scriptUrl(extension: BundledExtension): Promise<string> {
    const url = URL.createObjectURL(scriptBlob([await textOf(extension)]));
    this.#scriptUrls.push(url);
    return url;
  }
}

async function textOf({ script }: Pick<Edition, 'script'>): Promise<string> {
  return (await script()).default;
}

function scriptBlob(scripts: readonly string[]): Blob {
  // Each ends with a whole statement.
  return new Blob([...scripts], { type: 'text/javascript' });
}

function undelivered(name: string, cause: XyliteError, isStandalone: boolean): XyliteError {
  const advice = isStandalone
    ? `Serve the file xylite/extensions/${name}/worker as extensions/${name}.worker.js beside ` +
      `the worker, or give its address: { ...${name}, url }.`
    : 'If a Content Security Policy is in the way, pass the extension to open().';
  return new XyliteError('xylite:extension', `${cause.message} ${advice}`, undefined, { cause });
}
