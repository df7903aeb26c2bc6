import type { SourcePosition } from '../../errors/xylite-error.js';

/** Follows line and column through text that arrives in pieces. */
export class LineCounter {
  line: number;
  column: number;

  constructor(start: SourcePosition = { line: 1, column: 1 }) {
    this.line = start.line;
    this.column = start.column;
  }

  /** Moves over `text` from `start` up to `end`. */
  advance(text: string, start = 0, end = text.length): this {
    let lineStart = start;
    let lineEnd = text.indexOf('\n', start);
    while (lineEnd >= 0 && lineEnd < end) {
      this.line++;
      this.column = 1;
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf('\n', lineStart);
    }
    this.column += countCodePoints(text.slice(lineStart, end));
    return this;
  }

  /** Where `text[index]` is, if `text` starts here. */
  of(text: string, index: number): SourcePosition {
    const { line, column } = new LineCounter(this).advance(text, 0, index);
    return { line, column };
  }
}

export function countCodePoints(text: string): number {
  return text.length - (text.match(/[\udc00-\udfff]/g)?.length ?? 0);
}
