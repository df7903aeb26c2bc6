import { css, html, LitElement, type TemplateResult } from 'lit';
import { property, query, state } from 'lit/decorators.js';
import { Ellipsis, type IconNode } from 'lucide';
import { base } from '../theme/base.js';
import { itemForKey } from './arrow-keys.js';
import { clamp } from './clamp.js';
import { define } from './define.js';
import { icon } from './icon.js';

export interface MenuItem {
  readonly label: string;
  readonly icon?: IconNode;
  readonly disabled?: boolean;
  readonly action: () => unknown;
}

/** A button that opens a list of actions. */
class Menu extends LitElement {
  static override styles = [
    base,
    css`
      :host {
        display: inline-flex;
      }
      [popover] {
        inset: auto;
        min-width: 170px;
        max-width: min(460px, 94vw);
        max-height: 60vh;
        margin: 0;
        padding: 4px;
        border: 1px solid var(--_border);
        border-radius: var(--_radius);
        background: var(--_surface);
        color: var(--_text);
        box-shadow: var(--_shadow);
      }
      [role='menuitem'] {
        display: flex;
        gap: 9px;
        justify-content: start;
        width: 100%;
        font-weight: 400;
      }
      [role='menuitem'] .icon {
        color: var(--_muted);
      }
    `,
  ];

  @property() label = '';
  @property({ attribute: false }) icon: IconNode = Ellipsis;
  @property({ attribute: false }) items: readonly MenuItem[] = [];
  @state() private open = false;
  @query('[popover]') private list!: HTMLElement;

  override render(): TemplateResult {
    return html`
      <button
        class="tool"
        popovertarget="menu"
        title=${this.label}
        aria-label=${this.label}
        aria-haspopup="menu"
        ?disabled=${this.items.length === 0}
      >
        ${icon(this.icon)}
      </button>
      <div
        id="menu"
        popover
        role="menu"
        aria-label=${this.label}
        @beforetoggle=${this.#toggle}
        @keydown=${this.#move}
      >
        ${this.open ? this.items.map((item) => this.#renderItem(item)) : ''}
      </div>
    `;
  }

  #renderItem({ label, icon: shape, disabled, action }: MenuItem): TemplateResult {
    const choose = (): void => {
      this.list.hidePopover();
      action();
    };
    return html`<button role="menuitem" tabindex="-1" ?disabled=${disabled} @click=${choose}>
      ${shape && icon(shape)}<span class="clipped">${label}</span>
    </button>`;
  }

  #toggle(event: ToggleEvent): void {
    this.open = event.newState === 'open';
    if (this.open) requestAnimationFrame(() => this.#place());
  }

  #place(): void {
    const { list } = this;
    const { left, bottom } = this.getBoundingClientRect();
    list.style.left = '0';
    list.style.left = `${clamp(left, 4, innerWidth - list.offsetWidth - 8)}px`;
    list.style.top = `${clamp(bottom + 4, 4, innerHeight - list.offsetHeight - 8)}px`;
    list.querySelector<HTMLElement>('button:enabled')?.focus();
  }

  #move(event: KeyboardEvent): void {
    const items = [...this.list.querySelectorAll<HTMLElement>('button:enabled')];
    const item = itemForKey(event, items, { back: 'ArrowUp', on: 'ArrowDown' });
    if (event.key === 'Tab') this.list.hidePopover();
    if (!item) return;
    event.preventDefault();
    item.focus();
  }
}

define('xylite-menu', Menu);
