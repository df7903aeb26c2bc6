import type { FileLayout } from '../../interface/index.js';
import type { Dialect } from './csv-options.js';

/** What writing a table back needs. It is stored, so its meaning never changes. */
export interface CsvLayout extends FileLayout {
  /** The header's fields, as they were before they became names. */
  readonly names?: readonly string[];
  /** The text above the table, such as a title or comments, with line feeds. */
  readonly preamble?: string;
  readonly rowEnd?: string;
}

/** For a parser's `layout`. `dialect` is what it has settled on. */
export function csvLayout(
  head: string,
  dialect: Dialect,
  table: Pick<CsvLayout, 'names' | 'preamble'>,
): CsvLayout {
  const options: Dialect = {
    ...dialect,
    separator: dialect.separator === '' ? 'none' : dialect.separator,
    // No option sets these.
    mendsQuotes: undefined,
    keepsLetters: undefined,
    commentedHeader: undefined,
  };
  const spelled = Object.entries(options).map(([name, value]) => [
    name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    value as unknown,
  ]);
  const rowEnd = /\r\n?|\n/.exec(head)?.[0];
  return { ...table, rowEnd, options: Object.fromEntries(spelled) as CsvLayout['options'] };
}
