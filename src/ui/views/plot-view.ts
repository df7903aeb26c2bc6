import { html, type TemplateResult } from 'lit';
import type {
  AxisChoice,
  NodeKey,
  Plot,
  PlotPoint,
  PlotRequest,
  Rectangle,
  Size,
} from '../../index.js';
import { define } from '../controls/define.js';
import { labelledDropDown } from '../controls/drop-down.js';
import { formatCount } from '../controls/format.js';
import type { Brush } from './brush.js';
import { CanvasView, pointOf, type Point } from './canvas-view.js';
import { recordChoice } from './record-choice.js';

type AxisName = 'x' | 'y';

/** How near the pointer must come to a point, in pixels. */
const REACH = 12;
const WIDEST_LABEL = 84;

class PlotView extends CanvasView<Plot> {
  protected readonly description =
    'Scatterplot. Left and right select the next point across, up and down the next in height.';
  #choices: Omit<PlotRequest, keyof Size> = { x: {}, y: {} };
  /** The plot inside its axes. */
  #frame: Rectangle = { x: 0, y: 0, width: 0, height: 0 };
  #dragStart?: Point;
  #dragged?: Rectangle;

  protected override firstUpdated(): void {
    this.canvas.addEventListener('pointerdown', (event) => {
      this.#dragStart = pointOf(event);
      this.#dragged = undefined;
      this.canvas.setPointerCapture(event.pointerId);
    });
  }

  protected loadForSize(size: Size): Promise<Plot> {
    return this.exploration.ask('plot', { ...size, ...this.#choices });
  }

  protected emptyMessage({ points }: Plot): string | undefined {
    return points.length === 0 ? 'Nothing has a value on both axes. Choose others.' : undefined;
  }

  protected renderTools(plot: Plot | undefined): TemplateResult {
    const missing = plot?.missing ? `${formatCount(plot.missing)} without values` : '';
    return html`
      ${recordChoice('Points', plot, (record) => this.#choose({ record, x: {}, y: {} }))}
      ${plot && [this.#renderAxis(plot, 'x'), this.#renderAxis(plot, 'y')]}
      ${missing && html`<span class="muted">${missing}</span>`}
    `;
  }

  #renderAxis({ axes, fields, record }: Plot, name: AxisName): TemplateResult | undefined {
    if (!axes) return undefined;
    const { path, logarithmic } = axes[name];
    const title = name.toUpperCase();
    // What is on the screen becomes the user's choice, so that only this axis changes.
    const set = (axis: AxisChoice): void =>
      this.#choose({ record, x: choiceOf(axes.x), y: choiceOf(axes.y), [name]: axis });
    const options = fields.map((field) => [field.path, field.label] as const);
    return html`<span>
      ${labelledDropDown(title, options, path, (chosen) => set({ path: chosen }))}
      <button
        aria-label="Log scale for ${title}"
        aria-pressed=${logarithmic ?? false}
        ?disabled=${logarithmic === undefined}
        @click=${() => set({ path, logarithmic: !logarithmic })}
      >
        log
      </button>
    </span>`;
  }

  #choose(choices: Omit<PlotRequest, keyof Size>): void {
    this.#choices = choices;
    this.reload();
  }

  protected draw(brush: Brush, { axes, points }: Plot): void {
    if (!axes || points.length === 0) return;
    this.#drawAxes(brush, axes);
    const radius = radiusAmong(points.length);
    const plain = points.filter((point) => !point.hit);
    const hits = points.filter((point) => point.hit);
    const selected = points.filter((point) => point.selected);
    this.#drawDots(brush.use('accent', 0.5), plain, radius);
    this.#drawDots(brush.use('hit', 0.95), hits, radius + 0.5);
    this.#drawDots(brush.use('selection'), selected, radius + 1.5);
    if (this.#dragged) brush.fill(this.#dragged, 'selection', 0.15);
  }

  /** A dot that stands for many nodes is a little larger. */
  #drawDots(context: CanvasRenderingContext2D, points: readonly PlotPoint[], radius: number): void {
    for (const point of points) {
      const { x, y } = this.#place(point);
      context.beginPath();
      context.arc(x, y, radius + Math.min(2, Math.log10(point.count)), 0, 2 * Math.PI);
      context.fill();
    }
  }

  #drawAxes(brush: Brush, axes: NonNullable<Plot['axes']>): void {
    const { width, height } = this.size;
    const widest = Math.max(...axes.y.ticks.map(({ label }) => brush.measure(label)), 10);
    const left = Math.min(widest, width / 4) + 16;
    const frame = { x: left, y: 20, width: width - left - 12, height: height - 58 };
    this.#frame = frame;
    const { context } = brush;
    context.textAlign = 'right';
    for (const { at, label } of axes.y.ticks) {
      const { y } = this.#place({ x: 0, y: at });
      brush.use('border').fillRect(left, Math.round(y), frame.width, 1);
      brush.use('muted');
      brush.write(label, left - 8, y, left - 12);
    }
    brush.use('text');
    brush.write(`${axes.x.label} →`, width - 12, height - 8, width / 2, 600);
    context.textAlign = 'center';
    // Labels are left out rather than cut to a few letters.
    const { ticks } = axes.x;
    const needed =
      Math.min(WIDEST_LABEL, Math.max(...ticks.map(({ label }) => brush.measure(label)))) + 8;
    const gap =
      frame.width * Math.min(1, ...ticks.slice(1).map(({ at }, index) => at - ticks[index].at));
    const every = Math.ceil(needed / Math.max(gap, 1));
    for (const { at, label } of ticks.filter((_, index) => index % every === 0)) {
      const { x } = this.#place({ x: at, y: 0 });
      brush.use('border').fillRect(Math.round(x), frame.y, 1, frame.height);
      brush.use('muted');
      brush.write(
        label,
        Math.min(x, width - brush.measure(label) / 2),
        height - 26,
        every * gap - 6,
      );
    }
    context.textAlign = 'left';
    brush.use('text');
    brush.write(`↑ ${axes.y.label}`, 6, 8, width / 2, 600);
  }

  #place({ x, y }: Point): Point {
    const frame = this.#frame;
    return { x: frame.x + x * frame.width, y: frame.y + (1 - y) * frame.height };
  }

  protected targetAt({ points }: Plot, pointer: Point): PlotPoint | undefined {
    let nearest: PlotPoint | undefined;
    let reach = REACH;
    for (const point of points) {
      const { x, y } = this.#place(point);
      const distance = Math.hypot(x - pointer.x, y - pointer.y);
      if (distance < reach) [nearest, reach] = [point, distance];
    }
    return nearest;
  }

  protected neighbour(
    { points }: Plot,
    from: NodeKey | undefined,
    arrow: string,
  ): PlotPoint | undefined {
    const isVertical = arrow === 'ArrowUp' || arrow === 'ArrowDown';
    const ordered = isVertical ? points.toSorted((left, right) => left.y - right.y) : points;
    const index = ordered.findIndex((point) => point.key === from);
    const step = arrow === 'ArrowRight' || arrow === 'ArrowUp' ? 1 : -1;
    return ordered[index < 0 ? 0 : index + step];
  }

  protected override pointerMoved(event: PointerEvent): void {
    super.pointerMoved(event);
    if (event.buttons !== 1 || !this.#dragStart) return;
    const from = this.#dragStart;
    const to = pointOf(event);
    const size = { width: Math.abs(to.x - from.x), height: Math.abs(to.y - from.y) };
    if (size.width + size.height < 6) return;
    this.#dragged = { x: Math.min(from.x, to.x), y: Math.min(from.y, to.y), ...size };
    this.redraw();
  }

  protected override clicked(event: MouseEvent): void {
    const dragged = this.#dragged;
    if (!dragged) return super.clicked(event);
    const frame = this.#frame;
    const region = {
      x: (dragged.x - frame.x) / frame.width,
      y: 1 - (dragged.y + dragged.height - frame.y) / frame.height,
      width: dragged.width / frame.width,
      height: dragged.height / frame.height,
    };
    this.#dragged = undefined;
    const status = this.exploration.ask('selectInPlot', { ...this.size, ...this.#choices, region });
    void this.exploration.apply(status, { what: 'selection', source: this });
  }
}

function radiusAmong(points: number): number {
  if (points > 1000) return 2.2;
  return points > 150 ? 3.2 : 4.5;
}

function choiceOf({ path, logarithmic }: AxisChoice): AxisChoice {
  return { path, logarithmic };
}

define('xylite-plot-view', PlotView);
