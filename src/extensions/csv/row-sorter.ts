import type { CsvLayoutRecorder } from './csv-layout.js';
import type { CsvOptions, Dialect } from './csv-options.js';
import type { RowScanner } from './row-scanner.js';
import { isBlank, type Row } from './rows/cells.js';
import { isTotalsRow } from './rows/header.js';
import { excerpt } from './layout-sniffer.js';

export interface RowContext {
  /** What the user set, which needs no warning. */
  readonly given: CsvOptions;
  readonly guess: boolean;
  readonly warn: (message: string) => void;
  readonly layout?: CsvLayoutRecorder;
  readonly lineAt: (index: number) => number;
  readonly header: (fields: string[]) => void;
  readonly record: (fields: string[]) => void;
}

/** Notes may follow a row of totals. */
const LAST_RECORDS_KEPT = 8;

const WARNINGS = {
  comment: (line: number) =>
    `Left out comments, the first in line ${line}. The CSV option comment=none keeps them.`,
  empty: (line: number) =>
    `Left out empty rows, the first in line ${line}. The CSV option skip-empty=no keeps them.`,
  mended: (line: number) =>
    `Read stray quotes as text, the first in line ${line}. The option quotes sets how they are read.`,
  swallowing: (line: number) =>
    `A quoted field in line ${line} runs over lines that look like records. ` +
    'If quotes are plain text here, set the option quotes to false.',
  ragged: (line: number) =>
    `Not all rows have the same number of fields: line ${line} is the first to differ. ` +
    'Check the options separator and skipRows.',
};

/** Sorts rows into the header, the records and what is left out. */
export class RowSorter {
  readonly #dialect: Dialect;
  readonly #context: RowContext;
  readonly #warned = new Set<string>();
  /** Records that may turn out to be the footer, from `#released` on. */
  #held: { fields: string[]; line: number | undefined; texts: string[] }[] = [];
  #released = 0;
  readonly #lastRecords: Row[] = [];
  #records = 0;
  #rowsAbove: number;
  #rowsAfterHeader: number;
  #width: number | undefined;
  /** An empty line counts as a row only if a filled one follows. */
  #emptyLine: number | undefined;

  constructor(dialect: Dialect, context: RowContext) {
    this.#dialect = dialect;
    this.#context = context;
    this.#rowsAbove = dialect.skipRows ?? 0;
    this.#rowsAfterHeader = dialect.header ? (dialect.skipAfterHeader ?? 0) : 0;
  }

  takeRows(scanner: RowScanner): void {
    for (;;) {
      const isAtStart = this.#rowsAbove === 0 && this.#width === undefined;
      const fields = scanner.next(!(isAtStart && this.#dialect.commentedHeader));
      if (fields === undefined) return;
      const isAbove = this.#rowsAbove > 0;
      if (isAbove) this.#rowsAbove--;
      if (isAbove || this.#leavesOut(fields, scanner)) this.#setAside(scanner.rowText);
      else this.#take(fields, scanner);
    }
  }

  end(): void {
    const footer = this.#held.slice(this.#released).flatMap(({ texts }) => texts);
    for (const text of footer) this.#context.layout?.aside(text);
    if (!this.#context.guess || this.#dialect.skipFooter !== undefined || this.#records < 2) return;
    const oldest = this.#records % LAST_RECORDS_KEPT;
    const last = [...this.#lastRecords.slice(oldest), ...this.#lastRecords.slice(0, oldest)];
    const areAll = last.length === this.#records;
    const totals = last.filter((row, index) => isTotalsRow(row, last.slice(0, index), areAll));
    if (totals.length === 0) return;
    this.#context.warn(
      `The record ${excerpt(totals[0])} looks like a row of totals. ` +
        'The CSV option skip-footer leaves out rows at the end.',
    );
  }

  #leavesOut(fields: string[], { isComment, rowStart }: RowScanner): boolean {
    const { given, guess, lineAt } = this.#context;
    if (isComment) {
      if (given.comment === undefined) this.#warnAt('comment', rowStart);
      return true;
    }
    if (fields.length === 0 && given.skipEmpty !== false) {
      if (guess && !given.skipEmpty) this.#emptyLine ??= lineAt(rowStart);
      return true;
    }
    if (this.#emptyLine !== undefined) this.#warn('empty', this.#emptyLine);
    if (!(given.skipEmpty ?? guess) || !isBlank(fields)) return false;
    if (!given.skipEmpty) this.#warnAt('empty', rowStart);
    return true;
  }

  /** A row that is left out keeps its place behind the records that are held. */
  #setAside(text: string): void {
    const last = this.#held.at(-1);
    if (last) last.texts.push(text);
    else this.#context.layout?.aside(text);
  }

  #take(fields: string[], scanner: RowScanner): void {
    const { fault, rowStart } = scanner;
    const { layout } = this.#context;
    const { header, trailingSeparator, skipFooter } = this.#dialect;
    if (fault) this.#warnAt(fault, rowStart);
    const width = this.#width;
    // Where it was guessed, a row without that separator keeps its last field.
    const fewest = this.#context.given.trailingSeparator ? 1 : (width ?? 1);
    if (trailingSeparator && fields.length > fewest && fields.at(-1) === '') fields.pop();
    if (fields.length === 0) fields.push('');
    this.#width ??= fields.length;
    if (width === undefined && header) {
      this.#context.header(fields);
      layout?.header(fields, scanner.rowText);
    } else if (this.#rowsAfterHeader > 0) {
      this.#rowsAfterHeader--;
      this.#setAside(scanner.rowText);
    } else if (skipFooter) {
      this.#hold(fields, scanner, skipFooter);
    } else {
      if (fields.length !== this.#width) this.#warnAt('ragged', rowStart);
      this.#lastRecords[this.#records++ % LAST_RECORDS_KEPT] = fields;
      this.#context.record(fields);
      layout?.record(fields.length, layout.wantsLines ? scanner.rowText : undefined);
    }
  }

  #hold(fields: string[], { rowStart, rowText }: RowScanner, count: number): void {
    const mayWarn = fields.length !== this.#width && !this.#warned.has('ragged');
    this.#held.push({
      fields,
      line: mayWarn ? this.#context.lineAt(rowStart) : undefined,
      texts: [rowText],
    });
    if (this.#held.length - this.#released <= count) return;
    const oldest = this.#held[this.#released++];
    if (oldest.line !== undefined) this.#warn('ragged', oldest.line);
    this.#context.record(oldest.fields);
    const [text, ...asides] = oldest.texts;
    this.#context.layout?.record(oldest.fields.length, text);
    for (const aside of asides) this.#context.layout?.aside(aside);
    if (this.#released < count) return;
    this.#held = this.#held.slice(this.#released);
    this.#released = 0;
  }

  #warnAt(kind: keyof typeof WARNINGS, index: number): void {
    if (!this.#warned.has(kind)) this.#warn(kind, this.#context.lineAt(index));
  }

  #warn(kind: keyof typeof WARNINGS, line: number): void {
    if (this.#warned.has(kind)) return;
    this.#warned.add(kind);
    this.#context.warn(WARNINGS[kind](line));
  }
}
