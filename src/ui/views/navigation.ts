import { css, html, LitElement, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { ArrowLeft, ArrowRight, ArrowUp, Funnel, House } from 'lucide';
import type { Destination, ViewStatus } from '../../index.js';
import { define } from '../controls/define.js';
import { formatCount, plural } from '../controls/format.js';
import { icon } from '../controls/icon.js';
import { tool } from '../controls/tool.js';
import type { Exploration } from '../model/exploration.js';
import { Watch } from '../model/model.js';
import { base } from '../theme/base.js';

const CRUMBS = 3;

/** Back, forward, up and root, where the views are, and the button that limits them to the hits. */
class Navigation extends LitElement {
  static override styles = [
    base,
    css`
      :host {
        display: block;
        min-width: 0;
        container-type: inline-size;
      }
      nav.bar {
        gap: 0;
      }
      .trail {
        display: flex;
        flex: 1;
        align-items: center;
        min-width: 0;
        margin: 0 8px;
        color: var(--_muted);
      }
      .trail button {
        flex: 0 1 auto;
        padding: 0 5px;
      }
      .trail :last-child {
        color: var(--_text);
      }
      .hits {
        display: flex;
        gap: 6px;
        align-items: center;
        margin-right: 8px;
        white-space: nowrap;
      }
      .hits::before {
        content: '';
        width: 9px;
        height: 9px;
        border-radius: 3px;
        background: var(--_hit);
      }
      @container (width < 440px) {
        .trail > :not(:last-child),
        .outlined span {
          display: none;
        }
      }
    `,
  ];

  @property({ attribute: false }) exploration!: Exploration;

  constructor() {
    super();
    new Watch(this, () => [this.exploration]);
  }

  override render(): TemplateResult {
    const { status } = this.exploration;
    const isWhole = status.filtered === undefined;
    return html`<nav class="bar" aria-label="Position in the database">
      ${tool(ArrowLeft, 'Back', this.#going('back'), { disabled: !status.canGoBack })}
      ${tool(ArrowRight, 'Forward', this.#going('forward'), { disabled: !status.canGoForward })}
      ${tool(ArrowUp, 'Up', this.#going('up'), { disabled: isWhole })}
      ${tool(House, 'Root', this.#going('root'), { disabled: isWhole })}
      <div class="trail">${this.#renderTrail(status)}</div>
      ${status.hits > 0 ? html`<span class="hits">${plural(status.hits, 'hit')}</span>` : ''}
      <button
        class="outlined"
        aria-label="Filter"
        title="Show only the hits"
        ?disabled=${status.hits === 0}
        @click=${this.#going('hits')}
      >
        ${icon(Funnel)}<span>Filter</span>
      </button>
    </nav>`;
  }

  #renderTrail({ filtered, trail }: ViewStatus): unknown {
    if (filtered === undefined) return html`<span class="clipped">Whole database</span>`;
    if (trail.length === 0)
      return html`<span class="clipped">${formatCount(filtered)} nodes</span>`;
    return trail
      .slice(-CRUMBS)
      .map(
        ({ key, label }, index) =>
          html`${index > 0 ? html`<span aria-hidden="true">/</span>` : ''}
            <button @click=${this.#going(key)}><span class="clipped">${label}</span></button>`,
      );
  }

  #going(to: Destination): () => void {
    return () => void this.exploration.navigate(to);
  }
}

define('xylite-navigation', Navigation);
