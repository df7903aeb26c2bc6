import type { FileLayout } from '../../interface/index.js';
import type { Dialect } from './csv-options.js';

/** What writing a table back needs. It is stored, so its meaning never changes. */
export interface CsvLayout extends FileLayout {
  /** The header's fields, as they were before they became names, and its line. */
  readonly names?: readonly string[];
  readonly headerLine?: string;
  /**
   * The lines that are no records, such as a title or comments. Each stands before the record that
   * was loaded into that row of the node table; 0 is above the header.
   */
  readonly asides?: readonly (readonly [row: number, line: string])[];
  /** How many rows the node table was loaded with. */
  readonly rows?: number;
  /** The most fields that a record had, and whether some had fewer. */
  readonly width?: number;
  readonly ragged?: boolean;
  /** The columns whose cells stand in quotes without need. */
  readonly quotedColumns?: readonly number[];
  readonly quotesEmpty?: boolean;
  /** Whether a quote inside a cell is no reason to put the cell in quotes. */
  readonly bareQuotes?: boolean;
  /** Whether a backslash before a letter or digit is text. */
  readonly keepsLetters?: boolean;
  /** Set where rows end otherwise than the lines inside cells, which end with a line feed. */
  readonly rowEnd?: string;
}

const RECORDS_SAMPLED = 50;
/** Some files have one after every row, which would cost as much as the table. */
const MOST_EMPTY_LINES = 1000;

export class CsvLayoutRecorder {
  readonly #nextRow: () => number;
  readonly #asides: [number, string][] = [];
  readonly #sample: string[] = [];
  #header: Pick<CsvLayout, 'names' | 'headerLine'> | undefined;
  #emptyLines = 0;
  #width = 0;
  #isRagged = false;

  /** `nextRow` gives the row that the next record will be loaded into. */
  constructor(nextRow: () => number) {
    this.#nextRow = nextRow;
  }

  get wantsLines(): boolean {
    return this.#sample.length < RECORDS_SAMPLED;
  }

  aside(line: string): void {
    if (line === '' && ++this.#emptyLines > MOST_EMPTY_LINES) return;
    this.#asides.push([this.#header || this.#width > 0 ? this.#nextRow() : 0, line]);
  }

  header(names: readonly string[], headerLine: string): void {
    this.#header = { names, headerLine };
  }

  record(width: number, line: string | undefined): void {
    if (line !== undefined && this.wantsLines) this.#sample.push(line);
    this.#isRagged ||= this.#width > 0 && width !== this.#width;
    this.#width = Math.max(this.#width, width);
  }

  /** `dialect` is what the parser has settled on. */
  finish(head: string, dialect: Dialect): CsvLayout {
    const mixesLineEnds = head.includes('\r\n') && /[^\r]\n/.test(head);
    return {
      ...this.#header,
      ...quotingOf(this.#sample, dialect),
      ...(this.#asides.length > 0 && { asides: this.#asides, rows: this.#nextRow() }),
      ...(mixesLineEnds && { newline: undefined, rowEnd: '\r\n' }),
      width: this.#width,
      ragged: this.#isRagged || undefined,
      keepsLetters: dialect.keepsLetters,
      options: spelledOptions(dialect),
    };
  }
}

function spelledOptions(dialect: Dialect): CsvLayout['options'] {
  const options: Dialect = {
    ...dialect,
    separator: dialect.separator === '' ? 'none' : dialect.separator,
    encoding: undefined,
    // No option sets these.
    mendsQuotes: undefined,
    keepsLetters: undefined,
    commentedHeader: undefined,
  };
  const spelled = Object.entries(options).map(([name, value]) => [
    name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    value as unknown,
  ]);
  return Object.fromEntries(spelled) as CsvLayout['options'];
}

function quotingOf(lines: readonly string[], dialect: Dialect): CsvLayout {
  const { separator = ',', quoteCharacter: quote = '"' } = dialect;
  if (dialect.quotes === false) return {};
  const needless = new Set<number>();
  const unquoted = new Set<number>();
  let quotesEmpty: true | undefined;
  let bareQuotes: true | undefined;
  for (const line of lines) {
    cellsOf(line, dialect).forEach((cell, column) => {
      const content = cell.slice(1, -1);
      if (!cell.startsWith(quote)) {
        if (cell !== '') unquoted.add(column);
        if (cell.includes(quote)) bareQuotes = true;
      } else if (content === '') {
        quotesEmpty = true;
      } else if (![separator || '\n', quote, '\n'].some((each) => content.includes(each))) {
        needless.add(column);
      }
    });
  }
  const quotedColumns = [...needless].filter((column) => !unquoted.has(column));
  return { quotedColumns, quotesEmpty, bareQuotes };
}

/** A row's cells with their quotes. */
function cellsOf(line: string, dialect: Dialect): string[] {
  const { separator = ',', quoteCharacter: quote = '"' } = dialect;
  const cells: string[] = [];
  let isOpen = false;
  for (const part of separator === '' ? [line] : line.split(separator)) {
    if (isOpen) cells[cells.length - 1] += separator + part;
    else cells.push(dialect.skipSpaces ? part.trimStart() : part);
    const counted = dialect.backslashes ? part.replace(/\\./gs, '') : part;
    const hasOddQuotes = counted.split(quote).length % 2 === 0;
    if (hasOddQuotes) isOpen = !isOpen && cells[cells.length - 1].startsWith(quote);
  }
  return cells;
}
