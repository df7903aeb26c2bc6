import type { SourcePosition } from '../errors/xylite-error.js';
import { ELEMENT } from '../table/kinds.js';
import { names } from '../table/names.js';
import type { NodeTable } from '../table/node-table.js';
import { TableBuilder } from '../table/table-builder.js';
import type { XNode } from '../xdm/node.js';
import type { FileLayout } from './common/file-layout.js';
import type { Output } from './common/output.js';
import { noPlaceFor, onlyElements, onlyRoot, onlyText } from './common/unwritable.js';
import type { DocumentParser } from './common/text-input.js';
import { LineCounter } from './common/line-counter.js';
import { normalizeLineEnds, withLegalCharacters } from './common/xml-characters.js';

/** Plain text as `<text>`, with a `<line>` for each line or without. */
export class TextParser implements DocumentParser {
  readonly #builder = new TableBuilder();
  readonly #position = new LineCounter();
  readonly #line = names.intern(ELEMENT, 'line');
  readonly #splitsLines: boolean;
  readonly #warn: (message: string) => void;
  #inLine = false;

  constructor(splitsLines: boolean, warn: (message: string) => void) {
    this.#splitsLines = splitsLines;
    this.#warn = warn;
    this.#builder.startDocument();
    this.#builder.startElement(names.intern(ELEMENT, 'text'));
  }

  write(piece: string): void {
    const builder = this.#builder;
    const text = withLegalCharacters(normalizeLineEnds(piece), this.#warn);
    this.#position.advance(text);
    if (!this.#splitsLines) {
      builder.text(text);
      return;
    }
    for (let start = 0; start < text.length;) {
      const end = text.indexOf('\n', start);
      if (!this.#inLine) builder.startElement(this.#line);
      this.#inLine = end < 0;
      builder.text(text.slice(start, end < 0 ? text.length : end));
      if (end < 0) return;
      builder.end();
      start = end + 1;
    }
  }

  end(): NodeTable {
    while (this.#builder.open >= 0) this.#builder.end();
    return this.#builder.finish();
  }

  position(): SourcePosition {
    return this.#position;
  }

  layout(): FileLayout {
    return this.#splitsLines ? {} : { options: { lines: false } };
  }
}

export function writeText(document: XNode, { options, ending }: FileLayout, output: Output): void {
  const root = onlyRoot(document, 'text');
  if (options?.lines === false) return output.write(onlyText(root));
  const lines = onlyElements(root);
  lines.forEach((line, index) => {
    if (line.name.lexical !== 'line') throw noPlaceFor(line);
    const text = onlyText(line);
    const isEnded = index < lines.length - 1 || ending !== undefined || text === '';
    output.write(isEnded ? `${text}\n` : text);
  });
}
