/** A stream of bytes kept in buffers of bounded size, as browsers refuse very large values. */
import { XyliteError } from '../errors/xylite-error.js';

const MAX_CHUNK_BYTES = 1 << 22;

/**
 * Copies `parts`, end to end, into buffers that have no unused room. Each is copied before the next
 * is asked for, so they may share a buffer.
 */
export function toChunks(parts: Iterable<Uint8Array>, byteLength: number): ArrayBuffer[] {
  let remaining = byteLength;
  const chunks: ArrayBuffer[] = [];
  let room = new Uint8Array(0);
  for (let part of parts) {
    while (part.length > 0) {
      if (room.length === 0) {
        room = new Uint8Array(Math.min(remaining, MAX_CHUNK_BYTES));
        remaining -= room.length;
        chunks.push(room.buffer);
      }
      const count = Math.min(part.length, room.length);
      room.set(part.subarray(0, count));
      room = room.subarray(count);
      part = part.subarray(count);
    }
  }
  return chunks;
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
