/** The bytes of BaseX's client protocol: fields that end in 00, in which FF escapes the next byte. */

const ESCAPE = 0xff;

/** The first byte of a request. Any other starts a command. */
export const CODES = {
  query: 0,
  close: 2,
  bind: 3,
  results: 4,
  execute: 5,
  info: 6,
  options: 7,
  create: 8,
  add: 9,
  replace: 12,
  store: 13,
  context: 14,
  updating: 30,
  full: 31,
} as const;

export function escapeBytes(bytes: Uint8Array): Uint8Array {
  const escaped = new Uint8Array(2 * bytes.length);
  let length = 0;
  for (const byte of bytes) {
    if (byte === 0 || byte === ESCAPE) escaped[length++] = ESCAPE;
    escaped[length++] = byte;
  }
  return escaped.slice(0, length);
}

/** Takes bytes as they arrive, and gives them out a byte or a field at a time. */
export class FieldReader {
  /** How many bytes it holds. */
  size = 0;
  readonly #chunks: Uint8Array[] = [];
  #offset = 0;
  /** The start of a field whose end has not come yet. */
  #parts: Uint8Array[] = [];
  #isAfterEscape = false;

  write(chunk: Uint8Array): void {
    if (chunk.length > 0) this.#chunks.push(chunk);
    this.size += chunk.length;
  }

  peek(): number | undefined {
    return this.#chunks[0]?.[this.#offset];
  }

  takeByte(): number | undefined {
    const byte = this.peek();
    if (byte === undefined) return undefined;
    this.#advanceTo(this.#offset + 1);
    this.size--;
    return byte;
  }

  /** `undefined` until all of it has come. It may be a view of a chunk. */
  takeField(): Uint8Array | undefined {
    while (this.#chunks.length > 0) {
      const chunk = this.#chunks[0];
      const start = this.#offset;
      const zero = chunk.indexOf(0, start);
      const plain = chunk.subarray(start, zero < 0 ? chunk.length : zero);
      const isPlain = !this.#isAfterEscape && !plain.includes(ESCAPE);
      const end = isPlain ? start + plain.length : this.#unescape(chunk, start);
      if (isPlain) this.#parts.push(plain);
      const isComplete = end < chunk.length;
      this.#advanceTo(end + 1);
      if (isComplete) return this.#joined();
    }
    return undefined;
  }

  /** Gives where the field ends, or else the chunk's length. */
  #unescape(chunk: Uint8Array, start: number): number {
    const part = new Uint8Array(chunk.length - start);
    let length = 0;
    let end = start;
    for (; end < chunk.length && (chunk[end] !== 0 || this.#isAfterEscape); end++) {
      this.#isAfterEscape = !this.#isAfterEscape && chunk[end] === ESCAPE;
      if (!this.#isAfterEscape) part[length++] = chunk[end];
    }
    this.size -= end - start - length;
    this.#parts.push(part.subarray(0, length));
    return end;
  }

  #joined(): Uint8Array {
    const parts = this.#parts;
    this.#parts = [];
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    this.size -= length + 1;
    if (parts.length === 1) return parts[0];
    const whole = new Uint8Array(length);
    let filled = 0;
    for (const part of parts) {
      whole.set(part, filled);
      filled += part.length;
    }
    return whole;
  }

  #advanceTo(offset: number): void {
    const isUsedUp = offset >= this.#chunks[0].length;
    if (isUsedUp) this.#chunks.shift();
    this.#offset = isUsedUp ? 0 : offset;
  }
}
