/** Writes a table as the file that it came from. */
import {
  nodeId,
  noPlaceFor,
  onlyElements,
  onlyRoot,
  onlyText,
  optionEntries,
  OptionReader,
  unwritableFile,
  type Output,
  type XNode,
} from '../../interface/index.js';
import { Columns } from './csv-columns.js';
import type { CsvLayout } from './csv-layout.js';
import { readCsvOptions, type CsvOptions } from './csv-options.js';

export function writeCsvFile(document: XNode, layout: CsvLayout, output: Output): void {
  const options = readCsvOptions(new OptionReader(optionEntries(layout.options), 'xylite:file'));
  const root = onlyRoot(document, 'csv');
  const records = onlyElements(root);
  const columns = new Columns(layout, options);
  for (const record of records) {
    if (record.name.lexical !== 'record') throw noPlaceFor(record);
    columns.learn(onlyElements(record));
  }
  columns.settle(records.length > 0);

  const { asides = [], rows = 0, rowEnd = '\n' } = layout;
  let isFirstLine = true;
  const writeLine = (line: string): void => {
    output.write(isFirstLine ? line : rowEnd + line);
    isFirstLine = false;
  };
  let asidesWritten = 0;
  const writeAsides = (row: number): void => {
    while (asidesWritten < asides.length && asides[asidesWritten][0] <= row) {
      writeLine(asides[asidesWritten++][1]);
    }
  };
  const cells = new CellWriter(layout, options, columns.origins);
  const allowed = options.format === 'attributes' ? 'name' : undefined;
  writeAsides(0);
  if (layout.names) {
    const asItCame = columns.haveChanged ? undefined : layout.headerLine;
    writeLine(asItCame ?? cells.line(columns.header, true));
  }
  // What stood straight below the header, such as units, stays there.
  writeAsides(FIRST_RECORD);
  const firstId = nodeId(document.table, document.pre);
  for (const record of records) {
    const loadedRow = nodeId(record.table, record.pre) - firstId;
    if (loadedRow < rows) writeAsides(loadedRow);
    const fields = columns.arrange(onlyElements(record));
    writeLine(cells.line(fields.map((field) => (field ? onlyText(field, allowed) : ''))));
  }
  writeAsides(Infinity);
  if (!isFirstLine && layout.ending) output.write(rowEnd);
}

/** Below the document and `<csv>`. */
const FIRST_RECORD = 2;

const BACKSLASH_ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
]);

class CellWriter {
  readonly #layout: CsvLayout;
  readonly #options: CsvOptions;
  readonly #separator: string;
  readonly #quote: string;
  readonly #quotedColumns: readonly boolean[];

  /** `origins` has the place that each column had in the file, or -1. */
  constructor(layout: CsvLayout, options: CsvOptions, origins: readonly number[]) {
    const quoted = new Set(layout.quotedColumns);
    const quotesAll = quoted.size > 0 && quoted.size === layout.width;
    this.#layout = layout;
    this.#options = options;
    this.#separator = options.separator ?? ',';
    this.#quote = options.quotes === false ? '' : (options.quoteCharacter ?? '"');
    this.#quotedColumns = origins.map((origin) => quotesAll || quoted.has(origin));
  }

  line(values: readonly string[], isHeader = false): string {
    const { skipSpaces, trailingSeparator } = this.#options;
    const separator = this.#separator;
    if (separator === '' && values.length > 1) {
      throw unwritableFile('a record has several fields, and the file has no separator');
    }
    const quotesHeader =
      isHeader && this.#quote !== '' && this.#layout.headerLine?.[0] === this.#quote;
    const cells = values.map((value, column) => {
      const isHabit = value === '' ? this.#layout.quotesEmpty : this.#quotedColumns[column];
      return this.#cell(value, column, isHeader ? quotesHeader : isHabit === true);
    });
    const line = cells.join(skipSpaces ? `${separator} ` : separator);
    // An empty line would be read as no record at all.
    return (line || this.#quote.repeat(2)) + (trailingSeparator ? separator : '');
  }

  #cell(value: string, column: number, wantsQuotes: boolean): string {
    const { backslashes, comment, skipSpaces } = this.#options;
    const { bareQuotes, keepsLetters } = this.#layout;
    const [quote, separator] = [this.#quote, this.#separator];
    let text = value;
    if (backslashes) {
      const special = keepsLetters ? /\\(?![\p{L}\d])/gu : /[\\\n\r]/g;
      text = text.replace(special, (each) => BACKSLASH_ESCAPES.get(each) ?? '\\\\');
      if (!quote && separator) text = text.replaceAll(separator, () => `\\${separator}`);
    }
    const splits = separator !== '' && text.includes(separator) && (quote !== '' || !backslashes);
    const isMisread =
      splits ||
      /[\n\r]/.test(text) ||
      (column === 0 ? !!comment && text.startsWith(comment) : skipSpaces && text.startsWith(' '));
    if (!quote) {
      if (isMisread)
        throw unwritableFile(`the file has no quotes, which '${value.slice(0, 40)}' needs`);
      return text;
    }
    const hasQuote = bareQuotes ? text.startsWith(quote) : text.includes(quote);
    if (!isMisread && !hasQuote && !wantsQuotes) return text;
    return quote + text.replaceAll(quote, () => (backslashes ? '\\' : quote) + quote) + quote;
  }
}
