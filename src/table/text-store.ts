import { detached } from './names.js';
import { lowerBound } from './search.js';

/**
 * The values of a table's rows, end to end. A row's value lies between its own position and the
 * next row's; what a position counts is the store's business.
 */
export interface TextStore {
  /** The position after the last value. */
  readonly end: number;
  read(start: number, end: number): string;
  /** Any number of values, end to end. */
  readJoined(start: number, end: number): string;
  /** Adds a value that is not empty. */
  append(value: string): void;
  /** Lengthens the last value. */
  extend(value: string): void;
  /** Makes everything appended readable. */
  flush(): void;
  /** A new store of the same class. */
  empty(): TextStore;
  /** Appends the values between two positions to `target`, which came from `empty`. */
  copyTo(target: TextStore, start: number, end: number): void;
}

const CHUNK_LENGTH = 1 << 16;
/** Shorter chunks are joined with their neighbours when the text is edited. */
const SHORT_CHUNK_LENGTH = 1 << 12;

/** For parsed and stored documents: long strings, with positions that count UTF-16 units. */
export class PackedText implements TextStore {
  /** No value crosses from one chunk into the next. */
  chunks: string[] = [];
  /** The position of each chunk, and after them the end of the last. Edits may move them below 0. */
  chunkStarts: number[] = [0];
  end = 0;
  #pending: string[] = [];
  #lastRead = 0;

  read(start: number, end: number): string {
    if (start === end) return '';
    const starts = this.chunkStarts;
    let chunk = this.#lastRead;
    // Reads mostly move forward in small steps, so the last chunk is a good guess.
    if (!(start >= starts[chunk] && start < starts[chunk + 1])) {
      chunk = lowerBound(starts, start + 1) - 1;
      this.#lastRead = chunk;
    }
    return this.chunks[chunk].substring(start - starts[chunk], end - starts[chunk]);
  }

  readJoined(start: number, end: number): string {
    // A read stops at the end of its chunk.
    let text = this.read(start, end);
    while (start + text.length < end) text += this.read(start + text.length, end);
    return text;
  }

  append(value: string): void {
    if (this.end - this.chunkStarts[this.chunks.length] >= CHUNK_LENGTH) this.flush();
    this.extend(value);
  }

  extend(value: string): void {
    this.#pending.push(value);
    this.end += value.length;
  }

  flush(): void {
    const pending = this.#pending;
    if (pending.length === 0) return;
    // Joining copies, except for a single part.
    this.chunks.push(pending.length === 1 ? detached(pending[0]) : pending.join(''));
    this.chunkStarts.push(this.end);
    this.#pending = [];
  }

  empty(): PackedText {
    return new PackedText();
  }

  /** Shares the chunks that it covers whole, so an edit copies only the text around it. */
  copyTo(target: PackedText, start: number, end: number): void {
    const starts = this.chunkStarts;
    let position = start;
    for (let index = lowerBound(starts, start + 1) - 1; position < end; index++) {
      const chunk = this.chunks[index];
      const stop = Math.min(end, starts[index + 1]);
      const part = chunk.substring(position - starts[index], stop - starts[index]);
      if (part.length === chunk.length && part.length >= SHORT_CHUNK_LENGTH) {
        target.appendChunk(chunk);
      } else {
        // Otherwise a chunk that is always edited near its start would grow without end.
        if (part.length >= CHUNK_LENGTH) target.flush();
        target.append(part);
      }
      position = stop;
    }
  }

  /** Adds `distance` to every position. */
  moveBy(distance: number): void {
    this.chunkStarts = this.chunkStarts.map((start) => start + distance);
    this.end += distance;
  }

  /** Adds whole values as a chunk of their own, without copying them. */
  appendChunk(chunk: string): void {
    this.flush();
    this.end += chunk.length;
    this.chunks.push(chunk);
    this.chunkStarts.push(this.end);
  }
}

/** For nodes that a query constructs: nothing is copied, and positions count values. */
export class LooseText implements TextStore {
  values: string[] = [];

  get end(): number {
    return this.values.length;
  }

  read(start: number, end: number): string {
    return start === end ? '' : this.values[start];
  }

  readJoined(start: number, end: number): string {
    let text = '';
    for (let index = start; index < end; index++) text += this.values[index];
    return text;
  }

  append(value: string): void {
    this.values.push(value);
  }

  extend(value: string): void {
    this.values[this.values.length - 1] += value;
  }

  flush(): void {
    // Values are readable as soon as they are appended.
  }

  empty(): LooseText {
    return new LooseText();
  }

  copyTo(target: LooseText, start: number, end: number): void {
    for (let index = start; index < end; index++) target.values.push(this.values[index]);
  }
}
