import { FilesInMemory } from '../../src/extensions/server/extension.js';

/** The application's files, which the browser's cache keeps for when there is no network. */
export class WebappCache {
  readonly webapp: FilesInMemory;
  readonly #cacheName: string;
  readonly #paths: readonly string[];

  constructor(scope: string, folder: string, paths: readonly string[]) {
    this.webapp = new FilesInMemory(new URL(folder.replace(/\/?$/, '/'), location.href).href);
    this.#cacheName = `xylite:webapp:${scope}`;
    this.#paths = paths.map((path) => path.replace(/^\.?\//, ''));
  }

  /** Stores all the files or none, so that an application is never half old and half new. */
  async download(): Promise<void> {
    const cache = await caches.open(this.#cacheName);
    await cache.addAll(
      this.#paths.map((path) => new Request(this.#urlOf(path), { cache: 'no-cache' })),
    );
  }

  async load(): Promise<void> {
    const files = (await this.#read()) ?? (await this.download().then(() => this.#read()));
    this.webapp.replace(files ?? []);
  }

  /** `undefined` if one is missing, since that may be the module which guards the others. */
  async #read(): Promise<[string, Uint8Array][] | undefined> {
    const cache = await caches.open(this.#cacheName);
    const responses = await Promise.all(this.#paths.map((path) => cache.match(this.#urlOf(path))));
    if (!responses.every((response) => response !== undefined)) return undefined;
    const contents = await Promise.all(responses.map((response) => response.arrayBuffer()));
    return this.#paths.map((path, index) => [path, new Uint8Array(contents[index])]);
  }

  #urlOf(path: string): string {
    return this.webapp.baseUri + path.split('/').map(encodeURIComponent).join('/');
  }
}
