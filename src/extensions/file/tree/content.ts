import { tick } from '../../../interface/index.js';

/** A file is stored in pieces of this size, so that appending or patching rewrites only a few. */
const PIECE_SIZE = 256 * 1024;

/** The bytes of a file. A piece that has changed is another array than it was. */
export class Content {
  /** At least one. All but the last are full. */
  readonly pieces: Uint8Array[];
  /** The buffers that nothing else holds, and that may be written in place. */
  #own = new Set<ArrayBufferLike>();

  constructor(pieces: readonly Uint8Array[] = [new Uint8Array(0)]) {
    this.pieces = [...pieces];
  }

  get size(): number {
    const last = this.pieces.length - 1;
    return last * PIECE_SIZE + this.pieces[last].length;
  }

  copy(): Content {
    this.#own = new Set();
    return new Content(this.pieces);
  }

  read(offset = 0, length = this.size): Uint8Array {
    const bytes = new Uint8Array(length);
    forEachPart(offset, length, (index, start, done, count) =>
      bytes.set(this.pieces[index].subarray(start, start + count), done),
    );
    return bytes;
  }

  /** `offset` is at most the size. */
  write(bytes: Uint8Array, offset: number): void {
    forEachPart(offset, bytes.length, (index, start, done, count) =>
      this.#writable(index, start + count).set(bytes.subarray(done, done + count), start),
    );
  }

  #writable(index: number, leastLength: number): Uint8Array {
    const piece = this.pieces.at(index) ?? new Uint8Array(0);
    const length = Math.max(piece.length, leastLength);
    let { buffer } = piece;
    if (!this.#own.has(buffer) || buffer.byteLength < length) {
      this.#own.delete(buffer);
      // Doubling keeps many small appends linear.
      buffer = new ArrayBuffer(Math.min(Math.max(length, piece.length * 2), PIECE_SIZE));
      new Uint8Array(buffer).set(piece);
      this.#own.add(buffer);
    }
    return (this.pieces[index] = new Uint8Array(buffer, 0, length));
  }
}

/** Cuts a range at the borders of the pieces. */
function forEachPart(
  offset: number,
  length: number,
  visit: (index: number, start: number, done: number, count: number) => void,
): void {
  for (let done = 0; done < length;) {
    const start = (offset + done) % PIECE_SIZE;
    const count = Math.min(length - done, PIECE_SIZE - start);
    tick(count >> 8);
    visit(Math.floor((offset + done) / PIECE_SIZE), start, done, count);
    done += count;
  }
}
