/** Makes sense of quotes that their writer did not escape. */
import { isTyped, kindOf } from './rows/cells.js';

/** A field that opens with a quote, and does not close as RFC 4180 has it. */
export interface BrokenField {
  /** The text from the opening quote to the end of the line where it went wrong. */
  readonly text: string;
  readonly quote: string;
  readonly separator: string;
  readonly mayEscape: boolean;
}

export interface MendedField {
  readonly value: string;
  readonly length: number;
}

/** The field, if its quotes do enclose it. Otherwise the first quote is plain text. */
export function mendField({
  text,
  quote,
  separator,
  mayEscape,
}: BrokenField): MendedField | undefined {
  const endsField = (index: number): boolean =>
    index === text.length || (separator !== '' && text.startsWith(separator, index));
  const inner: number[] = [];
  let escapes = 0;
  for (let at = text.indexOf(quote, 1); at > 0; at = text.indexOf(quote, at + 1)) {
    if (mayEscape && text[at - 1] === '\\' && at + 1 < text.length) {
      escapes++;
    } else if (endsField(at + 1)) {
      const value = text.slice(1, at);
      if (escapes > 0) return { value: value.replaceAll(`\\${quote}`, quote), length: at + 1 };
      if (enclosesQuotes(text, inner, at, separator)) return { value, length: at + 1 };
      // In `"say "yes", then go"`, this quote closes an inner one.
      if (inner.length % 2 === 0 || !opensPhrase(text, inner[inner.length - 1])) return undefined;
      inner.push(at);
    } else if (text[at - 1] === '\n' || (separator !== '' && text.endsWith(separator, at))) {
      return undefined;
    } else {
      inner.push(at);
    }
  }
  return undefined;
}

const opensPhrase = (text: string, at: number): boolean =>
  (at === 1 || /[\s(=:[{]/.test(text[at - 1])) && /\S/.test(text[at + 1]);

function enclosesQuotes(
  text: string,
  inner: readonly number[],
  end: number,
  separator: string,
): boolean {
  // `"say "yes" now"` is enclosed, and `"yes" or "no"` is not.
  if (inner.length % 2 === 0) return inner.length > 0 && opensPhrase(text, inner[0]);
  const content = text.slice(0, end);
  const staysInCell = !content.includes('\n') && (separator === '' || !content.includes(separator));
  return staysInCell && !opensPhrase(text, inner[inner.length - 1]);
}

/**
 * Judges a row that a quoted field spreads over several lines. If each line would be a record, two
 * stray quotes may have paired up. That is `likely` in a TSV file, and of ditto marks.
 */
export function swallowsRows(
  row: string,
  width: number,
  separator: string,
): 'likely' | 'possible' | undefined {
  if (width < 2) return undefined;
  const lines: string[][] = [];
  for (const line of row.split('\n')) {
    const cells = line.split(separator);
    if (cells.length !== width) return undefined;
    lines.push(cells);
  }
  const hasTypedColumn = lines[0].some((cell, column) => {
    const kind = kindOf(cell);
    return isTyped(kind) && lines.every((cells) => kindOf(cells[column]) === kind);
  });
  const isDitto = lines[0].some((cell, column) => cell === '"' && lines[1][column] === '"');
  if (isDitto || (separator === '\t' && (hasTypedColumn || lines.length > 2))) return 'likely';
  return hasTypedColumn || separator === '\t' ? 'possible' : undefined;
}
