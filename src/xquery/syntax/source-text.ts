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
  // The parser asks for ascending offsets, so counting goes on from the last answer.
  #offset = 0;
  #line = 1;
  #column = 1;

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
    if (offset < this.#offset) {
      this.#offset = 0;
      this.#line = 1;
      this.#column = 1;
    }
    for (; this.#offset < offset; this.#offset++) {
      const unit = this.text.charCodeAt(this.#offset);
      if (unit === LINE_FEED) {
        this.#line++;
        this.#column = 1;
      } else if (!isLowSurrogate(unit)) {
        this.#column++;
      }
    }
    const position = { line: this.#line, column: this.#column };
    return this.#uri === undefined ? position : { ...position, uri: this.#uri };
  }
}

function isLowSurrogate(unit: number): boolean {
  return unit >= 0xdc00 && unit <= 0xdfff;
}
