import type { NodeTable } from '../table/node-table.js';
import type { LoadOptions } from './load-options.js';
import { XmlParser } from './xml/xml-parser.js';

export type { LoadOptions };

export type Loaded = { readonly path: string; readonly warnings: readonly string[] } & (
  | { readonly type: 'xml'; readonly table: NodeTable }
  | { readonly type: 'binary'; readonly bytes: Uint8Array }
);

/** Reads one input, which arrives in pieces cut anywhere. */
export class Loader {
  readonly warnings: string[] = [];
  readonly #options: LoadOptions;
  readonly #parser: XmlParser;

  constructor(options: LoadOptions) {
    this.#options = options;
    const warn = (message: string): void => void this.warnings.push(message);
    this.#parser = new XmlParser({ ...options, uri: options.path, warn });
  }

  write(chunk: Uint8Array | string): void {
    this.#parser.input.write(chunk);
  }

  end(): Loaded[] {
    const table = this.#parser.input.end();
    return [{ path: this.#options.path, warnings: this.warnings, type: 'xml', table }];
  }
}

export function load(input: Uint8Array | string, options: LoadOptions): Loaded[] {
  const loader = new Loader(options);
  loader.write(input);
  return loader.end();
}
