const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export const isNumber = (text: string): boolean => NUMBER.test(text) && Number.isFinite(+text);

/** Spreadsheets run a cell that starts like a formula, unless an apostrophe comes first. */
function defused(cell: string): string {
  return /^(\s*[=+\-@]|[\t\r])/.test(cell) && !isNumber(cell.trim()) ? `'${cell}` : cell;
}

export function csvLine(cells: readonly string[]): string {
  const quoted = cells.map(defused).map((cell) => {
    return /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  });
  return `${quoted.join(',')}\r\n`;
}

/** Defuses CSV that a query wrote, at every separator that a spreadsheet might split it by. */
export function defuseCsv(text: string): string {
  return text.replace(/"([^"]*(?:""[^"]*)*)"|[^,;\t\r\n]+/g, (cell, quoted?: string) => {
    return quoted === undefined ? defused(cell) : `"${defused(quoted)}"`;
  });
}
