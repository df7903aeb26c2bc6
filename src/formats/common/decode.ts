import { XyliteError } from '../../errors/xylite-error.js';
import { copyBytes, joinBytes, latin1, NO_BYTES, startsWithBytes } from './bytes.js';
import { createDecoder, encodingName, type ChunkDecoder } from './encodings.js';
import { guessEncoding } from './legacy-guess.js';

const BYTE_ORDER_MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** How many bytes are seen before the encoding is settled. */
const HEAD_LENGTH = 1024;
/** How many bytes, from the first beyond ASCII, decide between UTF-8 and a code page. */
const EVIDENCE_LENGTH = 1 << 14;

/**
 * What other encodings look like as windows-1252. Western words have few accents in a row, where
 * other scripts have little else; and UTF-8 with a stray byte shows its typical pairs.
 */
const NOT_WINDOWS_1252 = /([^\s!-~])(?!\1)[^\s!-~]{3}|Ã[¡-¿]|â€/;

export function byteOrderMark(bytes: Uint8Array): { encoding: string; length: number } | undefined {
  const found = BYTE_ORDER_MARKS.find(([, mark]) => startsWithBytes(bytes, mark));
  return found && { encoding: found[0], length: found[1].length };
}

/** Recognises UTF-16 and UTF-32 without a byte order mark, by the zeros in ASCII characters. */
export function wideEncoding(bytes: Uint8Array): string | undefined {
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  return { x0x0: 'utf-16le', '0x0x': 'utf-16be', x000: 'utf-32le', '000x': 'utf-32be' }[zeros];
}

/** The encoding that an XML declaration at the start of `text` names. */
export function declaredXmlEncoding(text: string): string | undefined {
  return /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]+)["']/.exec(text)?.[1];
}

export interface DecoderOptions {
  /** Only a byte order mark overrides it. */
  readonly encoding?: string;
  /** Finds the encoding in the first bytes, which it gets one to a character. */
  readonly declared?: (head: string) => string | undefined;
  /** How many bytes `declared` gets, if 1,024 are too few. */
  readonly declaredWithin?: number;
  /** Whether text that names no encoding and is not UTF-8 may be read in a Western code page. */
  readonly guessLegacy?: boolean;
  readonly warn?: (message: string) => void;
}

/** Turns bytes that arrive in pieces into text. The text before an invalid byte is delivered. */
export class StreamDecoder {
  /** Known once the first text has been delivered. */
  encoding: string | undefined;
  hasByteOrderMark = false;
  readonly #options: DecoderOptions;
  readonly #deliver: (text: string) => void;
  /** Bytes that wait for more, and how many are still to come before they are looked at. */
  #held: Uint8Array[] = [];
  #missing: number;
  #decode: ChunkDecoder | undefined;
  /** Set while UTF-8 is only assumed, and all bytes so far were ASCII. */
  #undecided = false;
  #guessed = false;
  #lastCharacters = '';

  constructor(options: DecoderOptions, deliver: (text: string) => void) {
    this.#options = options;
    this.#deliver = deliver;
    this.#missing = options.declaredWithin ?? HEAD_LENGTH;
  }

  write(bytes: Uint8Array): void {
    this.#take(bytes, false);
  }

  end(): void {
    this.#take(NO_BYTES, true);
  }

  #take(chunk: Uint8Array, last: boolean): void {
    this.#missing -= chunk.length;
    if (this.#missing > 0 && !last) {
      this.#held.push(copyBytes(chunk));
      return;
    }
    let bytes = this.#held.length > 0 ? joinBytes([...this.#held.splice(0), chunk]) : chunk;
    if (!this.#decode) bytes = this.#start(bytes);
    if (this.#undecided) bytes = this.#decideOnLegacy(bytes, last);
    this.#emit(bytes, last);
  }

  /** Chooses the encoding, and returns the bytes after a byte order mark. */
  #start(bytes: Uint8Array): Uint8Array {
    const { encoding, declared, declaredWithin = HEAD_LENGTH, guessLegacy, warn } = this.#options;
    const given = encoding === undefined ? undefined : encodingName(encoding);
    const mark = byteOrderMark(bytes);
    if (mark) {
      this.#use(mark.encoding);
      this.hasByteOrderMark = true;
      return bytes.subarray(mark.length);
    }
    const wide = wideEncoding(bytes);
    if (given !== undefined) {
      this.#use(wide?.startsWith(given) ? wide : given);
    } else if (wide) {
      if (guessLegacy)
        warn?.(`Read as ${wide.toUpperCase()}, although no byte order mark says so.`);
      this.#use(wide);
    } else {
      const label = declared?.(latin1(bytes.subarray(0, declaredWithin)));
      const named = label === undefined ? undefined : encodingName(label);
      // A declaration that could be read byte by byte is wrong if it names a wide encoding.
      const usable = named !== undefined && !/^utf-(16|32)/.test(named);
      this.#use(usable ? named : 'utf-8');
      this.#undecided = !usable && guessLegacy === true;
    }
    return bytes;
  }

  /** Settles between UTF-8 and a code page, once there are bytes beyond ASCII. */
  #decideOnLegacy(bytes: Uint8Array, last: boolean): Uint8Array {
    let first = 0;
    while (first < bytes.length && bytes[first] < 0x80) first++;
    if (first === bytes.length) return bytes;
    const start = Math.max(0, first - 1);
    this.#missing = start + EVIDENCE_LENGTH - bytes.length;
    if (this.#missing > 0 && !last) {
      this.#held = [copyBytes(bytes.subarray(start))];
      return bytes.subarray(0, start);
    }
    this.#undecided = false;
    const evidence = latin1(bytes.subarray(start, start + EVIDENCE_LENGTH));
    const isCut = this.#missing <= 0;
    const guess = guessEncoding(
      isCut ? evidence.replace(/[\xc2-\xf4][\x80-\xbf]{0,2}$/, '') : evidence,
    );
    if (guess === 'utf-8') return bytes;
    this.#use(guess);
    this.#guessed = true;
    this.#options.warn?.(
      `The text is not UTF-8, and was read as ${guess}. ` +
        'If letters look wrong, set the option encoding.',
    );
    return bytes;
  }

  #use(encoding: string): void {
    this.encoding = encoding;
    this.#decode = createDecoder(encoding);
  }

  #findMisreading(text: string): number {
    const before = this.#lastCharacters;
    const index = (before + text).search(NOT_WINDOWS_1252);
    this.#lastCharacters = (before + text.slice(-3)).slice(-3);
    return index < 0 ? index : Math.max(0, index - before.length);
  }

  #emit(bytes: Uint8Array, last: boolean): void {
    const { text, valid } = (this.#decode as ChunkDecoder)(bytes, last);
    const foreign = this.#guessed ? this.#findMisreading(text) : -1;
    if (text !== '') this.#deliver(foreign < 0 ? text : text.slice(0, foreign));
    if (valid && foreign < 0) return;
    const tried = this.#guessed ? `UTF-8 or ${this.encoding}` : this.encoding?.toUpperCase();
    throw new XyliteError(
      'xylite:encoding',
      `The input has bytes that are not valid ${tried}. ` +
        'Set the option encoding to the one it was saved in, such as windows-1252 or Shift_JIS.',
    );
  }
}

/**
 * Decodes by the byte order mark, else by `encoding`, else as UTF-8. Raises `xylite:encoding` for
 * invalid bytes, and `xylite:unknown-encoding`.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  return decodeAll(bytes, { encoding: encoding ?? 'utf-8' });
}

export function decodeAll(bytes: Uint8Array, options: DecoderOptions): string {
  let text = '';
  const decoder = new StreamDecoder(options, (part) => (text += part));
  decoder.write(bytes);
  decoder.end();
  return text;
}
