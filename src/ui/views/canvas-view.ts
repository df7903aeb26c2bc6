import { css, html, type CSSResultGroup, type TemplateResult } from 'lit';
import { query, state } from 'lit/decorators.js';
import type { NodeDescription, NodeKey, Size } from '../../index.js';
import { clamp } from '../controls/clamp.js';
import { formatCount } from '../controls/format.js';
import { Latest } from '../model/latest.js';
import { base, column } from '../theme/base.js';
import { Brush } from './brush.js';
import { View } from './view.js';

/** Something drawn that stands for `count` nodes, of which `key` is the first. */
interface Target {
  readonly key: NodeKey;
  readonly count: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

const TIP_WIDTH = 260;

/** A view that draws. It supplies sizing, theme changes, tooltips, selecting and the keyboard. */
export abstract class CanvasView<Data> extends View<Data> {
  static override styles: CSSResultGroup = [
    base,
    column,
    css`
      .stage {
        position: relative;
        flex: 1;
        min-height: 0;
        margin: 0 6px 6px;
        /* Any change of theme ends a transition, which is the signal to draw again. */
        outline-color: var(--_accent);
        border-color: var(--_hit);
        transition:
          outline-color 1ms,
          border-color 1ms;
      }
      canvas,
      .stage .empty {
        position: absolute;
        inset: 0;
        width: 100%;
        height: 100%;
      }
      canvas {
        border-radius: 4px;
        touch-action: pan-y;
      }
      .tip {
        position: absolute;
        z-index: 2;
        max-width: ${TIP_WIDTH}px;
        padding: 8px 10px;
        border: 1px solid var(--_border);
        border-radius: var(--_radius);
        background: var(--_surface);
        box-shadow: var(--_shadow);
        font-size: 12px;
        overflow-wrap: anywhere;
        pointer-events: none;
      }
      .tip b {
        color: var(--_tag);
        font-weight: 600;
      }
      .tip dl {
        display: grid;
        grid-template-columns: auto 1fr;
        gap: 0 10px;
      }
    `,
  ];

  protected size: Size = { width: 0, height: 0 };
  @query('canvas') protected canvas!: HTMLCanvasElement;
  @state() private hover?: Target & Point;
  readonly #tip = new Latest<NodeDescription | undefined>(() => this.requestUpdate());
  readonly #resizes = new ResizeObserver(([entry]) => this.#resize(entry.contentRect));
  #drawn?: Data;

  /** What the drawing is and which keys work in it, for screen readers. */
  protected abstract readonly description: string;
  protected abstract loadForSize(size: Size): Promise<Data>;
  protected abstract draw(brush: Brush, data: Data): void;
  protected abstract renderTools(data: Data | undefined): unknown;
  /** Why there is nothing to see, if that is so. */
  protected abstract emptyMessage(data: Data): string | undefined;
  protected abstract targetAt(data: Data, point: Point): Target | undefined;
  /** Where an arrow key leads from the selected node. */
  protected abstract neighbour(
    data: Data,
    from: NodeKey | undefined,
    arrow: string,
  ): Target | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    void this.updateComplete.then(() => this.isConnected && this.#resizes.observe(this.canvas));
    document.fonts.addEventListener('loadingdone', this.redraw);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
    document.fonts.removeEventListener('loadingdone', this.redraw);
  }

  protected override async load(): Promise<Data | undefined> {
    return this.size.width > 0 && this.size.height > 0 ? this.loadForSize(this.size) : undefined;
  }

  protected readonly redraw = (): void => {
    const { data, size } = this;
    const brush = new Brush(this.canvas, size.width, size.height);
    if (data) this.draw(brush, data);
    this.#drawn = data;
  };

  protected override updated(): void {
    if (this.data !== this.#drawn) this.redraw();
  }

  protected override renderData(data: Data | undefined): TemplateResult {
    const message = data && this.emptyMessage(data);
    const selected = this.exploration.status.firstSelected;
    return html`
      <div class="bar wraps" part="toolbar">${this.renderTools(data)}</div>
      <div class="stage" @transitionend=${this.redraw}>
        <canvas
          part="canvas"
          tabindex="0"
          role="application"
          aria-label=${this.description}
          @pointermove=${this.pointerMoved}
          @pointerleave=${() => (this.hover = undefined)}
          @click=${this.clicked}
          @dblclick=${this.#zoomIn}
          @keydown=${this.keyPressed}
        ></canvas>
        ${message && html`<p class="empty">${message}</p>`} ${this.#renderTip()}
      </div>
      <p class="unseen" aria-live="polite">
        ${selected && this.matches(':focus-within') ? `${selected.name} ${selected.caption}` : ''}
      </p>
    `;
  }

  protected pointerMoved(event: PointerEvent): void {
    const target = event.buttons === 0 ? this.#targetOf(event) : undefined;
    if (target && target.key !== this.hover?.key) {
      this.#tip.ask(() => this.exploration.ask('describe', { key: target.key }));
    }
    this.hover = target && { key: target.key, count: target.count, ...pointOf(event) };
  }

  protected clicked(event: MouseEvent): void {
    this.selectClicked(event, this.#targetOf(event)?.key);
  }

  protected keyPressed(event: KeyboardEvent): void {
    const { exploration, data } = this;
    if (event.altKey || !data) return;
    if (event.key.startsWith('Arrow')) {
      const target = this.neighbour(data, exploration.status.firstSelected?.key, event.key);
      if (target) void exploration.select(target.key, this);
    } else if (event.key === 'Enter') void exploration.navigate('selection');
    else if (!this.handleCommonKey(event)) return;
    event.preventDefault();
  }

  #zoomIn(event: MouseEvent): void {
    const target = this.#targetOf(event);
    this.hover = undefined;
    if (target) void this.exploration.navigate(target.key);
  }

  #targetOf(event: MouseEvent): Target | undefined {
    return this.data && this.targetAt(this.data, pointOf(event));
  }

  #resize({ width, height }: Size): void {
    this.size = { width, height };
    this.reload();
  }

  #renderTip(): TemplateResult | undefined {
    const { hover, size } = this;
    const node = this.#tip.value;
    if (!hover || node?.key !== hover.key) return undefined;
    const left = clamp(hover.x + 14, 0, size.width - TIP_WIDTH);
    const below = hover.y < size.height / 2;
    const edge = below ? `top: ${hover.y + 16}px` : `bottom: ${size.height - hover.y + 12}px`;
    const details = node.details.filter(([, value]) => value !== node.caption);
    return html`<div class="tip" role="tooltip" .style=${`left: ${left}px; ${edge}`}>
      <p><b>${node.name}</b> ${node.caption}</p>
      <dl>
        ${details.map(
          ([name, value]) =>
            html`<dt class="muted">${name}</dt>
              <dd class="clipped">${value}</dd>`,
        )}
      </dl>
      ${hover.count > 1 ? html`<p class="muted">and ${formatCount(hover.count - 1)} more</p>` : ''}
    </div>`;
  }
}

export function pointOf({ offsetX, offsetY }: MouseEvent): Point {
  return { x: offsetX, y: offsetY };
}
