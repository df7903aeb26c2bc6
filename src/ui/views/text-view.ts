import { EditorView } from '@codemirror/view';
import { css, html, type TemplateResult } from 'lit';
import { property, query } from 'lit/decorators.js';
import {
  ChevronFirst,
  ChevronLast,
  ChevronLeft,
  ChevronRight,
  Check,
  Copy,
  Download,
  ListTree,
} from 'lucide';
import type { TextPage, TextPosition, TextRequest } from '../../index.js';
import { define } from '../controls/define.js';
import { formatCount } from '../controls/format.js';
import { tool } from '../controls/icon.js';
import { copy, download } from '../files/transfer.js';
import { base, column } from '../theme/base.js';
import { showPage } from './text-page.js';
import { View } from './view.js';

const START: TextPosition = { item: 0, offset: 0 };

/** The result, or the database's documents, as highlighted text in pages. */
export class TextView extends View<TextPage> {
  static override styles = [
    base,
    column,
    css`
      :host {
        flex: 1 1 auto;
      }
      .text {
        display: flex;
        flex: 1 1 auto;
        flex-direction: column;
        min-height: 0;
      }
      .text .cm-editor {
        font-size: 12.5px;
      }
      .text .cm-line {
        padding: 0 10px;
      }
      .tag {
        color: var(--_tag);
      }
      .attribute {
        color: var(--_attribute);
      }
      .string {
        color: var(--_string);
      }
      .number {
        color: var(--_number);
      }
      .comment {
        color: var(--_comment);
      }
      mark {
        border-radius: 3px;
        background: color-mix(in srgb, var(--_hit) 42%, transparent);
        color: inherit;
      }
      .hit {
        background: var(--_hit-soft);
      }
      .selected {
        background: var(--_selection-soft);
      }
      footer.bar {
        flex-wrap: wrap;
        gap: 0;
        min-height: 34px;
        padding: 2px 6px 2px 12px;
        border-top: 1px solid var(--_border);
        color: var(--_muted);
        font-size: 12px;
      }
      nav {
        display: flex;
        align-items: center;
        margin-right: 8px;
        font-variant-numeric: tabular-nums;
      }
    `,
  ];

  @property() source: TextRequest['source'] = 'result';
  @query('.text') private holder!: HTMLElement;
  #view?: EditorView;
  #shown?: TextPage;
  /** Where each page that led here starts; the last is the one on the screen. */
  #pages = [START];
  #pagesOf = '';
  #indent = true;
  #copied = false;
  #turned = false;
  #revealing?: 'selection' | 'hits';

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#view?.destroy();
    this.#view = this.#shown = undefined;
  }

  protected load(): Promise<TextPage> {
    const { resultVersion, status, database } = this.exploration;
    const { source } = this;
    const subject = source === 'result' ? resultVersion : [database, status.filtered, status.trail];
    if (JSON.stringify(subject) !== this.#pagesOf) this.#pages = [START];
    this.#pagesOf = JSON.stringify(subject);
    this.#revealing = this.takeReveal() ?? this.#revealing;
    this.#copied = false;
    return this.exploration.ask('text', { source, from: this.#from, indent: this.#indent });
  }

  get #from(): TextPosition {
    return this.#pages[this.#pages.length - 1];
  }

  protected override received({ items }: TextPage): void {
    if (items > 0 && this.#from.item >= items) this.#turn([START]);
  }

  protected renderData(page: TextPage | undefined): TemplateResult {
    const isEmpty = !page || page.items === 0;
    return html`
      <div class="text" part="text" ?hidden=${isEmpty} @click=${this.#select}></div>
      ${isEmpty ? html`<div class="empty"><slot name="empty"></slot></div>` : ''}
      <footer class="bar" part="footer">
        <slot></slot>
        <span class="spacer"></span>
        ${page && this.#renderPager(page)}
        ${tool(ListTree, 'Indent', () => this.#toggleIndent(), { pressed: this.#indent })}
        ${this.source === 'result' ? this.#renderExports(isEmpty) : ''}
      </footer>
    `;
  }

  #renderExports(disabled: boolean): TemplateResult {
    const [shape, label] = this.#copied ? [Check, 'Copied'] : [Copy, 'Copy the result'];
    return html`${tool(shape, label, () => this.#copy(), { disabled })}
    ${tool(Download, 'Download the result', () => this.#download(), { disabled })}`;
  }

  #renderPager({ next, items, lastItem }: TextPage): TemplateResult | undefined {
    const pages = this.#pages;
    const { item } = this.#from;
    const isFirst = pages.length === 1;
    if (isFirst && !next) return undefined;
    const lastPage = { item: Math.max(next?.item ?? 0, items - (lastItem - item + 1)), offset: 0 };
    const range = `${formatCount(item + 1)}–${formatCount(lastItem + 1)}`;
    const cannotSkip = !next || lastPage.item <= item;
    return html`<nav aria-label="Pages">
      ${tool(ChevronFirst, 'First page', () => this.#turn([START]), { disabled: isFirst })}
      ${tool(ChevronLeft, 'Previous page', () => this.#turn(pages.slice(0, -1)), { disabled: isFirst })}
      <span>${item === lastItem ? `Page ${pages.length}` : range}</span>
      ${tool(ChevronRight, 'Next page', () => next && this.#turn([...pages, next]), { disabled: !next })}
      ${tool(ChevronLast, 'Last items', () => this.#turn([...pages, lastPage]), { disabled: cannotSkip })}
    </nav>`;
  }

  protected override updated(): void {
    const page = this.data;
    if (!page || page === this.#shown || !this.isConnected) return;
    const root = this.renderRoot as ShadowRoot;
    const view = (this.#view ??= new EditorView({ root, parent: this.holder }));
    const marksHits = this.source === 'database';
    showPage(view, { page, marksHits }, marksHits ? 'Documents' : 'Result');
    if (!this.#shown || this.#turned) view.scrollDOM.scrollTop = 0;
    this.#shown = page;
    this.#turned = false;
    this.#reveal(view, page);
  }

  #reveal(view: EditorView, { nodes }: TextPage): void {
    const what = this.#revealing;
    this.#revealing = undefined;
    if (!what) return;
    const node = nodes.find(
      (candidate) => candidate[what === 'hits' ? 'hit' : 'selected'] === 'self',
    );
    if (what === 'selection' && !node) return;
    // CodeMirror's own scrolling would move the surrounding page too.
    const scroll = (): number => (view.scrollDOM.scrollTop = view.lineBlockAt(node?.from ?? 0).top);
    scroll();
    // Heights are estimates until the lines have been drawn.
    requestAnimationFrame(() =>
      requestAnimationFrame(() => view.state.doc.length >= (node?.from ?? 0) && scroll()),
    );
  }

  #turn(pages: TextPosition[]): void {
    this.#pages = pages;
    this.#turned = true;
    this.reload();
  }

  #toggleIndent(): void {
    this.#indent = !this.#indent;
    this.#turn([START]);
  }

  #select(event: MouseEvent): void {
    const view = this.#view;
    if (!view?.contentDOM.contains(event.target as Node) || !view.state.selection.main.empty)
      return;
    const at = view.posAtCoords(event, false);
    const node = this.data?.nodes.findLast(({ from, to }) => from <= at && at <= to);
    if (node) void this.exploration.select(node.key, this);
  }

  #copy(): Promise<void> {
    return this.attempt(async () => {
      await copy(this.exploration.ask('download', { forClipboard: true }).then(({ blob }) => blob));
      this.#copied = true;
    });
  }

  #download(): Promise<void> {
    return this.attempt(async () => {
      const { blob, extension } = await this.exploration.ask('download', {});
      download(blob, `result.${extension}`);
    });
  }
}

define('xylite-text-view', TextView);
