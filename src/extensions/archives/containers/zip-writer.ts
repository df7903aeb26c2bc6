/** Writes a zip file as a stream. fflate's own writer loses count after 65,535 files. */
import type { Deflate, DeflateOptions } from 'fflate';
import {
  crc32,
  joinBytes,
  NO_BYTES,
  tickForSlowStep,
  XyliteError,
} from '../../../interface/index.js';
import loadFflate from './fflate.deferred.js';
import {
  DATA_DESCRIPTOR,
  DEFLATED,
  DESCRIPTOR_FLAG,
  DIRECTORY_END,
  DIRECTORY_END_64,
  DIRECTORY_END_64_LOCATOR,
  DIRECTORY_HEADER,
  LOCAL_HEADER,
  OVERFLOW,
  packDosTime,
  STORED,
  UTF8_FLAG,
} from './zip-format.js';

const VERSION = 20;
const VERSION_64 = 45;
const MAX_COUNT = 0xffff;
const LEVEL = 4;
/** A file shorter than this is not worth packing. */
const SHORTEST_PACKED = 64;

export interface FileSettings {
  /** 0 stores the file as it is, and 1 to 9 deflate it. */
  readonly level: number;
  /** In MS-DOS's form, as `packDosTime` gives it. */
  readonly modified: number;
  readonly comment?: string;
}

/** Numbers as little-endian fields of `width` bytes. */
function fields(width: number, values: readonly number[]): number[] {
  const bytes = [];
  for (let value of values) {
    for (let count = 0; count < width; count++, value = Math.floor(value / 256)) {
      bytes.push(value % 256);
    }
  }
  return bytes;
}

const shorts = (...values: number[]): number[] => fields(2, values);
const words = (...values: number[]): number[] => fields(4, values);
const longs = (...values: number[]): number[] => fields(8, values);
const record = (...parts: number[][]): Uint8Array =>
  new Uint8Array(([] as number[]).concat(...parts));

function dosTime(date: Date): number {
  return packDosTime(
    [date.getFullYear(), date.getMonth() + 1, date.getDate()],
    [date.getHours(), date.getMinutes(), date.getSeconds()],
  );
}

/** A file whose local header has been written. */
interface StartedFile {
  readonly path: string;
  readonly name: Uint8Array;
  readonly offset: number;
  /** Version, flags, method and time, which both of its headers have. */
  readonly description: number[];
}

export class ZipWriter {
  readonly #deliver: (chunk: Uint8Array<ArrayBuffer>) => void;
  readonly #directory: Uint8Array[] = [];
  readonly #encoder = new TextEncoder();
  readonly #now = dosTime(new Date());
  #offset = 0;

  constructor(deliver: (chunk: Uint8Array<ArrayBuffer>) => void) {
    this.#deliver = deliver;
  }

  /** Adds a whole file, with its sizes before its data, as some readers need them. */
  addFile(path: string, bytes: Uint8Array, { level, modified, comment }: FileSettings): void {
    tickForSlowStep();
    const packed =
      level === 0 ? bytes : loadFflate().deflateSync(bytes, { level } as DeflateOptions);
    const sizes = words(crc32(bytes), packed.length, bytes.length);
    const file = this.#start(path, 0, level === 0 ? STORED : DEFLATED, modified, sizes);
    this.#write(packed);
    this.#finish(file, sizes, comment);
  }

  addStored(path: string, comment: string, bytes: Uint8Array): void {
    this.addFile(path, bytes, { level: 0, modified: this.#now, comment });
  }

  /** Adds a file whose bytes `produce` writes in as many chunks as it likes. */
  add(path: string, comment: string, produce: (write: (bytes: Uint8Array) => void) => void): void {
    let crc = 0;
    let size = 0;
    let packedSize = 0;
    let held = NO_BYTES;
    // A stream is costly to set up, so a file of one chunk goes without.
    const { Deflate } = loadFflate();
    let streamed: { file: StartedFile; stream: Deflate } | undefined;
    const writePacked = (packed: Uint8Array): void => {
      packedSize += packed.length;
      this.#write(packed);
    };
    const pack = (last: boolean): StartedFile => {
      streamed ??= {
        file: this.#start(path, DESCRIPTOR_FLAG, DEFLATED, this.#now, words(0, 0, 0)),
        stream: new Deflate({ level: LEVEL }, writePacked),
      };
      crc = crc32(held, crc);
      size += held.length;
      if (size >= OVERFLOW) throw tooLarge(path);
      streamed.stream.push(held, last);
      return streamed.file;
    };
    produce((bytes) => {
      if (held.length > 0) pack(false);
      held = bytes;
    });
    if (size === 0) {
      const level = held.length < SHORTEST_PACKED ? 0 : LEVEL;
      this.addFile(path, held, { level, modified: this.#now, comment });
      return;
    }
    const file = pack(true);
    const sizes = words(crc, packedSize, size);
    this.#write(record(words(DATA_DESCRIPTOR), sizes));
    this.#finish(file, sizes, comment);
  }

  end(): void {
    const start = this.#offset;
    const count = this.#directory.length;
    this.#write(joinBytes(this.#directory));
    const end = this.#offset;
    if (count >= MAX_COUNT) {
      const totals = longs(count, count, end - start, start);
      const content = [...shorts(VERSION_64, VERSION_64), ...words(0, 0), ...totals];
      this.#write(record(words(DIRECTORY_END_64), longs(content.length), content));
      this.#write(record(words(DIRECTORY_END_64_LOCATOR, 0), longs(end), words(1)));
    }
    const counted = Math.min(count, MAX_COUNT);
    const counts = shorts(0, 0, counted, counted);
    this.#write(record(words(DIRECTORY_END), counts, words(end - start, start), shorts(0)));
  }

  #start(path: string, flags: number, method: number, time: number, sizes: number[]): StartedFile {
    const name = this.#encoder.encode(path);
    if (name.length > MAX_COUNT) {
      throw new XyliteError('xylite:limit', `A path in a zip file has at most ${MAX_COUNT} bytes.`);
    }
    const description = [...shorts(VERSION, flags | UTF8_FLAG, method), ...words(time)];
    const offset = this.#offset;
    this.#write(record(words(LOCAL_HEADER), description, sizes, shorts(name.length, 0)), name);
    return { path, name, offset, description };
  }

  #finish({ path, name, offset, description }: StartedFile, sizes: number[], comment = ''): void {
    if (this.#offset >= OVERFLOW) throw tooLarge(path);
    const note = this.#encoder.encode(comment);
    const lengths = shorts(name.length, 0, note.length, 0, 0);
    const start = [...words(DIRECTORY_HEADER), ...shorts(VERSION)];
    const header = record(start, description, sizes, lengths, words(0, offset));
    this.#directory.push(joinBytes([header, name, note]));
  }

  #write(...parts: Uint8Array[]): void {
    const chunk = joinBytes(parts);
    this.#offset += chunk.length;
    this.#deliver(chunk);
  }
}

function tooLarge(path: string): XyliteError {
  return new XyliteError('xylite:limit', `${path} does not fit: a zip file holds up to 4 GB.`);
}
