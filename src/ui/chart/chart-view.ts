import { css, html, nothing, type TemplateResult } from 'lit';
import { query } from 'lit/decorators.js';
import { ChartColumn, ChartLine, ChartScatter, type IconNode } from 'lucide';
import { charts } from '../../extensions/charts.js';
import type { Chart, ChartKind, ChartRequest, Size } from '../../index.js';
import { define } from '../controls/define.js';
import { labelledDropDown } from '../controls/drop-down.js';
import { formatCount, plural } from '../controls/format.js';
import { tool } from '../controls/tool.js';
import { base, column } from '../theme/base.js';
import { View } from '../views/view.js';
import { drawChart, drawingStyles } from './drawing.js';

type Choices = Omit<ChartRequest, keyof Size>;
type Answer = Chart & { readonly size: Size };

const MAX_SERIES = 6;

const KINDS: Record<ChartKind, [IconNode, string]> = {
  bars: [ChartColumn, 'Bar chart'],
  line: [ChartLine, 'Line chart'],
  points: [ChartScatter, 'Scatterplot'],
};

/** The result as bars, lines or points. */
class ChartView extends View<Answer> {
  static override styles = [
    base,
    column,
    drawingStyles,
    css`
      .stage {
        position: relative;
        display: flex;
        flex: 1 1 0;
        min-height: 0;
        overflow: hidden;
      }
      .kinds,
      .series {
        display: flex;
        align-items: center;
      }
      .series {
        flex: 1 1 160px;
        gap: 2px;
        min-width: 0;
        overflow-x: auto;
      }
      .series > span {
        margin-right: 4px;
      }
      .series button {
        max-width: 160px;
        font-weight: 400;
      }
      .series button::before {
        content: '';
        flex: none;
        width: 8px;
        height: 8px;
        border: 1px solid var(--series, var(--_muted));
        border-radius: 3px;
        background: var(--series, none);
      }
      .series button[aria-pressed='true'] {
        background: none;
        color: var(--_text);
        font-weight: 600;
      }
      footer.bar {
        min-height: 34px;
        padding: 2px 12px;
        border-top: 1px solid var(--_border);
        color: var(--_muted);
        font-size: 12px;
      }
    `,
  ];

  @query('.stage') private stage!: HTMLElement;
  #size?: Size;
  #choices: Choices = {};
  /** The fields that the choices were made among. */
  #chosenAmong = '';
  readonly #resizes = new ResizeObserver(([{ contentRect }]) => {
    this.#size = { width: contentRect.width, height: contentRect.height };
    this.reload();
  });

  override connectedCallback(): void {
    super.connectedCallback();
    void this.updateComplete.then(() => this.isConnected && this.#resizes.observe(this.stage));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
  }

  protected async load(): Promise<Answer | undefined> {
    const { exploration } = this;
    const size = this.#size;
    if (!size?.width) return undefined;
    await exploration.store.use(charts);
    const chart = await exploration.ask('chart', { ...size, ...this.#choices });
    const fields = chart.fields.map(({ path }) => path).join('\n');
    const isOtherTable = fields !== '' && fields !== this.#chosenAmong;
    if (!isOtherTable) return { ...chart, size };
    this.#chosenAmong = fields;
    if (Object.keys(this.#choices).length === 0) return { ...chart, size };
    this.#choices = {};
    return this.load();
  }

  protected renderData(chart: Answer | undefined): TemplateResult {
    return html`
      <div class="bar wraps" ?hidden=${!chart?.fields.length}>
        ${chart && this.#renderTools(chart)}
      </div>
      <div class="stage">${chart && this.#renderChart(chart)}</div>
      <footer class="bar">
        <slot></slot><span class="spacer"></span
        ><span class="clipped">${chart && noteOn(chart)}</span>
      </footer>
    `;
  }

  #renderTools({ kind, axes, fields, series }: Chart): TemplateResult {
    const drawn = series.map(({ path }) => path).filter(Boolean);
    // What is on the screen becomes the user's choice, so that only one thing changes.
    const set = (change: Choices): void => {
      this.#choices = { kind, x: axes?.x.path, y: drawn, ...change };
      this.reload();
    };
    const kinds = Object.entries(KINDS).map(([id, [shape, label]]) =>
      tool(shape, label, () => set({ kind: id as ChartKind }), { pressed: id === kind }),
    );
    const across = [
      ['', 'position'] as const,
      ...fields.map(({ path, label }) => [path, label] as const),
    ];
    const toggles = fields
      .filter(({ type }) => type === 'number')
      .map(({ path, label }) => {
        const index = drawn.indexOf(path);
        const y = index < 0 ? [...drawn, path].slice(-MAX_SERIES) : drawn.toSpliced(index, 1);
        return html`<button
          aria-pressed=${index >= 0}
          data-series=${index < 0 ? nothing : index}
          @click=${() => set({ y })}
        >
          <span class="clipped">${label}</span>
        </button>`;
      });
    return html`
      <span class="kinds">${kinds}</span>
      ${labelledDropDown('X', across, axes?.x.path, (x) => set({ x }))}
      <div class="series" role="group" aria-label="Series" ?hidden=${toggles.length === 0}>
        <span class="muted">Y</span>${toggles}
      </div>
    `;
  }

  #renderChart(chart: Answer): TemplateResult {
    const { axes, size, kind, shown } = chart;
    if (!axes)
      return html`<p class="empty">A result of numbers or records shows here as a chart.</p>`;
    const description =
      `${KINDS[kind][1]} of ${axes.y.label} by ${axes.x.label}, with ${plural(shown, 'value')}. ` +
      'The tab Table has them.';
    return html`<svg
      class="chart"
      role="img"
      aria-label=${description}
      width=${size.width}
      height=${size.height}
    >
      ${drawChart(chart, axes, size)}
    </svg>`;
  }
}

function noteOn({ axes, groups, shown, isSummed }: Chart): string {
  if (!axes) return '';
  const cut = shown < groups && `First ${formatCount(shown)} of ${formatCount(groups)}`;
  const summed = isSummed && `Summed by ${axes.x.label}`;
  const counted = axes.y.path === '' && `Rows counted by ${axes.x.label}`;
  return [cut, summed, counted].filter(Boolean).join(' · ');
}

define('xylite-chart-view', ChartView);
