import { css, html, LitElement, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import { formatDuration, plural } from '../controls/format.js';
import { notice } from '../controls/notice.js';
import { renderHint, renderPrefixFix } from '../editor/hints.js';
import type { Exploration, Outcome } from '../model/exploration.js';
import { isNamed, wasCancelled } from '../model/failure.js';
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
    // While someone types, the last good result stays in sight.
    const showsText = !outcome?.failure || (this.editable && outcome.run.automatic && status.items);
    return html`
      ${running && html`<div class="progress"></div>`} ${outcome && this.#renderFailure(outcome)}
      ${outcome && renderHint(outcome, this.#fix)}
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

  /** Absent where the query cannot be changed. */
  get #fix(): ((query: string) => void) | undefined {
    return this.editable ? (query) => emit(this, 'fix', query) : undefined;
  }

  #renderFailure({ run, failure }: Outcome): TemplateResult | undefined {
    if (!failure) return undefined;
    if (wasCancelled(failure)) return html`<p class="notice" role="status">Stopped.</p>`;
    if (failure.code === 'xylite:updating') {
      const advice = this.editable && !this.exploration.readOnly ? ' Press Run to run it.' : '';
      return html`<p class="notice" role="status">${failure.message}${advice}</p>`;
    }
    const isInEditor =
      failure.uri === undefined || run.files?.some(({ name }) => isNamed(name, failure));
    const canLocate = this.editable && failure.line !== undefined && isInEditor;
    const locate = html`<button class="outlined" @click=${() => emit(this, 'locate', failure)}>
      Go to the error
    </button>`;
    return notice(failure, [renderPrefixFix(run, failure, this.#fix), canLocate ? locate : '']);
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
