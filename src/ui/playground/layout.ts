import { html, type TemplateResult } from 'lit';
import { property, query, state } from 'lit/decorators.js';
import { ChartScatter, Code, Database, FileCode, X } from 'lucide';
import { define } from '../controls/define.js';
import '../controls/split.js';
import { tabs, tabStyles, type TabChoice } from '../controls/tabs.js';
import { tool } from '../controls/tool.js';
import '../dialogs/dialog-stack.js';
import { droppedFiles } from '../files/choosing.js';
import { importInto, openSample } from '../state/database-actions.js';
import { describeFailure, type Failure } from '../model/failure.js';
import { inputTab } from '../state/project.js';
import { openDropped } from '../state/tab-actions.js';
import type { Screen } from '../state/workbench.js';
import { base, column } from '../theme/base.js';
import '../views/navigation.js';
import './editor-panel.js';
import type { EditorPanel } from './editor-panel.js';
import './header.js';
import './input-panel.js';
import { layoutStyles } from './layout-styles.js';
import './output-panel.js';
import { Panel } from '../panel/panel.js';
import { handleShortcut } from './shortcuts.js';
import './sidebar.js';
import './status-bar.js';
import './view-panel.js';

/** Below this width in pixels, one screen shows at a time. */
const NARROW = 860;

const SIDEBAR_WIDTH = 220;

const SCREENS: TabChoice<Screen>[] = [
  { id: 'data', label: 'Data', icon: Database },
  { id: 'query', label: 'Query', icon: Code },
  { id: 'views', label: 'Views', icon: ChartScatter },
];

const INPUT_SCREEN: TabChoice<Screen> = { id: 'views', label: 'Input', icon: FileCode };

interface SplitOptions {
  readonly share: number;
  readonly stacked?: boolean;
  readonly only?: 'first' | 'second';
}

/** Arranges the panels, and takes dropped files. */
class Layout extends Panel {
  static override styles = [base, column, tabStyles, layoutStyles];

  /** Whether keys are the playground's while nothing on the page has the focus. */
  @property({ attribute: false }) ownsPage = false;
  @state() private width = NARROW;
  @state() private dropping = false;
  @query('xylite-editor-panel') private editor!: EditorPanel;
  readonly #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.#measure()));
  readonly #keyPressedOnPage = (event: KeyboardEvent): void => {
    const hasDialog = this.workbench.dialogs.open.length > 0;
    if (this.ownsPage && event.target === document.body && !hasDialog) this.#keyPressed(event);
  };

  private get narrow(): boolean {
    return this.width < NARROW;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#measure();
    this.#resizes.observe(this);
    document.addEventListener('keydown', this.#keyPressedOnPage);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
    document.removeEventListener('keydown', this.#keyPressedOnPage);
  }

  override render(): TemplateResult {
    const { workbench, narrow } = this;
    const { screen } = workbench;
    const only = (first: Screen): SplitOptions['only'] => {
      if (!narrow) return undefined;
      return screen === first ? 'first' : 'second';
    };
    const screens = inputTab(workbench.tabs) ? SCREENS.with(2, INPUT_SCREEN) : SCREENS;
    const sidebar = html`<xylite-sidebar part="sidebar" .workbench=${workbench}></xylite-sidebar>`;
    const work = this.#split('Query and views', this.#renderQuery(), this.#renderViews(), {
      share: 44,
      only: only('query'),
    });
    const panels = this.#split('Databases and query', sidebar, work, {
      share: (100 * SIDEBAR_WIDTH) / Math.max(this.width, NARROW),
      only: only('data'),
    });
    return html`
      <div
        class="page"
        @keydown=${this.#keyPressed}
        @dragover=${this.#dragOver}
        @drop=${{ handleEvent: (event: DragEvent) => this.#drop(event), capture: true }}
      >
        <slot></slot>
        <xylite-header part="header" .workbench=${workbench} ?narrow=${narrow}></xylite-header>
        <div class="panels">${panels}</div>
        <div class="screens" ?hidden=${!narrow}>
          ${tabs('Screen', screens, screen, (chosen) => workbench.show(chosen))}
        </div>
        ${this.#renderMessage()}
        <div class="dropping" ?hidden=${!this.dropping} @dragleave=${() => (this.dropping = false)}>
          Drop to make a database
        </div>
      </div>
      <xylite-dialog-stack .workbench=${workbench}></xylite-dialog-stack>
    `;
  }

  #split(label: string, first: unknown, second: unknown, options: SplitOptions): TemplateResult {
    const { workbench } = this;
    const { shares } = workbench.settings;
    const keep = ({ detail }: CustomEvent<number>): void =>
      workbench.configure({ shares: { ...shares, [label]: detail } });
    return html`<xylite-split
      label="Divider: ${label}"
      .share=${shares[label] ?? options.share}
      .only=${options.only}
      ?stacked=${options.stacked}
      @resize=${keep}
    >
      <section slot="first">${first}</section>
      <section slot="second">${second}</section>
    </xylite-split>`;
  }

  #renderQuery(): TemplateResult {
    const { workbench } = this;
    const locate = (event: CustomEvent<Failure>): void => this.editor.goTo(event.detail);
    return this.#split(
      'Editor and result',
      html`<xylite-editor-panel part="editor" .workbench=${workbench}></xylite-editor-panel>`,
      html`<xylite-output-panel
        part="result"
        .workbench=${workbench}
        @locate=${locate}
      ></xylite-output-panel>`,
      { share: 42, stacked: true },
    );
  }

  #renderViews(): TemplateResult {
    const { workbench, narrow } = this;
    if (inputTab(workbench.tabs)) {
      return html`<xylite-input-panel .workbench=${workbench}></xylite-input-panel>`;
    }
    if (workbench.database === undefined) return this.#renderWelcome();
    const hasSecond = workbench.settings.views.length > 1 && !narrow;
    const panel = (position: number): TemplateResult =>
      html`<xylite-view-panel
        part="view"
        .workbench=${workbench}
        .position=${position}
        ?alone=${narrow}
        @xylite-query=${this.#useQuery}
      ></xylite-view-panel>`;
    const views = this.#split('Two views', panel(0), hasSecond ? panel(1) : '', {
      share: 60,
      stacked: true,
      only: hasSecond ? undefined : 'first',
    });
    return html`
      <xylite-navigation
        part="navigation"
        .exploration=${workbench.exploration}
      ></xylite-navigation>
      ${views}
      <xylite-status-bar .workbench=${workbench}></xylite-status-bar>
    `;
  }

  #renderWelcome(): TemplateResult {
    const { readOnly, isStarting } = this.workbench;
    if (isStarting) return html`<div class="empty welcome" role="status">Loading…</div>`;
    return html`<div class="empty welcome">
      <p>No database is open.</p>
      <p ?hidden=${readOnly}>
        <button class="primary" @click=${this.doing(importInto)}>Load your files</button>
        <button class="outlined" @click=${this.doing(openSample)}>Open the sample</button>
      </p>
    </div>`;
  }

  #renderMessage(): TemplateResult | undefined {
    const { workbench } = this;
    const { message } = workbench;
    if (!message) return undefined;
    return html`<div class="toast" role=${message.isError ? 'alert' : 'status'}>
      <p>${describeFailure(message)}</p>
      ${tool(X, 'Dismiss', () => workbench.say(undefined))}
    </div>`;
  }

  #measure(): void {
    if (this.clientWidth > 0) this.width = this.clientWidth;
  }

  #useQuery({ detail }: CustomEvent<{ query: string }>): void {
    this.workbench.tabs.open({ name: 'Explorer', language: 'xquery', text: detail.query });
    this.workbench.show('query');
    void this.workbench.runTab({ automatic: true });
  }

  #keyPressed(event: KeyboardEvent): void {
    const header = this.renderRoot.querySelector<HTMLElement>('xylite-header');
    handleShortcut(event, this.workbench, () => header?.focus());
  }

  #dragOver(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Otherwise the browser would leave the page for the file.
    event.preventDefault();
    this.dropping = !this.workbench.readOnly;
  }

  #drop(event: DragEvent): void {
    const { workbench } = this;
    const data = event.dataTransfer;
    if (!data?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    this.dropping = false;
    void workbench.attempt(async () => openDropped(workbench, await droppedFiles(data)));
  }
}

define('xylite-layout', Layout);
