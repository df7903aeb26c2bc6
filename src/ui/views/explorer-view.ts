import { css, html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Facet, Facets } from '../../index.js';
import { select } from '../controls/choice.js';
import { define, valueOf } from '../controls/define.js';
import { formatCount, plural } from '../controls/format.js';
import { base, column } from '../theme/base.js';
import { NO_ELEMENTS } from './boxes.js';
import { writeQuery, type Condition } from './explorer-query.js';
import { recordChoice, View } from './view.js';

const formatNumber = (value: number): string =>
  value.toLocaleString('en', { maximumFractionDigits: 6, useGrouping: Math.abs(value) >= 10_000 });

/** A form made from the data, which writes a query and runs it. */
export class ExplorerView extends View<Facets> {
  static override styles = [
    base,
    column,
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
      .range {
        position: relative;
        height: 28px;
        background: linear-gradient(
            to right,
            var(--_border) var(--from),
            var(--fill) var(--from) var(--to),
            var(--_border) var(--to)
          )
          center / calc(100% - 14px) 3px no-repeat;
      }
      .range input {
        position: absolute;
        width: 100%;
        height: 100%;
        margin: 0;
        border-radius: 6px;
        background: none;
        appearance: none;
        pointer-events: none;
      }
      /* At the right end, only the lower thumb can move. */
      .range input.raised {
        z-index: 1;
      }
      ::-webkit-slider-thumb {
        width: 16px;
        height: 16px;
        border: 2px solid var(--fill);
        border-radius: 50%;
        background: var(--_surface);
        appearance: none;
        cursor: grab;
        pointer-events: auto;
      }
      ::-moz-range-thumb {
        border: 2px solid var(--fill);
        border-radius: 50%;
        background: var(--_surface);
        pointer-events: auto;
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
    if (!data.record) return html`<p class="empty">${NO_ELEMENTS}</p>`;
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
      return select(label, [['-1', 'Any'], ...options], chosen, (index) => {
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

  #renderRange(facet: Facet, [from, to]: [number, number]): TemplateResult {
    const { stops = [], label } = facet;
    const last = stops.length - 1;
    const move = (low: number, high: number): void => {
      const least = low === 0 ? undefined : stops[low];
      const most = high === last ? undefined : stops[high];
      this.#set(facet, low === 0 && high === last ? undefined : { kind: 'range', least, most });
    };
    const slider = (name: string, at: number, moved: (to: number) => void): TemplateResult =>
      html`<input
        type="range"
        class=${name === 'least' && at > last / 2 ? 'raised' : ''}
        max=${last}
        aria-label="${label}, at ${name}"
        aria-valuetext=${stops[at]}
        ?disabled=${last === 0}
        .value=${live(String(at))}
        @input=${(event: Event) => moved(Number(valueOf(event)))}
      />`;
    const share = (stop: number): string => `${(100 * stop) / Math.max(last, 1)}%`;
    return html`<div class="range" .style=${`--from: ${share(from)}; --to: ${share(to)}`}>
      ${slider('least', from, (stop) => move(Math.min(stop, to), to))}
      ${slider('most', to, (stop) => move(from, Math.max(stop, from)))}
    </div>`;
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
    const detail = { query: this.#query };
    this.dispatchEvent(new CustomEvent('xylite-query', { detail, bubbles: true, composed: true }));
  }
}

/** The stops that a condition's bounds are at. */
function rangeOf(stops: readonly number[], condition: Condition | undefined): [number, number] {
  const { least = -Infinity, most = Infinity } = condition?.kind === 'range' ? condition : {};
  const from = stops.findIndex((stop) => stop >= least);
  const to = stops.findLastIndex((stop) => stop <= most);
  return [from < 0 ? stops.length - 1 : from, Math.max(to, 0)];
}

define('xylite-explorer-view', ExplorerView);
