import { tick } from '../../errors/watchdog.js';
import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import type { NodeTable } from '../../table/node-table.js';
import { StreamDecoder, type DecoderOptions } from './decode.js';
import { limitExceeded, type Limits } from './limits.js';

/** Builds one document from text that arrives in pieces, none of which splits a character. */
export interface DocumentParser {
  write(text: string): void;
  end(): NodeTable;
  /** The place after the text written so far. */
  position(): SourcePosition;
}

export interface InputOptions extends DecoderOptions {
  readonly limits: Limits;
  /** What errors call the document. */
  readonly name?: string;
}

/** Short enough to stay in the processor's cache, and for a cancelled load to stop soon. */
const PIECE_LENGTH = 1 << 16;

/** Feeds a parser from bytes or strings cut anywhere, without the byte order mark. */
export class TextInput {
  readonly #parser: DocumentParser;
  readonly #options: InputOptions;
  #decoder: StreamDecoder | undefined;
  #size = 0;
  #started = false;
  /** A carriage return or half a surrogate pair, which the next piece may complete. */
  #held = '';

  constructor(parser: DocumentParser, options: InputOptions) {
    this.#parser = parser;
    this.#options = options;
  }

  /** The encoding of the bytes, or `undefined` if the input is a string. */
  get encoding(): string | undefined {
    return this.#decoder?.encoding;
  }

  write(chunk: Uint8Array | string): void {
    try {
      this.#count(chunk.length);
      for (let start = 0; start < chunk.length; start += PIECE_LENGTH) {
        tick(Math.min(chunk.length, PIECE_LENGTH) >> 4);
        if (typeof chunk === 'string') {
          this.#deliver(chunk.slice(start, start + PIECE_LENGTH));
        } else {
          this.#decoder ??= new StreamDecoder(this.#options, (text) => this.#deliver(text));
          this.#decoder.write(chunk.subarray(start, start + PIECE_LENGTH));
        }
      }
    } catch (error) {
      throw this.#described(error);
    }
  }

  end(): NodeTable {
    try {
      this.#decoder?.end();
      if (this.#held !== '') this.#parser.write(this.#held);
      return this.#parser.end();
    } catch (error) {
      throw this.#described(error);
    }
  }

  #count(length: number): void {
    const { documentSize } = this.#options.limits;
    this.#size += length;
    if (this.#size <= documentSize) return;
    throw limitExceeded('documentSize', `The document is larger than ${documentSize} bytes`);
  }

  #deliver(piece: string): void {
    if (piece === '') return;
    let text = this.#held + piece;
    if (!this.#started && text.startsWith('\ufeff')) text = text.slice(1);
    this.#started = true;
    const last = text.charCodeAt(text.length - 1);
    const incomplete = last === 0x0d || (last >= 0xd800 && last <= 0xdbff);
    this.#held = incomplete ? text.slice(-1) : '';
    this.#parser.write(incomplete ? text.slice(0, -1) : text);
  }

  /** Puts the document and the place into the error and its message. */
  #described(thrown: unknown): unknown {
    const error =
      thrown instanceof RangeError
        ? new XyliteError('xylite:limit', `The document does not fit in memory: ${thrown.message}.`)
        : thrown;
    if (!(error instanceof XyliteError) || /^xylite:(timeout|cancelled)/.test(error.code)) {
      return error;
    }
    error.locate(this.#parser.position());
    const { name } = this.#options;
    const place = `line ${error.line}, column ${error.column}`;
    error.message += name ? ` (${name}, ${place})` : ` (${place})`;
    if (name) error.uri = name;
    return error;
  }
}
