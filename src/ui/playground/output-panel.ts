import { html, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { Funnel } from 'lucide';
import '../components/query-element.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import { icon } from '../controls/icon.js';
import { tabs, tabStyles, type TabChoice } from '../controls/tabs.js';
import type { Failure } from '../model/failure.js';
import { base, column } from '../theme/base.js';
import '../views/info-view.js';
import { card, Panel } from '../panel/panel.js';

type Page = 'result' | 'info';

const PAGES: TabChoice<Page>[] = [
  { id: 'result', label: 'Result' },
  { id: 'info', label: 'Info' },
];

/** The result, and how it came about. It sends `locate` with a failure in the editor's text. */
class OutputPanel extends Panel {
  static override styles = [base, column, card, tabStyles];

  @state() private page: Page = 'result';

  override render(): TemplateResult {
    const { exploration, settings } = this.workbench;
    const showsInfo = this.page === 'info';
    return html`
      <div class="bar top">
        ${tabs('Output', PAGES, this.page, (page) => (this.page = page))}
        <span class="spacer"></span>
        <button
          class="muted"
          title="Limit the views to each new result"
          aria-pressed=${settings.filtersResults}
          @click=${this.#toggleFiltering}
        >
          ${icon(Funnel)}Auto-filter
        </button>
      </div>
      <xylite-query
        ?hidden=${showsInfo}
        .link=${exploration}
        @fix=${this.#fix}
        @locate=${this.#locate}
      ></xylite-query>
      ${showsInfo ? html`<xylite-info-view .exploration=${exploration}></xylite-info-view>` : ''}
    `;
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
    if (!this.#ranFromEditor) editorTabs.open({ name: 'Query', language, text: run?.text ?? '' });
    requestAnimationFrame(() => emit(this, 'locate', detail));
  }
}

define('xylite-output-panel', OutputPanel);
