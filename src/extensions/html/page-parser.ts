import {
  XmlParser,
  XyliteError,
  type DocumentParser,
  type Limits,
  type NodeTable,
  type SourcePosition,
} from '../../interface/index.js';
import type { HtmlOptions } from './html-options.js';
import { HtmlParser } from './html-parser.js';
import { isOwnOutput, mayBeXml, needsXmlParser, START_LENGTH } from './xhtml-signs.js';

/**
 * Reads a page that is only named HTML. One that is well-formed, and has `<script/>` or the like,
 * is read as XML. The text is held back until the first fault shows that it is not.
 */
export class PageParser implements DocumentParser {
  readonly #html: HtmlParser;
  readonly #warn: (message: string) => void;
  readonly #xmlWarnings = new Set<string>();
  #xml: XmlParser | undefined;
  #held: string[] = [];
  #length = 0;

  constructor(options: HtmlOptions, limits: Limits, warn: (message: string) => void) {
    const { chop, stripWhitespace, nons = true } = options;
    this.#warn = warn;
    this.#html = new HtmlParser({ ...options, closesEmptyTags: true }, limits, warn);
    this.#xml = new XmlParser({
      chop,
      stripWhitespace,
      stripNamespaces: nons,
      limits,
      warn: (message) => this.#xmlWarnings.add(message),
    });
  }

  write(text: string): void {
    if (!this.#xml) {
      this.#html.write(text);
      return;
    }
    this.#held.push(text);
    const wasInStart = this.#length < START_LENGTH;
    this.#length += text.length;
    if (!wasInStart) this.#tryXml((xml) => xml.write(text));
    else if (this.#length >= START_LENGTH) this.#readStart();
  }

  end(): NodeTable {
    if (this.#length < START_LENGTH) this.#readStart();
    const table = this.#tryXml((xml) => xml.end());
    const page = this.#held.join('');
    if (!table || !needsXmlParser(page)) {
      this.#turnToHtml();
      return this.#html.end();
    }
    if (!isOwnOutput(page)) {
      this.#warn('Read as XHTML, as HTML would misread its markup. The option format sets that.');
    }
    this.#xmlWarnings.forEach((message) => this.#warn(message));
    // Like any other page, it is stored without its DOCTYPE.
    table.trees.delete(0);
    return table;
  }

  position(): SourcePosition {
    return (this.#xml ?? this.#html).position();
  }

  #readStart(): void {
    const start = this.#held.join('');
    if (mayBeXml(start)) this.#tryXml((xml) => xml.write(start));
    else this.#turnToHtml();
  }

  #tryXml<T>(step: (xml: XmlParser) => T): T | undefined {
    try {
      return this.#xml && step(this.#xml);
    } catch (error) {
      const isFault = error instanceof XyliteError && /^FODC0006$|limit$/.test(error.code);
      if (!isFault) throw error;
      this.#turnToHtml();
      return undefined;
    }
  }

  #turnToHtml(): void {
    this.#xml = undefined;
    for (const piece of this.#held.splice(0)) this.#html.write(piece);
  }
}
