/** Writes a zip file as a stream. fflate's own writer loses count after 65,535 files. */
import { Deflate, deflateSync } from 'fflate';
import { XyliteError } from '../../errors/xylite-error.js';
import { joinBytes, NO_BYTES } from '../bytes.js';
import { crc32 } from './crc32.js';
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
  UTF8_FLAG,
} from './zip-format.js';

const VERSION = 20;
const VERSION_64 = 45;
const MAX_COUNT = 0xffff;
const LEVEL = { level: 4 } as const;

function littleEndian(length: number, values: number[]): Uint8Array {
  const byteAt = (index: number): number =>
    Math.floor(values[Math.floor(index / length)] / 256 ** (index % length)) % 256;
  return Uint8Array.from({ length: length * values.length }, (_, index) => byteAt(index));
}

const shorts = (...values: number[]): Uint8Array => littleEndian(2, values);
const words = (...values: number[]): Uint8Array => littleEndian(4, values);
const longs = (...values: number[]): Uint8Array => littleEndian(8, values);

function dosTimeAndDate(date: Date): Uint8Array {
  return shorts(
    (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1),
    ((date.getFullYear() - 1980) << 9) | ((date.getMonth() + 1) << 5) | date.getDate(),
  );
}

export class ZipWriter {
  readonly #deliver: (chunk: Uint8Array<ArrayBuffer>) => void;
  readonly #directory: Uint8Array[] = [];
  /** The fields that every header has alike: version, flags, method and time. */
  readonly #common = joinBytes([
    shorts(VERSION, DESCRIPTOR_FLAG | UTF8_FLAG, DEFLATED),
    dosTimeAndDate(new Date()),
  ]);
  #offset = 0;

  constructor(deliver: (chunk: Uint8Array<ArrayBuffer>) => void) {
    this.#deliver = deliver;
  }

  /** Adds a file, whose bytes `produce` writes in as many chunks as it likes. */
  add(path: string, comment: string, produce: (write: (bytes: Uint8Array) => void) => void): void {
    const name = new TextEncoder().encode(path);
    const note = new TextEncoder().encode(comment);
    const offset = this.#offset;
    this.#write(words(LOCAL_HEADER), this.#common, words(0, 0, 0), shorts(name.length, 0), name);
    const start = this.#offset;
    const { crc, size } = this.#pack(produce);
    const sizes = words(crc, this.#offset - start, size);
    this.#write(words(DATA_DESCRIPTOR), sizes);
    if (Math.max(size, this.#offset) >= OVERFLOW || name.length > MAX_COUNT) {
      throw new XyliteError('xylite:limit', `${path} does not fit: a zip file holds up to 4 GB.`);
    }
    const lengths = shorts(name.length, 0, note.length, 0, 0);
    const header = [words(DIRECTORY_HEADER), shorts(VERSION), this.#common, sizes, lengths];
    this.#directory.push(joinBytes([...header, words(0, offset), name, note]));
  }

  end(): void {
    const start = this.#offset;
    const count = this.#directory.length;
    this.#write(joinBytes(this.#directory));
    const end = this.#offset;
    if (count >= MAX_COUNT) {
      const record = [
        shorts(VERSION_64, VERSION_64),
        words(0, 0),
        longs(count, count, end - start, start),
      ];
      this.#write(words(DIRECTORY_END_64), longs(joinBytes(record).length), ...record);
      this.#write(words(DIRECTORY_END_64_LOCATOR, 0), longs(end), words(1));
    }
    const counted = Math.min(count, MAX_COUNT);
    const counts = shorts(0, 0, counted, counted);
    this.#write(words(DIRECTORY_END), counts, words(end - start, start), shorts(0));
  }

  #pack(produce: (write: (bytes: Uint8Array) => void) => void): { crc: number; size: number } {
    let crc = 0;
    let size = 0;
    let held = NO_BYTES;
    // A stream is costly to set up, so a file of one chunk goes without.
    let stream: Deflate | undefined;
    produce((bytes) => {
      if (held.length > 0) {
        stream ??= new Deflate(LEVEL, (packed) => this.#write(packed));
        stream.push(held);
      }
      held = bytes;
      crc = crc32(bytes, crc);
      size += bytes.length;
    });
    if (stream) stream.push(held, true);
    else this.#write(deflateSync(held, LEVEL));
    return { crc, size };
  }

  #write(...parts: Uint8Array[]): void {
    const chunk = joinBytes(parts);
    this.#offset += chunk.length;
    this.#deliver(chunk);
  }
}
