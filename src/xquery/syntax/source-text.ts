import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import {
  describeCodePoint,
  findIllegalCharacter,
  normalizeLineEnds,
  withoutByteOrderMark,
} from '../../formats/common/xml-characters.js';

const LINE_FEED = 0x0a;

/** A query with its line ends normalised, which turns offsets into lines and columns. */
export class SourceText {
  readonly text: string;
  readonly #uri: string | undefined;
  // The parser asks for nearby offsets, and often for the same, so counting goes on from the last.
  #offset = 0;
  #line = 1;
  #column = 1;
  #last: SourcePosition | undefined;

  constructor(query: string, uri: string | undefined) {
    this.text = normalizeLineEnds(withoutByteOrderMark(query));
    this.#uri = uri;
    const forbidden = findIllegalCharacter(this.text);
    if (forbidden >= 0) {
      const character = describeCodePoint(this.text.charCodeAt(forbidden));
      const message = `The character ${character} is not allowed in a query.`;
      throw new XyliteError('XPST0003', message, this.positionAt(forbidden));
    }
  }

  positionAt(offset: number): SourcePosition {
    if (offset === this.#offset && this.#last) return this.#last;
    if (offset < this.#offset) this.#goBackTo(offset);
    for (; this.#offset < offset; this.#offset++) {
      const unit = this.text.charCodeAt(this.#offset);
      if (unit === LINE_FEED) {
        this.#line++;
        this.#column = 1;
      } else if (!isLowSurrogate(unit)) {
        this.#column++;
      }
    }
    const line = this.#line;
    const column = this.#column;
    const uri = this.#uri;
    return (this.#last = uri === undefined ? { line, column } : { line, column, uri });
  }

  /** Or to the start of its line, if that is an earlier one. */
  #goBackTo(offset: number): void {
    const line = this.#line;
    while (this.#offset > offset) {
      const unit = this.text.charCodeAt(--this.#offset);
      if (unit === LINE_FEED) this.#line--;
      else if (!isLowSurrogate(unit)) this.#column--;
    }
    if (this.#line === line) return;
    this.#offset = offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
    this.#column = 1;
  }
}

function isLowSurrogate(unit: number): boolean {
  return unit >= 0xdc00 && unit <= 0xdfff;
}
