import {
  ATTRIBUTE,
  BufferedParser,
  checkLength,
  ELEMENT,
  encodeKey,
  MapBuilder,
  names,
  normalizeLineEnds,
  sequenceOf,
  TableBuilder,
  withLegalCharacters,
  withoutByteOrderMark,
  XArray,
  XyliteError,
  type DocumentParser,
  type NameId,
  type NodeTable,
  type XMap,
} from '../../interface/index.js';
import { CsvLayoutRecorder, type CsvLayout } from './csv-layout.js';
import type { CsvOptions, Dialect } from './csv-options.js';
import { RowScanner } from './row-scanner.js';
import { RowSorter } from './row-sorter.js';
import { guessLayout } from './layout-sniffer.js';

const SAMPLE_LENGTH = 1 << 16;

export interface CsvContext {
  /** Works out the layout, drops empty rows, and refuses a quote that is never closed. */
  readonly guess?: boolean;
  readonly warn?: (message: string) => void;
}

abstract class CsvParser extends BufferedParser {
  protected options: Dialect;
  protected readonly recorder: CsvLayoutRecorder | undefined;
  readonly #context: CsvContext;
  #sorter: RowSorter | undefined;

  constructor(options: CsvOptions, context: CsvContext = {}) {
    super(context.guess ? SAMPLE_LENGTH + 1 : 0);
    this.options = options;
    this.#context = context;
  }

  protected abstract header(fields: string[]): void;
  protected abstract record(fields: string[]): void;

  override write(piece: string): void {
    super.write(withLegalCharacters(normalizeLineEnds(piece), this.#context.warn));
  }

  protected consume(last: boolean): number {
    const sorter = (this.#sorter ??= this.#settle());
    const scanner = new RowScanner(this.text, this.options, last);
    sorter.takeRows(scanner);
    if (scanner.unclosedQuote >= 0 && this.#context.guess) {
      throw new XyliteError(
        'csv:parse',
        'A quote opens a field and is never closed. If quotes are plain text here, set the ' +
          'option quotes to false.',
        this.position(scanner.unclosedQuote),
      );
    }
    if (last) sorter.end();
    return scanner.index;
  }

  #settle(): RowSorter {
    const { text, options: given } = this;
    const { guess = false, warn = (): void => undefined } = this.#context;
    if (guess) {
      const sample = { text: text.slice(0, SAMPLE_LENGTH), complete: text.length <= SAMPLE_LENGTH };
      this.options = guessLayout(sample, given, warn);
    }
    return new RowSorter(this.options, {
      given,
      guess,
      warn,
      layout: this.recorder,
      lineAt: (index) => this.position(index).line,
      header: (fields) => this.header(fields),
      record: (fields) => this.record(fields),
    });
  }
}

/** CSV as `<csv><record>…</record></csv>`, in the format `direct` or `attributes`. */
export class CsvDocumentParser extends CsvParser implements DocumentParser {
  readonly #builder = new TableBuilder();
  readonly #record = names.intern(ELEMENT, 'record');
  readonly #entry = names.intern(ELEMENT, 'entry');
  readonly #name = names.intern(ATTRIBUTE, 'name');
  #elements: readonly NameId[] = [];
  #labels: readonly string[] = [];
  protected override readonly recorder = new CsvLayoutRecorder(() => this.#builder.table.length);

  constructor(options: CsvOptions, context?: CsvContext) {
    super(options, context);
    if (options.format === 'xquery') {
      throw new XyliteError('xylite:option', 'The format xquery gives a map, not a document.');
    }
    this.#builder.startDocument();
    this.#builder.startElement(names.intern(ELEMENT, 'csv'));
  }

  protected header(fields: string[]): void {
    const { format, lax = true } = this.options;
    if (format === 'attributes') this.#labels = fields;
    else this.#elements = fields.map((field) => names.intern(ELEMENT, encodeKey(field, lax)));
  }

  protected record(fields: string[]): void {
    const builder = this.#builder;
    builder.startElement(this.#record);
    for (let column = 0; column < fields.length; column++) {
      builder.startElement(column < this.#elements.length ? this.#elements[column] : this.#entry);
      if (column < this.#labels.length) builder.attribute(this.#name, this.#labels[column]);
      builder.text(fields[column]);
      builder.end();
    }
    builder.end();
  }

  end(): NodeTable {
    this.close();
    this.#builder.end();
    this.#builder.end();
    return this.#builder.finish();
  }

  layout(head: string): CsvLayout {
    return this.recorder.finish(head, this.options);
  }
}

class CsvMapParser extends CsvParser {
  readonly result = new MapBuilder().set('records', undefined);
  readonly records: XArray[] = [];

  protected header(fields: string[]): void {
    this.result.set('names', new XArray(fields));
  }

  protected record(fields: string[]): void {
    checkLength(this.records.push(new XArray(fields)));
  }
}

/** CSV in the format `xquery`: a map of `records` and, with a header, `names`. */
export function parseCsvMap(text: string, options: CsvOptions): XMap {
  const parser = new CsvMapParser(options);
  parser.write(withoutByteOrderMark(text));
  parser.close();
  return parser.result.set('records', sequenceOf(parser.records)).build();
}
