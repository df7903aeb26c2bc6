import { css, html, nothing, type TemplateResult } from 'lit';
import type { FolderPage, FolderRow, NodeKey, RowWindow } from '../../index.js';
import { define } from '../controls/define.js';
import { ListView } from './list-view.js';
import { NO_DOCUMENTS } from './view.js';

const MAX_INDENT = 30;

class FolderView extends ListView<FolderPage> {
  static override styles = [
    ListView.styles,
    css`
      .row {
        padding-right: 10px;
        overflow: hidden;
        text-overflow: ellipsis;
      }
      .twisty {
        display: inline-grid;
        place-items: center;
        width: 24px;
        height: 100%;
        vertical-align: top;
      }
      [aria-expanded] .twisty {
        cursor: pointer;
      }
      [aria-expanded] .twisty::before {
        content: '';
        width: 6px;
        height: 6px;
        border: solid var(--_muted);
        border-width: 0 1.5px 1.5px 0;
        rotate: -45deg;
      }
      [aria-expanded='true'] .twisty::before {
        rotate: 45deg;
      }
      .document,
      .element {
        margin-right: 4px;
        font-weight: 600;
      }
      .element {
        color: var(--_tag);
      }
      .attribute {
        margin-right: 4px;
      }
      .attribute span {
        color: var(--_attribute);
      }
      .comment {
        color: var(--_comment);
      }
    `,
  ];

  protected loadRows(window: RowWindow): Promise<FolderPage> {
    return this.exploration.ask('folder', window);
  }

  protected renderData(page: FolderPage | undefined): TemplateResult | undefined {
    if (!page) return undefined;
    if (page.total === 0) return html`<p class="empty">${NO_DOCUMENTS}</p>`;
    const rows = page.rows.map((row, index) => this.#renderRow(row, page.start + index));
    return this.renderList('tree', 'Folder', this.scroller.render(page.start, rows));
  }

  #renderRow(row: FolderRow, index: number): TemplateResult {
    const toggle = (event: Event): void => {
      event.stopPropagation();
      if (event.type === 'click') void this.#toggle(row.key);
    };
    const attributes = row.attributes.map(
      ([name, value]) => html` <span class="attribute"><span>${name}</span> ${value}</span>`,
    );
    return html`<div
      class="row"
      role="treeitem"
      id=${index === this.scroller.cursor ? 'cursor' : nothing}
      aria-level=${row.depth + 1}
      aria-expanded=${row.open ?? nothing}
      aria-selected=${row.selected === 'self'}
      data-hit=${row.hit ?? nothing}
      .style=${`padding-left: ${4 + Math.min(row.depth, MAX_INDENT) * 16}px`}
      @click=${(event: MouseEvent) => this.rowClicked(event, index)}
      @dblclick=${() => this.goInto(row.key)}
    >
      <span class="twisty" @click=${toggle} @dblclick=${toggle}></span
      ><span class=${row.kind}>${row.kind === 'text' ? '' : row.name}</span>${attributes}
      <span class=${row.open === undefined && row.kind !== 'comment' ? '' : 'muted'}
        >${row.text}</span
      >
    </div>`;
  }

  protected override keyPressed(event: KeyboardEvent): void {
    const row = this.cursorRow;
    const opening = event.key === 'ArrowRight';
    if (!row || event.altKey || !(opening || event.key === 'ArrowLeft')) {
      return super.keyPressed(event);
    }
    event.preventDefault();
    if (row.open === !opening) void this.#toggle(row.key);
    else if (!opening) this.scroller.moveTo(row.parentRow);
    else if (row.open) this.scroller.moveTo(this.scroller.cursor + 1);
  }

  async #toggle(key: NodeKey): Promise<void> {
    // A failure here is the reload's too, which shows it.
    await this.exploration
      .ask('folder', { start: 0, count: 0, toggle: key })
      .catch(() => undefined);
    this.reload();
  }
}

define('xylite-folder-view', FolderView);
