import { css, html, nothing, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { ArrowDown, ArrowUp, Download } from 'lucide';
import type { FieldInfo, RowWindow, TablePage, TableRequest, TableRow } from '../../index.js';
import { clamp } from '../controls/clamp.js';
import { define } from '../controls/define.js';
import { plural } from '../controls/format.js';
import { icon } from '../controls/icon.js';
import { download } from '../files/download.js';
import { ListView } from './list-view.js';
import { recordChoice } from './record-choice.js';
import { NO_DOCUMENTS } from './view.js';

const HEADER_HEIGHT = 30;
const RESULT = '$result';

class TableView extends ListView<TablePage> {
  static override styles = [
    ListView.styles,
    css`
      .sheet {
        min-width: 100%;
        font-variant-numeric: tabular-nums;
      }
      .row,
      .header {
        display: grid;
        grid-template-columns: var(--columns);
        border-bottom: 1px solid color-mix(in srgb, var(--_border) 60%, transparent);
      }
      .row {
        contain: strict;
      }
      .header {
        position: sticky;
        top: 0;
        z-index: 1;
        height: ${HEADER_HEIGHT}px;
        border-block: 1px solid var(--_border);
        background: var(--_raised);
      }
      .header button {
        gap: 2px;
        justify-content: start;
        width: 100%;
        height: 100%;
        border-radius: 0;
        font-size: 12px;
        font-weight: 600;
      }
      .header .icon {
        width: 13px;
        color: var(--_accent);
      }
      [role='gridcell'] {
        padding: 0 10px;
        overflow: hidden;
        text-overflow: ellipsis;
      }
      [role='gridcell']:first-child {
        grid-column-start: var(--first);
      }
      .header .number,
      .number {
        justify-content: end;
        text-align: end;
      }
      .count {
        padding-left: 2px;
      }
      .hit {
        background: color-mix(in srgb, var(--_hit) 32%, transparent);
      }
    `,
  ];

  /** `result` shows the last result and nothing else. */
  @property() source: 'database' | 'result' = 'database';
  #choices: TableRequest = {};
  /** The width of a digit in pixels, which few letters exceed. */
  #characterWidth?: number;

  get #request(): TableRequest {
    return this.source === 'result' ? { ...this.#choices, record: RESULT } : this.#choices;
  }

  constructor() {
    super(HEADER_HEIGHT);
  }

  protected loadRows(window: RowWindow): Promise<TablePage> {
    return this.exploration.ask('table', { ...this.#request, ...window });
  }

  protected renderData(page: TablePage | undefined): TemplateResult | undefined {
    if (!page) return undefined;
    const isResult = this.source === 'result';
    if (isResult && page.fields.length === 0) {
      return html`<p class="empty">A result shows here as a table.</p>`;
    }
    if (page.records.length === 0) return html`<p class="empty">${NO_DOCUMENTS}</p>`;
    return html`
      <div class="bar" part="toolbar">
        ${isResult ? html`<span class="muted count">${plural(page.total, 'row')}</span>` : recordChoice('Rows', page, (record) => this.#choose({ record }))}
        <span class="spacer"></span>
        <button aria-label="Download as CSV" @click=${this.#download}>${icon(Download)} CSV</button>
      </div>
      ${
        page.fields.length === 0
          ? html`<p class="empty">These elements have no values. Choose other rows.</p>`
          : this.renderList(
              'grid',
              isResult ? 'Table of the result' : 'Table',
              this.#renderSheet(page),
            )
      }
    `;
  }

  #renderSheet({ fields, rows, start }: TablePage): TemplateResult {
    const character = (this.#characterWidth ??= digitWidthIn(this));
    const widthFor = (label: string, length: number, most: number): number =>
      Math.ceil(clamp(Math.max(label.length * 7 + 36, length * character + 26), 56, most));
    const widths = fields.map(({ label, length }) => widthFor(label, length, 280));
    // Spare room goes first to the columns whose longest values do not fit.
    const columns = fields
      .map(({ label, length, longest = length }, column) => {
        return `minmax(${widths[column]}px, ${widthFor(label, longest, 1200)}fr)`;
      })
      .join(' ');
    const width = widths.reduce((total, part) => total + part);
    const shown = columnsIn(this.scroller.span, widths);
    const body = rows.map((row, index) => this.#renderRow(row, start + index, fields, shown));
    return html`<div
      class="sheet"
      role="none"
      .style=${`--columns: ${columns}; --first: ${(shown.at(0) ?? 0) + 1}; width: ${width}px`}
    >
      <div class="header" role="row" aria-rowindex="1">
        ${fields.map((field) => this.#renderHeading(field))}
      </div>
      ${this.scroller.render(start, body)}
    </div>`;
  }

  #renderHeading({ path, label, type }: FieldInfo): TemplateResult {
    const sort = this.#choices.sort?.path === path ? this.#choices.sort : undefined;
    const next = sort?.descending ? undefined : { path, descending: sort !== undefined };
    const direction = sort?.descending ? 'descending' : 'ascending';
    return html`<div role="columnheader" aria-sort=${sort ? direction : nothing}>
      <button class=${type} @click=${() => this.#choose({ ...this.#choices, sort: next })}>
        <span class="clipped">${label}</span>${sort && icon(sort.descending ? ArrowDown : ArrowUp)}
      </button>
    </div>`;
  }

  #renderRow(
    row: TableRow,
    index: number,
    fields: readonly FieldInfo[],
    shown: number[],
  ): TemplateResult {
    const cells = shown.map((column) => {
      const classes = `${fields[column].type} ${row.hitCells.includes(column) ? 'hit' : ''}`;
      return html`<div
        role="gridcell"
        aria-colindex=${column + 1}
        class=${classes}
        .textContent=${row.cells[column]}
      ></div>`;
    });
    return html`<div
      class="row"
      role="row"
      id=${index === this.scroller.cursor ? 'cursor' : nothing}
      aria-rowindex=${index + 2}
      aria-selected=${row.selected !== undefined}
      data-hit=${row.hit ?? nothing}
      @click=${(event: MouseEvent) => this.rowClicked(event, index)}
      @dblclick=${() => this.goInto(row.key)}
    >
      ${cells}
    </div>`;
  }

  #choose(choices: TableRequest): void {
    this.#choices = choices;
    this.scroller.moveTo(0);
    this.reload();
  }

  async #download(): Promise<void> {
    const name = this.data?.records.find(({ step }) => step === this.data?.record)?.label;
    await this.attempt(async () => {
      download(await this.exploration.ask('tableCsv', this.#request), `${name}.csv`);
    });
  }
}

function digitWidthIn(element: Element): number {
  const context = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  const { fontSize, fontFamily } = getComputedStyle(element);
  context.font = `${fontSize} ${fontFamily}`;
  // A font that is still loading may be wider than its stand-in.
  return Math.max(context.measureText('0').width, 0.64 * parseFloat(fontSize));
}

/** Only the cells near the screen are made, as laying out text is what a wide table costs. */
function columnsIn({ left, right }: { left: number; right: number }, widths: number[]): number[] {
  let end = 0;
  return widths.flatMap((width, column) => {
    end += width;
    return end > left && end - width < right ? column : [];
  });
}

define('xylite-table-view', TableView);
