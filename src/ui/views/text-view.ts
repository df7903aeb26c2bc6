import { css, html, type TemplateResult } from 'lit';
import { property, query } from 'lit/decorators.js';
import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight, Download, ListTree } from 'lucide';
import type { TextPage, TextPosition, TextRequest } from '../../index.js';
import { define } from '../controls/define.js';
import { formatCount } from '../controls/format.js';
import { copyTool, tool } from '../controls/tool.js';
import { copy } from '../files/clipboard.js';
import { download } from '../files/download.js';
import type { Outcome } from '../model/exploration.js';
import { base, column } from '../theme/base.js';
import { pageStyles, PageText } from './text-page.js';
import { View } from './view.js';

type Place = Pick<TextRequest, 'from' | 'backwards'>;

const START: TextPosition = { item: 0, offset: 0 };

/** The result, or the database's documents, as highlighted text in pages. */
class TextView extends View<TextPage> {
  static override styles = [
    base,
    column,
    pageStyles,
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
  @query('.page') private holder!: HTMLElement;
  #text?: PageText;
  #shown?: TextPage;
  #position: Place = { from: START };
  /** What the position is a position in. */
  #subject = '';
  #indent = true;
  /** The outcome whose result is on the clipboard. */
  #copied?: Outcome;
  /** What to scroll to in the next page that arrives. */
  #scrollTarget?: 'selection' | 'hits' | 'top';

  protected async load(): Promise<TextPage> {
    const { resultVersion, scope } = this.exploration;
    const { source } = this;
    const subject = source === 'result' ? String(resultVersion) : scope;
    if (subject !== this.#subject) this.#moveTo({ from: START });
    this.#subject = subject;
    const wish = this.takeReveal();
    // A result starts with its first item, which need not be the first hit in document order.
    const reveal = source === 'result' && wish === 'hits' ? undefined : wish;
    const position = this.#position;
    const page = await this.exploration.ask('text', {
      source,
      indent: this.#indent,
      reveal,
      ...position,
    });
    if (position === this.#position) this.#position = { from: page.from };
    this.#scrollTarget = reveal ?? this.#scrollTarget;
    return page;
  }

  protected renderData(page: TextPage | undefined): TemplateResult {
    const isEmpty = !page || page.items === 0;
    return html`
      <div class="text" part="text" ?hidden=${isEmpty}>
        <div
          class="page"
          role="textbox"
          aria-readonly="true"
          aria-multiline="true"
          aria-label=${this.source === 'result' ? 'Result' : 'Documents'}
          tabindex="0"
          @click=${this.#select}
        ></div>
      </div>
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
    const isCopied = this.#copied !== undefined && this.#copied === this.exploration.outcome;
    return html`${copyTool('Copy the result', isCopied, () => this.#copy(), { disabled })}
    ${tool(Download, 'Download the result', () => this.#download(), { disabled })}`;
  }

  #renderPager({ from, next, items, lastItem }: TextPage): TemplateResult | undefined {
    const atStart = { disabled: from.item === 0 && from.offset === 0 };
    const atEnd = { disabled: !next };
    if (atStart.disabled && atEnd.disabled) return undefined;
    const first = formatCount(from.item + 1);
    const range =
      from.item === lastItem ? `Part of item ${first}` : `${first}–${formatCount(lastItem + 1)}`;
    return html`<nav aria-label="Pages of the ${this.source}">
      ${tool(ChevronFirst, 'First page', () => this.#turn(START), atStart)}
      ${tool(ChevronLeft, 'Previous page', () => this.#turn(from, true), atStart)}
      <span>${items > 1 ? range : ''}</span>
      ${tool(ChevronRight, 'Next page', () => this.#turn(next ?? from), atEnd)}
      ${tool(ChevronLast, 'Last page', () => this.#turn({ item: items, offset: 0 }, true), atEnd)}
    </nav>`;
  }

  protected override updated(): void {
    const page = this.data;
    if (!page || page === this.#shown) return;
    const text = (this.#text ??= new PageText(this.holder));
    text.show(page, { marksHits: this.source === 'database' });
    this.#shown = page;
    const target = this.#scrollTarget;
    this.#scrollTarget = undefined;
    const mark = target === 'hits' ? 'hit' : 'selected';
    const at = target === 'top' ? 0 : page.nodes.find((node) => node[mark] === 'self')?.from;
    if (target && at !== undefined) text.scrollTo(at);
  }

  #moveTo(position: Place): void {
    this.#position = position;
    this.#scrollTarget = 'top';
  }

  #turn(from: TextPosition, backwards = false): void {
    this.#moveTo({ from, backwards });
    this.reload();
  }

  #toggleIndent(): void {
    this.#indent = !this.#indent;
    this.#turn({ item: this.data?.from.item ?? 0, offset: 0 });
  }

  #select(event: MouseEvent): void {
    const at = this.#text?.positionOf(event);
    // A drag that marks text ends in a click too.
    if (at === undefined || getSelection()?.toString()) return;
    const node = this.data?.nodes.findLast(({ from, to }) => from <= at && at < to);
    if (node) void this.exploration.select(node.key, this);
  }

  #copy(): Promise<void> {
    return this.attempt(async () => {
      const { outcome } = this.exploration;
      await copy(this.exploration.ask('download', { forClipboard: true }).then(({ blob }) => blob));
      this.#copied = outcome;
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
