import { css, html, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { BookOpen, Keyboard, Share2, SunMoon } from 'lucide';
import { define } from '../controls/define.js';
import { icon } from '../controls/icon.js';
import { tool } from '../controls/tool.js';
import { base } from '../theme/base.js';
import './input-bar.js';
import { Panel } from '../panel/panel.js';

/** Growth rings. */
const LOGO = html`<svg viewBox="0 0 32 32" aria-hidden="true">
  <rect width="32" height="32" rx="8" />
  <circle cx="16" cy="16" r="10.5" />
  <circle cx="17" cy="17" r="6.2" />
  <circle cx="17.8" cy="17.8" r="2" />
</svg>`;

class Header extends Panel {
  static override styles = [
    base,
    css`
      :host {
        display: flex;
        gap: 6px 4px;
        align-items: center;
        padding: 8px 10px;
      }
      :host([narrow]) {
        flex-wrap: wrap;
      }
      .brand {
        display: flex;
        flex: 1 0 0;
        gap: 9px;
        align-items: center;
        padding-left: 4px;
        font-size: 16px;
        font-weight: 650;
        letter-spacing: -0.02em;
      }
      .brand svg {
        flex: none;
        width: 26px;
      }
      .brand rect {
        fill: var(--_accent);
      }
      .brand circle {
        fill: none;
        stroke: var(--_on-accent);
        stroke-width: 1.8;
      }
      xylite-input-bar {
        flex: 0 1 560px;
        min-width: 0;
        margin: 0 12px;
      }
      :host([narrow]) xylite-input-bar {
        flex: 1 0 100%;
        order: 1;
        margin: 0;
      }
      .links {
        display: flex;
        flex: 1 0 0;
        gap: 2px;
        justify-content: end;
      }
    `,
  ];

  @property({ type: Boolean, reflect: true }) narrow = false;

  override focus(): void {
    this.renderRoot.querySelector<HTMLElement>('xylite-input-bar')?.focus();
  }

  override render(): TemplateResult {
    const { dialogs } = this.workbench;
    const help = tool(Keyboard, 'Keyboard shortcuts', () => dialogs.show({ kind: 'help' }));
    return html`
      <div class="brand">${LOGO}Xylite</div>
      <xylite-input-bar .workbench=${this.workbench}></xylite-input-bar>
      <div class="links">
        <button @click=${() => dialogs.show({ kind: 'gallery' })}>${icon(BookOpen)}Examples</button>
        <button @click=${() => dialogs.show({ kind: 'share' })}>${icon(Share2)}Share</button>
        ${this.narrow ? '' : help}
        ${tool(SunMoon, 'Switch between light and dark', () => this.#switchTheme())}
      </div>
    `;
  }

  #switchTheme(): void {
    const { colorScheme } = getComputedStyle(this);
    const followsSystem = colorScheme.includes('light') && colorScheme.includes('dark');
    const isDark = followsSystem
      ? matchMedia('(prefers-color-scheme: dark)').matches
      : colorScheme.includes('dark');
    this.workbench.configure({ theme: isDark ? 'light' : 'dark' });
  }
}

define('xylite-header', Header);
