import { css, html, LitElement, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { base } from '../theme/base.js';
import { clamp } from './clamp.js';
import { define } from './define.js';
import { emit } from './events.js';

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -2,
  ArrowUp: -2,
  ArrowRight: 2,
  ArrowDown: 2,
};

/** Two panels with a divider that pointer and keys move. It sends `resize` with the new share. */
class Split extends LitElement {
  static override styles = [
    base,
    css`
      :host {
        display: flex;
        flex: 1;
        min-width: 0;
        min-height: 0;
      }
      :host([stacked]) {
        flex-direction: column;
      }
      slot {
        display: flex;
        flex: 1 1 0;
        min-width: 0;
        min-height: 0;
      }
      [role='separator'] {
        flex: 0 0 8px;
        border: 3px solid transparent;
        border-radius: 4px;
        background-clip: padding-box;
        cursor: col-resize;
        touch-action: none;
        transition: background-color 0.15s;
      }
      :host([stacked]) [role='separator'] {
        cursor: row-resize;
      }
      [role='separator']:is(:hover, :focus-visible) {
        background-color: var(--_accent);
        outline: none;
      }
    `,
  ];

  @property({ type: Boolean, reflect: true }) stacked = false;
  /** The first panel's part of the room, in percent. */
  @property({ type: Number }) share = 50;
  /** Shows one panel alone. */
  @property() only?: 'first' | 'second';
  @property() label = '';

  override render(): TemplateResult {
    const { share, only } = this;
    return html`
      <slot name="first" ?hidden=${only === 'second'} .style=${`flex-grow: ${share}`}></slot>
      <div
        role="separator"
        tabindex="0"
        ?hidden=${only !== undefined}
        aria-label=${this.label}
        aria-orientation=${this.stacked ? 'horizontal' : 'vertical'}
        aria-valuenow=${Math.round(share)}
        @pointerdown=${this.#grab}
        @pointermove=${this.#drag}
        @lostpointercapture=${() => emit(this, 'resize', this.share)}
        @keydown=${this.#step}
      ></div>
      <slot name="second" ?hidden=${only === 'first'} .style=${`flex-grow: ${100 - share}`}></slot>
    `;
  }

  #grab(event: PointerEvent): void {
    event.preventDefault();
    (event.target as HTMLElement).setPointerCapture(event.pointerId);
  }

  #drag(event: PointerEvent): void {
    if (!(event.target as HTMLElement).hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = this.getBoundingClientRect();
    const part = this.stacked ? (event.clientY - top) / height : (event.clientX - left) / width;
    this.share = clamp(part * 100, 10, 90);
  }

  #step(event: KeyboardEvent): void {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    this.share = clamp(this.share + KEY_STEPS[event.key], 10, 90);
    emit(this, 'resize', this.share);
  }
}

define('xylite-split', Split);
