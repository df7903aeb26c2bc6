/** A stream of bytes kept in buffers of bounded size, as browsers refuse very large values. */
import { XyliteError } from '../errors/xylite-error.js';

/** Chromium copies a value several times to store it, and reuses only memory in smaller pieces than 1 MB. */
export const MAX_CHUNK_BYTES = 768 * 1024;

/** Bytes that are made as they are read, so that they need never be in memory all at once. */
export interface ByteSource {
  readonly byteLength: number;
  /** Each part holds only until the next is asked for. */
  parts(): Iterable<Uint8Array>;
}

export function sourceOf(parts: readonly Uint8Array[]): ByteSource {
  return { byteLength: parts.reduce((sum, part) => sum + part.length, 0), parts: () => parts };
}

/** Even no bytes make one chunk. */
export function chunkCount({ byteLength }: ByteSource): number {
  return Math.max(1, Math.ceil(byteLength / MAX_CHUNK_BYTES));
}

/** Buffers without unused room, as storing a view would store all that is behind it. */
export function toChunks(source: ByteSource): ArrayBuffer[] {
  return [...fillChunks(source, (length) => new Uint8Array(length))];
}

/** Like `toChunks`, but each holds only until the next is asked for, which saves their memory. */
export function passingChunks(source: ByteSource): Iterable<ArrayBuffer> {
  let reused: Uint8Array<ArrayBuffer> | undefined;
  return fillChunks(source, (length) => {
    if (reused?.length !== length) reused = new Uint8Array(length);
    return reused;
  });
}

function* fillChunks(
  source: ByteSource,
  allocate: (length: number) => Uint8Array<ArrayBuffer>,
): Generator<ArrayBuffer> {
  let remaining = source.byteLength;
  let chunk = allocate(Math.min(remaining, MAX_CHUNK_BYTES));
  let filled = 0;
  for (let part of source.parts()) {
    while (part.length > 0) {
      if (filled === chunk.length) {
        yield chunk.buffer;
        remaining -= filled;
        chunk = allocate(Math.min(remaining, MAX_CHUNK_BYTES));
        filled = 0;
      }
      const count = Math.min(part.length, chunk.length - filled);
      chunk.set(part.subarray(0, count), filled);
      filled += count;
      part = part.subarray(count);
    }
  }
  yield chunk.buffer;
}

export class ChunkReader {
  readonly #chunks: readonly ArrayBuffer[];
  #nextChunk = 0;
  #unread = new Uint8Array(0);

  constructor(chunks: readonly ArrayBuffer[]) {
    this.#chunks = chunks;
  }

  /** The next bytes, copied only if they cross into another chunk. */
  read(count: number): Uint8Array {
    if (count <= this.#unread.length) return this.#take(count);
    const bytes = new Uint8Array(count);
    this.readInto(bytes);
    return bytes;
  }

  readInto(target: Uint8Array): void {
    let filled = 0;
    while (filled < target.length) {
      if (this.#unread.length === 0) {
        if (this.#nextChunk === this.#chunks.length) {
          throw new XyliteError('xylite:damaged', 'A stored table ends too early.');
        }
        this.#unread = new Uint8Array(this.#chunks[this.#nextChunk++]);
      }
      const part = this.#take(target.length - filled);
      target.set(part, filled);
      filled += part.length;
    }
  }

  #take(most: number): Uint8Array {
    const part = this.#unread.subarray(0, most);
    this.#unread = this.#unread.subarray(part.length);
    return part;
  }
}

/** The bytes of a column's first `length` entries, not copied. */
export function bytesOf(column: Int32Array, length = column.length): Uint8Array {
  return new Uint8Array(column.buffer, column.byteOffset, length * column.BYTES_PER_ELEMENT);
}
