import { css, html, type TemplateResult } from 'lit';
import { Funnel, Undo2 } from 'lucide';
import '../components/query-element.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import { icon } from '../controls/icon.js';
import { Lazy } from '../controls/lazy.js';
import { notice } from '../controls/notice.js';
import { tabs, tabStyles, type TabChoice } from '../controls/tabs.js';
import type { Failure } from '../model/failure.js';
import { Watch } from '../model/model.js';
import { undoUpdate } from '../state/node-actions.js';
import { describeUpdate } from '../state/updates.js';
import type { Output } from '../state/workbench.js';
import { base, column } from '../theme/base.js';
import { summaryOf } from '../views/result.js';
import '../views/table-view.js';
import { card, Panel } from '../panel/panel.js';
import { tabNamed } from '../state/project.js';
import './problem-list.js';

const OUTPUTS: TabChoice<Output>[] = [
  { id: 'result', label: 'Result' },
  { id: 'preview', label: 'Preview' },
  { id: 'table', label: 'Table' },
  { id: 'chart', label: 'Chart' },
  { id: 'info', label: 'Info' },
];

const preview = new Lazy(() => import('../preview/preview-view.js'));
const chart = new Lazy(() => import('../chart/chart-view.js'));
const info = new Lazy(() => import('../views/info-view.js'));

/** The result, and how it came about. It sends `locate` with a failure in the editor's text. */
class OutputPanel extends Panel {
  static override styles = [
    base,
    column,
    card,
    tabStyles,
    css`
      .top {
        container-type: inline-size;
      }
      @container (width < 450px) {
        .top > button span {
          display: none;
        }
        [role='tab'] {
          padding: 0 7px;
        }
      }
      .update {
        padding-block: 6px;
        background: var(--_accent-soft);
      }
      .update p {
        flex-basis: 160px;
        line-height: 28px;
      }
      .mistake {
        max-height: 30%;
        overflow: auto;
      }
    `,
  ];

  constructor() {
    super();
    new Watch(this, () => [this.workbench.updates, this.workbench.validation]);
  }

  override render(): TemplateResult {
    const { workbench } = this;
    const { exploration, settings, output } = workbench;
    const { failure, report } = exploration.outcome ?? {};
    // While someone types, the last good preview, table or chart stays in sight.
    const isTyping = exploration.outcome?.run.automatic && exploration.status.items;
    const mistake = output !== 'result' && isTyping ? failure : undefined;
    // Only the text tells why a run has no result.
    const hasNoResult = failure ? !isTyping : report && !report.status.items;
    const showsText = output === 'result' || (output !== 'info' && hasNoResult);
    const { lastRun } = workbench.updates;
    const isUndone = lastRun?.isUndone && lastRun.outcome === exploration.outcome;
    const showsOnlyProblems = workbench.validation.findings?.tab !== undefined;
    return html`
      <div class="bar top">
        ${tabs('Output', OUTPUTS, output, (chosen) => workbench.showOutput(chosen))}
        <span class="spacer"></span>
        <button
          class="muted"
          title="Limit the views to each new result"
          aria-label="Auto-filter"
          aria-pressed=${settings.filtersResults}
          @click=${this.#toggleFiltering}
        >
          ${icon(Funnel)}<span>Auto-filter</span>
        </button>
      </div>
      ${this.#renderUpdate()}
      <xylite-problem-list
        .workbench=${this.workbench}
        @locate=${({ detail }: CustomEvent<Failure>) => emit(this, 'locate', detail)}
      ></xylite-problem-list>
      <xylite-query
        ?hidden=${!showsText || isUndone || showsOnlyProblems}
        .link=${exploration}
        @fix=${this.#fix}
        @locate=${this.#locate}
      ></xylite-query>
      ${showsText || showsOnlyProblems ? '' : this.#renderOutput()}
      ${mistake && html`<div class="mistake" tabindex="0">${notice(mistake)}</div>`}
    `;
  }

  #renderOutput(): unknown {
    const { exploration, output } = this.workbench;
    const summary = html`<span role="status">${summaryOf(exploration)}</span>`;
    switch (output) {
      case 'result':
        return undefined;
      case 'preview':
        return preview.render(
          this,
          () =>
            html`<xylite-preview-view .exploration=${exploration}>${summary}</xylite-preview-view>`,
        );
      case 'table':
        return html`<xylite-table-view
          source="result"
          .exploration=${exploration}
        ></xylite-table-view>`;
      case 'chart':
        return chart.render(
          this,
          () => html`<xylite-chart-view .exploration=${exploration}>${summary}</xylite-chart-view>`,
        );
      case 'info':
        return info.render(
          this,
          () => html`<xylite-info-view .exploration=${exploration}></xylite-info-view>`,
        );
    }
  }

  /** What the last run has changed, if it was an update. */
  #renderUpdate(): TemplateResult | undefined {
    const { updates, exploration, readOnly } = this.workbench;
    const { lastRun, undoable } = updates;
    if (!lastRun || lastRun.outcome !== exploration.outcome) return undefined;
    const { summary, isUndone } = lastRun;
    const canUndo = summary && summary.id === undoable?.id && !readOnly;
    const finality = summary?.changesDatabases ? ' This cannot be undone.' : '';
    return html`<div class="notice update">
      <p role="status">${isUndone ? 'Undone: ' : ''}${describeUpdate(summary)}${finality}</p>
      ${canUndo ? html`<button class="outlined" @click=${this.doing(undoUpdate)}>${icon(Undo2)}Undo</button>` : ''}
    </div>`;
  }

  #toggleFiltering(): void {
    const { workbench } = this;
    const filtersResults = !workbench.settings.filtersResults;
    workbench.configure({ filtersResults });
    void workbench.exploration.navigate(filtersResults ? 'hits' : 'root');
  }

  /** Whether the last run came from the editor, rather than from the input bar or a view. */
  get #ranFromEditor(): boolean {
    const { exploration, tabs: editorTabs } = this.workbench;
    return exploration.outcome?.run.text === editorTabs.active.text;
  }

  #fix({ detail: text }: CustomEvent<string>): void {
    const { workbench } = this;
    if (this.#ranFromEditor) workbench.tabs.update({ text, edited: true });
    else workbench.tabs.open({ name: 'Query', language: 'xquery', text });
    void workbench.runTab({ automatic: true });
  }

  #locate({ detail }: CustomEvent<Failure>): void {
    const { exploration, tabs: editorTabs } = this.workbench;
    const run = exploration.outcome?.run;
    const language = run?.language === 'commands' ? 'commands' : 'xquery';
    const tab = tabNamed(editorTabs, detail.uri);
    if (tab) editorTabs.activate(tab);
    else if (!this.#ranFromEditor && run?.tab !== editorTabs.active) {
      editorTabs.open({ name: 'Query', language, text: run?.text ?? '' });
    }
    requestAnimationFrame(() => emit(this, 'locate', detail));
  }
}

define('xylite-output-panel', OutputPanel);
