import { tick } from '../../errors/watchdog.js';
import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import type { NodeTable } from '../../table/node-table.js';
import { StreamDecoder, type DecoderOptions } from './decode.js';
import type { FileLayout } from './file-layout.js';
import { limitExceeded, type Limits } from './limits.js';

/** Builds one document from text that arrives in pieces, none of which splits a character. */
export interface DocumentParser {
  write(text: string): void;
  end(): NodeTable;
  /** The place after the text written so far. */
  position(): SourcePosition;
  /**
   * After `end`: what its format's writer needs to give the file back, as plain data that is stored
   * with the resource. `head` and `tail` are the ends of the text, with line ends as they came. Strings
   * that were cut from the text are copied for it.
   */
  layout?(head: string, tail: string): FileLayout;
}

export interface InputOptions extends DecoderOptions {
  readonly limits: Limits;
  /** What errors call the document. */
  readonly name?: string;
  /** Absent for XML. */
  readonly format?: string;
}

/** Short enough to stay in the processor's cache, and for a cancelled load to stop soon. */
const PIECE_LENGTH = 1 << 16;
export const HEAD_LENGTH = 1 << 16;
const TAIL_LENGTH = 64;

/** Feeds a parser from bytes or strings cut anywhere, without the byte order mark. */
export class TextInput {
  readonly #parser: DocumentParser;
  readonly #options: InputOptions;
  #decoder: StreamDecoder | undefined;
  #size = 0;
  #started = false;
  /** A carriage return or half a surrogate pair, which the next piece may complete. */
  #held = '';
  #hasByteOrderMark = false;
  #newline: string | undefined;
  #head = '';
  #tail = '';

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
      if (this.#held !== '') this.#pass(this.#held);
      return this.#parser.end();
    } catch (error) {
      throw this.#described(error);
    }
  }

  /** How the file was written. To be asked after `end`. */
  layout(): FileLayout {
    const { encoding } = this;
    const ending = /[\r\n]*$/.exec(this.#tail)?.[0].replace(/\r\n?/g, '\n');
    const layout = {
      format: this.#options.format,
      encoding: encoding === 'utf-8' ? undefined : encoding,
      byteOrderMark: this.#hasByteOrderMark || this.#decoder?.hasByteOrderMark || undefined,
      newline: this.#newline === '\n' ? undefined : this.#newline,
      ending: ending || undefined,
      ...this.#parser.layout?.(this.#head, this.#tail),
    };
    // A copy has no absent fields, and no slice that would keep the input alive.
    return JSON.parse(JSON.stringify(layout)) as FileLayout;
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
    if (!this.#started && text.startsWith('\ufeff')) {
      this.#hasByteOrderMark = true;
      text = text.slice(1);
    }
    this.#started = true;
    const last = text.charCodeAt(text.length - 1);
    const incomplete = last === 0x0d || (last >= 0xd800 && last <= 0xdbff);
    this.#held = incomplete ? text.slice(-1) : '';
    this.#pass(incomplete ? text.slice(0, -1) : text);
  }

  #pass(text: string): void {
    if (this.#head.length < HEAD_LENGTH) {
      this.#head += text.slice(0, HEAD_LENGTH - this.#head.length);
    }
    if (!this.#newline && (text.includes('\n') || text.includes('\r'))) {
      this.#newline = /\r\n?|\n/.exec(text)?.[0];
    }
    this.#tail = (this.#tail + text.slice(-TAIL_LENGTH)).slice(-TAIL_LENGTH);
    this.#parser.write(text);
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
