export type Cell = string | number | undefined;

export interface Target {
  work: string;
  /** What `measured` is the ratio of, such as `BaseX ÷ Xylite`. */
  ratio: string;
  measured: number;
  atLeast?: number;
  atMost?: number;
}

/** Three significant digits, and all digits before the point. */
export function formatNumber(value: number): string {
  const rounded = value >= 100 ? Math.round(value) : Number(value.toPrecision(3));
  return rounded.toLocaleString('en-US', { maximumFractionDigits: 6 });
}

function formatRow(cells: Cell[]): string {
  const texts = cells.map((cell) =>
    typeof cell === 'number' ? formatNumber(cell) : (cell ?? '–'),
  );
  return `| ${texts.join(' | ')} |`;
}

function isMet({ measured, atLeast = -Infinity, atMost = Infinity }: Target): boolean {
  return measured >= atLeast && measured <= atMost;
}

/** Markdown on standard output. Progress goes to standard error, so it can be redirected. */
export class Report {
  readonly #targets: Target[] = [];

  heading(text: string): void {
    console.log(`## ${text}\n`);
  }

  paragraph(text: string): void {
    console.log(`${text}\n`);
  }

  table(head: string[], rows: Cell[][]): void {
    const isNumeric = (column: number) => rows.some((row) => typeof row[column] === 'number');
    const rule = head.map((_, column) => (isNumeric(column) ? '---:' : '---'));
    console.log(`${[head, rule, ...rows].map(formatRow).join('\n')}\n`);
  }

  progress(...cells: Cell[]): void {
    console.error(formatRow(cells));
  }

  /** Adds a row to the table of targets that ends the report. */
  target(target: Target): void {
    this.#targets.push(target);
  }

  /** A wrong answer or a crash: it is in the report, and fails the run. A missed target does not. */
  failure(text: string): void {
    this.paragraph(`**Failed:** ${text}`);
    process.exitCode = 1;
  }

  printTargets(): void {
    if (this.#targets.length === 0) return;
    this.heading('Targets');
    const rows = this.#targets.map((target) => [
      target.work,
      target.ratio,
      target.measured,
      target.atLeast === undefined ? `at most ${target.atMost}` : `at least ${target.atLeast}`,
      isMet(target) ? 'met' : '**missed**',
    ]);
    this.table(['work', 'ratio', 'measured', 'target', 'result'], rows);
  }
}
