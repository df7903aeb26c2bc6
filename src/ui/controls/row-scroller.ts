import {
  html,
  type ReactiveController,
  type ReactiveControllerHost,
  type TemplateResult,
} from 'lit';
import { clamp } from './clamp.js';

export const ROW_HEIGHT = 26;
/** Browsers cap an element's height, so a longer list moves by more than a pixel per pixel. */
const MAX_HEIGHT = 8_000_000;
/** Rows are fetched in blocks, with a spare one on each side of the screen. */
const BLOCK = 6;
/** The same sideways, in pixels. */
const STRIDE = 150;

/** A virtual list of equal rows, of which the page holds only those near the screen. */
export class RowScroller implements ReactiveController {
  total = 0;
  /** The row that the keyboard is on. */
  cursor = 0;
  /** The part of a wide row that is near the screen. */
  span = { left: 0, right: 0 };
  readonly #host: ReactiveControllerHost;
  readonly #moved: () => void;
  readonly #headerHeight: number;
  #resizes?: ResizeObserver;
  #element?: Element;
  #scrollTop = 0;
  #height = 0;

  /** `moved` is called when other rows are needed. */
  constructor(host: ReactiveControllerHost, moved: () => void, headerHeight = 0) {
    this.#host = host;
    this.#moved = moved;
    this.#headerHeight = headerHeight;
    host.addController(this);
  }

  hostConnected(): void {
    this.#resizes = new ResizeObserver(this.measure);
    if (this.#element) this.#resizes.observe(this.#element);
  }

  hostDisconnected(): void {
    this.#resizes?.disconnect();
  }

  /** For `ref()` on the element that scrolls, whose `scroll` events must call `measure`. */
  readonly attach = (element?: Element): void => {
    this.#resizes?.disconnect();
    this.#element = element;
    if (element) this.#resizes?.observe(element);
  };

  readonly measure = (): void => {
    const before = { ...this.window, ...this.span };
    const { scrollLeft = 0, clientWidth = 0 } = this.#element ?? {};
    const left = (Math.floor(Math.abs(scrollLeft) / STRIDE) - 1) * STRIDE;
    this.span = { left, right: left + clientWidth + 3 * STRIDE };
    this.#scrollTop = this.#element?.scrollTop ?? 0;
    this.#height = Math.max(0, (this.#element?.clientHeight ?? 0) - this.#headerHeight);
    const { start, count } = this.window;
    if (start !== before.start || count !== before.count) this.#moved();
    const movedSideways = left !== before.left || this.span.right !== before.right;
    if (movedSideways || this.#stretch > 1) this.#host.requestUpdate();
  };

  get window(): { start: number; count: number } {
    const first = (this.#scrollTop * this.#stretch) / ROW_HEIGHT;
    const start = Math.max(0, Math.floor(first / BLOCK) - 1) * BLOCK;
    return { start, count: Math.ceil(this.#height / ROW_HEIGHT) + 3 * BLOCK };
  }

  /** Places the rows from `start` in a box as high as the whole list. */
  render(start: number, rows: unknown): TemplateResult {
    const height = Math.min(this.total * ROW_HEIGHT, MAX_HEIGHT);
    const top = start * ROW_HEIGHT - this.#scrollTop * (this.#stretch - 1);
    return html`<div role="none" .style=${`height: ${height}px; overflow-y: clip`}>
      <div role="none" .style=${`position: relative; top: ${top}px`}>${rows}</div>
    </div>`;
  }

  /** Puts the cursor on a row, and scrolls to it if it is out of sight. */
  moveTo(row: number, centre = false): void {
    this.cursor = clamp(row, 0, this.total - 1);
    const top = this.cursor * ROW_HEIGHT;
    const shown = this.#scrollTop * this.#stretch;
    const nearest = clamp(shown, top + ROW_HEIGHT - this.#height, top);
    if (this.#element && nearest !== shown) {
      this.#element.scrollTop = (centre ? top - this.#height / 3 : nearest) / this.#stretch;
      this.measure();
    }
    this.#host.requestUpdate();
  }

  /** Moves the cursor if the key is one for that. */
  handleKey(event: KeyboardEvent): boolean {
    const page = Math.floor(this.#height / ROW_HEIGHT);
    const steps: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    };
    if (event.altKey || !(event.key in steps)) return false;
    event.preventDefault();
    this.moveTo(this.cursor + steps[event.key]);
    return true;
  }

  get #stretch(): number {
    return Math.max(1, (this.total * ROW_HEIGHT - this.#height) / (MAX_HEIGHT - this.#height));
  }
}
