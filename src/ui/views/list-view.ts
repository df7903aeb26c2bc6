import { css, html, nothing, type CSSResultGroup, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import type { Marks, NodeKey, RowPage, RowWindow } from '../../index.js';
import { ROW_HEIGHT, RowScroller } from '../controls/row-scroller.js';
import { base, column } from '../theme/base.js';
import { View } from './view.js';

type Row = Marks & { readonly key?: NodeKey };

/** A view that is a virtual list of nodes. It supplies scrolling, selecting and the keyboard. */
export abstract class ListView<Page extends RowPage<Row>> extends View<Page> {
  static override styles: CSSResultGroup = [
    base,
    column,
    css`
      .list {
        flex: 1 1 0;
        min-height: 0;
        overflow: auto;
        overflow-anchor: none;
      }
      .list:focus-visible {
        outline: none;
      }
      .list:focus-visible #cursor {
        outline: 2px solid var(--_accent);
        outline-offset: -2px;
      }
      .row {
        height: ${ROW_HEIGHT}px;
        line-height: ${ROW_HEIGHT}px;
        white-space: nowrap;
        cursor: default;
        user-select: none;
      }
      .row:hover {
        background: var(--_hover);
      }
      .row[data-hit='self'] {
        background: var(--_hit-soft);
      }
      .row[data-hit] {
        box-shadow: inset 3px 0 var(--_hit);
      }
      .row[aria-selected='true'] {
        background: var(--_selection-soft);
        box-shadow: inset 3px 0 var(--_selection);
      }
    `,
  ];

  protected readonly scroller: RowScroller;

  constructor(headerHeight = 0) {
    super();
    this.scroller = new RowScroller(this, () => this.reload(), headerHeight);
  }

  protected abstract loadRows(window: RowWindow): Promise<Page>;

  protected load(): Promise<Page> {
    return this.loadRows({ ...this.scroller.window, reveal: this.takeReveal() });
  }

  protected override received({ total, revealed }: Page): void {
    this.scroller.total = total;
    this.scroller.cursor = Math.min(this.scroller.cursor, Math.max(0, total - 1));
    if (revealed === undefined) return;
    // The list must have its new height before it can scroll.
    this.requestUpdate();
    void this.updateComplete.then(() => this.scroller.moveTo(revealed, true));
  }

  protected get cursorRow(): Page['rows'][number] | undefined {
    return this.data?.rows[this.scroller.cursor - this.data.start];
  }

  protected renderList(role: 'tree' | 'grid', label: string, content: unknown): TemplateResult {
    return html`<div
      class="list"
      part="list"
      role=${role}
      tabindex="0"
      aria-label=${label}
      aria-multiselectable="true"
      aria-rowcount=${role === 'grid' ? this.scroller.total + 1 : nothing}
      aria-activedescendant=${this.cursorRow ? 'cursor' : nothing}
      ${ref(this.scroller.attach)}
      @scroll=${this.scroller.measure}
      @keydown=${this.keyPressed}
    >
      ${content}
    </div>`;
  }

  protected rowClicked(event: MouseEvent, index: number): void {
    this.scroller.moveTo(index);
    this.selectClicked(event, this.cursorRow?.key);
  }

  protected goInto(key: NodeKey | undefined): void {
    if (key !== undefined) void this.exploration.navigate(key);
  }

  protected keyPressed(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || this.scroller.handleKey(event)) return;
    const key = this.cursorRow?.key;
    if (event.key === ' ') void this.exploration.select(key, this, event.shiftKey);
    else if (event.key === 'Enter') this.goInto(key);
    else if (!this.handleCommonKey(event)) return;
    event.preventDefault();
  }
}
