import type { SourcePosition } from '../../errors/xylite-error.js';
import { LineCounter } from './line-counter.js';

/** A parser that takes whole tokens or records, and leaves a cut one until more text has come. */
export abstract class BufferedParser {
  /** The text being parsed. */
  protected text = '';
  readonly #start = new LineCounter();
  #wanted: number;

  /** Nothing is parsed before there are `lookahead` characters, or the input ends. */
  constructor(lookahead = 0) {
    this.#wanted = lookahead;
  }

  /** Parses `text` as far as possible, and returns how far that is. */
  protected abstract consume(last: boolean): number;

  write(piece: string): void {
    this.text += piece;
    if (this.text.length < this.#wanted) return;
    const used = this.consume(false);
    this.#start.advance(this.text, 0, used);
    this.text = this.text.slice(used);
    // Waiting for twice as much keeps the time linear when one token spans many pieces.
    this.#wanted = this.text.length * 2;
  }

  /** Parses what is left, with `piece` at its end. */
  close(piece = ''): void {
    this.text += piece;
    this.consume(true);
  }

  position(index = this.text.length): SourcePosition {
    return this.#start.of(this.text, index);
  }
}
