import { css, html, LitElement, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import type { NamespaceHint } from '../../index.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import { formatDuration, plural } from '../controls/format.js';
import { notice } from '../controls/notice.js';
import type { Exploration, Outcome } from '../model/exploration.js';
import { wasCancelled } from '../model/failure.js';
import { Watch } from '../model/model.js';
import { base, column } from '../theme/base.js';
import './text-view.js';

/** The outcome of the last run. It sends `fix` with a mended query, and `locate` with a failure. */
class Result extends LitElement {
  static override styles = [
    base,
    column,
    css`
      :host {
        flex: 1 1 auto;
      }
      .notice {
        max-height: 60%;
        overflow: auto;
      }
      .progress {
        position: absolute;
        inset: 0 0 auto;
        z-index: 2;
        height: 2px;
        background: linear-gradient(to right, transparent, var(--_accent), transparent) -50% 0 / 35%
          no-repeat;
        animation: sweep 1.1s 0.2s linear infinite;
        opacity: 0;
      }
      @keyframes sweep {
        from {
          opacity: 1;
        }
        to {
          background-position: 150% 0;
          opacity: 1;
        }
      }
      @media (prefers-reduced-motion) {
        .progress {
          animation: none;
        }
      }
    `,
  ];

  @property({ attribute: false }) exploration!: Exploration;
  /** Whether the query can be changed, so that it makes sense to offer help with it. */
  @property({ type: Boolean }) editable = false;

  constructor() {
    super();
    new Watch(this, () => [this.exploration]);
  }

  override render(): TemplateResult {
    const { outcome, running, status } = this.exploration;
    const hint = outcome?.report?.namespaceHint;
    // While someone types, the last good result stays in sight.
    const showsText = !outcome?.failure || (this.editable && outcome.run.automatic && status.items);
    return html`
      ${running && html`<div class="progress"></div>`} ${outcome && this.#renderFailure(outcome)}
      ${hint && this.#renderHint(hint)}
      <xylite-text-view
        exportparts="text, footer"
        .exploration=${this.exploration}
        ?hidden=${!showsText}
      >
        <span slot="empty">${this.#emptyMessage()}</span>
        <span role="status" part="status">${summaryOf(this.exploration)}</span>
      </xylite-text-view>
    `;
  }

  #renderFailure({ failure }: Outcome): TemplateResult | undefined {
    if (!failure) return undefined;
    if (wasCancelled(failure)) return html`<p class="notice" role="status">Stopped.</p>`;
    if (failure.code === 'xylite:updating') {
      const advice = this.editable && !this.exploration.readOnly ? ' Press Run to run it.' : '';
      return html`<p class="notice" role="status">${failure.message}${advice}</p>`;
    }
    const canLocate = this.editable && failure.line !== undefined && failure.uri === undefined;
    const locate = html`<button class="outlined" @click=${() => emit(this, 'locate', failure)}>
      Go to the error
    </button>`;
    return notice(failure, canLocate ? locate : '');
  }

  #renderHint({ name, uri, withDeclaration, withWildcards }: NamespaceHint): TemplateResult {
    const fix = (label: unknown, query: string): TemplateResult =>
      html`<button class="outlined" @click=${() => emit(this, 'fix', query)}>${label}</button>`;
    return html`<div class="notice" role="status" part="hint">
      <p>
        The <code>${name}</code> elements are in the namespace <code>${uri}</code>, and this query
        looks for them in none.
      </p>
      ${this.editable ? fix('Declare the namespace', withDeclaration) : ''}
      ${this.editable ? fix(html`Use <code>*:${name}</code>`, withWildcards) : ''}
    </div>`;
  }

  #emptyMessage(): string {
    const { outcome, running, status } = this.exploration;
    if (running && !outcome) return 'Running…';
    if (!outcome?.report) return this.editable ? 'Run a query to see its result here.' : '';
    if (outcome.run.language === 'commands') return 'Done.';
    if (outcome.report.updating) return 'The update is stored.';
    return status.items ? '' : 'Nothing found.';
  }
}

export function summaryOf({ outcome, running }: Exploration): string {
  if (running && !running.automatic) return 'Running…';
  if (!outcome?.report) return '';
  const { status, milliseconds, updating } = outcome.report;
  const time = formatDuration(milliseconds);
  if (outcome.run.language === 'commands') return `Ran in ${time}`;
  return updating ? `Updated in ${time}` : `${plural(status.items ?? 0, 'item')} in ${time}`;
}

define('xylite-result', Result);
