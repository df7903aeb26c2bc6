import { XyliteError } from '../errors/xylite-error.js';
import type { NodeTable } from '../table/node-table.js';
import { copyBytes } from './common/bytes.js';
import type { FileLayout } from './common/file-layout.js';
import type { TextInput } from './common/text-input.js';

type Warn = (message: string) => void;

/** Reads a page that starts as XML does, and starts again as HTML if it is not well-formed. */
export class PageFallback {
  readonly #open: (format: string, warn: Warn) => TextInput;
  readonly #warn: Warn;
  readonly #xmlWarnings = new Set<string>();
  #input: TextInput;
  /** What has been read, for as long as it is XML. */
  #chunks: (Uint8Array | string)[] | undefined = [];

  constructor(open: (format: string, warn: Warn) => TextInput, warn: Warn) {
    this.#open = open;
    this.#warn = warn;
    this.#input = open('xml', (message) => this.#xmlWarnings.add(message));
  }

  write(chunk: Uint8Array | string): void {
    this.#chunks?.push(typeof chunk === 'string' ? chunk : copyBytes(chunk));
    try {
      this.#input.write(chunk);
    } catch (error) {
      this.#turnToHtml(error);
    }
  }

  end(): NodeTable {
    try {
      const table = this.#input.end();
      if (this.#chunks) this.#xmlWarnings.forEach((message) => this.#warn(message));
      return table;
    } catch (error) {
      this.#turnToHtml(error);
      return this.#input.end();
    }
  }

  layout(): FileLayout {
    return this.#input.layout();
  }

  #turnToHtml(error: unknown): void {
    const chunks = this.#chunks;
    if (!chunks || !(error instanceof XyliteError) || error.code !== 'FODC0006') throw error;
    this.#warn(
      `Read as HTML, as line ${error.line} is not well-formed XML. The option format sets that.`,
    );
    this.#chunks = undefined;
    this.#input = this.#open('html', this.#warn);
    for (const chunk of chunks) this.#input.write(chunk);
  }
}
