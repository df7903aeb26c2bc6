export type Cell = string | number;

/** BaseX's layout. Numbers are aligned to the right if `alignsNumbers`. */
export function textTable(
  header: readonly string[],
  rows: readonly (readonly Cell[])[],
  alignsNumbers = false,
): string {
  const widths = header.map((title, column) =>
    rows.reduce((widest, row) => Math.max(widest, String(row[column]).length), title.length),
  );
  const pad = (cell: Cell, column: number): string =>
    alignsNumbers && typeof cell === 'number'
      ? String(cell).padStart(widths[column])
      : String(cell).padEnd(widths[column]);
  const line = (cells: readonly Cell[]): string => `${cells.map(pad).join('  ')}  \n`;
  const rule = '-'.repeat(line(header).length - '  \n'.length);
  return `${line(header)}${rule}\n${rows.map(line).join('')}`;
}

/** A table with a count below it. */
export function listing(
  header: readonly string[],
  rows: readonly (readonly Cell[])[],
  noun: string,
): string {
  return `${textTable(header, rows)}\n${rows.length} ${noun}(s).\n`;
}
