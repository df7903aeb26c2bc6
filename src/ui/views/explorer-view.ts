import { css, html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Facet, Facets } from '../../index.js';
import { announce } from '../model/announcer.js';
import { define } from '../controls/define.js';
import { dropDown } from '../controls/drop-down.js';
import { valueOf } from '../controls/events.js';
import { formatCount, plural } from '../controls/format.js';
import { rangeSlider, rangeStyles, type Range } from '../controls/range-slider.js';
import { base, column } from '../theme/base.js';
import { writeQuery, type Condition } from './explorer-query.js';
import { recordChoice } from './record-choice.js';
import { NO_DOCUMENTS, View } from './view.js';

const formatNumber = (value: number): string =>
  value.toLocaleString('en', { maximumFractionDigits: 6, useGrouping: Math.abs(value) >= 10_000 });

/** A form made from the data, which writes a query and runs it. */
class ExplorerView extends View<Facets> {
  static override styles = [
    base,
    column,
    rangeStyles,
    css`
      .facets {
        display: grid;
        flex: 1 1 0;
        grid-template-columns: repeat(auto-fill, minmax(190px, 1fr));
        gap: 12px 22px;
        align-content: start;
        min-height: 0;
        padding: 6px 14px 14px;
        overflow: auto;
      }
      .facet {
        --fill: color-mix(in srgb, var(--_muted) 70%, var(--_surface));
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 3px;
      }
      .facet p {
        display: flex;
        gap: 8px;
        justify-content: space-between;
        font-size: 12px;
        white-space: nowrap;
      }
      b {
        font-weight: 600;
      }
      .set b {
        color: var(--_accent);
      }
      .set {
        --fill: var(--_accent);
      }
      footer.bar {
        padding-left: 14px;
        border-top: 1px solid var(--_border);
        background: var(--_raised);
      }
      footer code {
        flex: 1;
        overflow-wrap: anywhere;
      }
    `,
  ];

  #record?: string;
  readonly #conditions = new Map<string, Condition>();
  #shown = '';

  protected load(): Promise<Facets> {
    return this.exploration.ask('facets', { record: this.#record });
  }

  protected override received({ record }: Facets): void {
    const shown = `${this.exploration.database} ${record}`;
    if (shown !== this.#shown) this.#conditions.clear();
    this.#shown = shown;
  }

  get #query(): string {
    return writeQuery(this.data?.record ?? '*', this.data?.facets ?? [], this.#conditions);
  }

  protected renderData(data: Facets | undefined): TemplateResult | undefined {
    if (!data) return undefined;
    if (!data.record) return html`<p class="empty">${NO_DOCUMENTS}</p>`;
    const { outcome, status } = this.exploration;
    const ran = outcome?.report && outcome.run.text === this.#query;
    return html`
      <div class="bar" part="toolbar">
        ${recordChoice('Find', data, (record) => this.#chooseRecord(record))}
        <span class="spacer"></span>
        <span class="muted" role="status">${ran ? plural(status.hits, 'hit') : ''}</span>
        <button ?disabled=${this.#conditions.size === 0} @click=${this.#reset}>Reset</button>
      </div>
      <div class="facets">${data.facets.map((facet) => this.#renderFacet(facet))}</div>
      <footer class="bar">
        <code part="query">${this.#query.replaceAll('\n  ', '')}</code>
        <button class="outlined" @click=${this.#useQuery}>Use query</button>
      </footer>
    `;
  }

  #renderFacet(facet: Facet): TemplateResult {
    const condition = this.#conditions.get(facet.path);
    const range = facet.stops && rangeOf(facet.stops, condition);
    const bounds = range?.map((stop) => formatNumber(facet.stops?.[stop] ?? 0)).join(' – ');
    return html`<div class="facet ${condition ? 'set' : ''}">
      <p>
        <b class="clipped" title=${facet.label}>${facet.label}</b
        ><span class="muted">${bounds}</span>
      </p>
      ${range ? this.#renderRange(facet, range) : this.#renderText(facet, condition)}
    </div>`;
  }

  #renderText(facet: Facet, condition: Condition | undefined): TemplateResult {
    const text = condition?.kind === 'range' ? undefined : condition?.text;
    const { categories, label } = facet;
    if (categories) {
      const options = categories.map(({ value, count }, index): [string, string] => [
        String(index),
        `${value.trim() || '(empty)'} (${formatCount(count)})`,
      ]);
      const chosen = String(categories.findIndex(({ value }) => value === text));
      return dropDown(label, [['-1', 'Any'], ...options], chosen, (index) => {
        const category = categories[Number(index)];
        this.#set(facet, category && { kind: 'equals', text: category.value });
      });
    }
    const search = (event: Event): void => {
      const typed = valueOf(event);
      this.#set(facet, typed === '' ? undefined : { kind: 'contains', text: typed });
    };
    return html`<input
      type="search"
      placeholder="contains…"
      aria-label=${label}
      .value=${live(text ?? '')}
      @input=${search}
    />`;
  }

  #renderRange(facet: Facet, range: Range): TemplateResult {
    const { stops = [], label } = facet;
    const last = stops.length - 1;
    const move = (low: number, high: number): void => {
      const least = low === 0 ? undefined : stops[low];
      const most = high === last ? undefined : stops[high];
      this.#set(facet, low === 0 && high === last ? undefined : { kind: 'range', least, most });
    };
    return rangeSlider(label, stops, range, move);
  }

  #chooseRecord(record: string): void {
    this.#record = record;
    this.reload();
    this.#run(`//${record}`);
  }

  #set({ path }: Facet, condition: Condition | undefined): void {
    if (condition) this.#conditions.set(path, condition);
    else this.#conditions.delete(path);
    this.#run(this.#query);
  }

  #reset(): void {
    this.#conditions.clear();
    this.#run(this.#query);
  }

  #run(text: string): void {
    this.requestUpdate();
    void this.exploration.run({ text, language: 'xquery', automatic: true });
  }

  #useQuery(): void {
    announce(this, 'xylite-query', { query: this.#query });
  }
}

/** The stops that a condition's bounds are at. */
function rangeOf(stops: readonly number[], condition: Condition | undefined): Range {
  const { least = -Infinity, most = Infinity } = condition?.kind === 'range' ? condition : {};
  const from = stops.findIndex((stop) => stop >= least);
  const to = stops.findLastIndex((stop) => stop <= most);
  return [from < 0 ? stops.length - 1 : from, Math.max(to, 0)];
}

define('xylite-explorer-view', ExplorerView);
