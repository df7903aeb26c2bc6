import { css, html, type TemplateResult } from 'lit';
import { query, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import {
  Braces,
  DatabaseZap,
  FolderOpen,
  History,
  Pencil,
  Plus,
  Save,
  ShieldCheck,
  TextSelect,
  WandSparkles,
  X,
  Zap,
} from 'lucide';
import type { Source, ValidationProblem } from '../../index.js';
import { define } from '../controls/define.js';
import { dropDown } from '../controls/drop-down.js';
import { icon } from '../controls/icon.js';
import '../controls/menu.js';
import type { MenuItem } from '../controls/menu.js';
import { runButton } from '../controls/run-button.js';
import { moveAmongTabs, tabStyles } from '../controls/tabs.js';
import { tool } from '../controls/tool.js';
import '../editor/editor.js';
import type { Editor, Project } from '../editor/editor.js';
import type { EditorLanguage } from '../editor/languages.js';
import { startTagAt } from '../editor/syntax/xml-tree.js';
import { bindingNames } from '../state/bindings.js';
import { storeTab } from '../state/document-editing.js';
import { shownText, type Tab } from '../state/editor-tabs.js';
import type { Failure } from '../model/failure.js';
import { checkedSource, filesOf } from '../state/project.js';
import { closeTab, openFiles, renameTab, saveTab, setLanguage } from '../state/tab-actions.js';
import { TARGETS } from '../state/targets.js';
import { base, column } from '../theme/base.js';
import { bindingStyles, renderBindings } from './bindings-form.js';
import { card, Panel } from '../panel/panel.js';
import './target-chooser.js';

const LANGUAGES: [EditorLanguage, string][] = [
  ['xquery', 'XQuery'],
  ['commands', 'Commands'],
  ['xml', 'XML'],
  ['xslt', 'XSLT'],
  ['sql', 'SQL'],
  ['text', 'Text'],
];

const FORMATTED = ['xquery', 'xml', 'xslt'];
const HAS_VARIABLES = ['xquery', 'xslt'];
const RUNS_IN_PARTS = ['xquery', 'commands', 'sql'];

export class EditorPanel extends Panel {
  static override styles = [
    base,
    column,
    card,
    tabStyles,
    bindingStyles,
    css`
      [role='tab'] {
        max-width: 190px;
        padding-right: 3px;
      }
      .close {
        display: flex;
        padding: 3px;
        border-radius: 4px;
      }
      .close:hover {
        background: var(--_hover);
      }
      .close .icon {
        width: 13px;
        height: 13px;
      }
      .actions {
        border-top: 1px solid var(--_border);
        container-type: inline-size;
      }
      .actions button:not(.primary, [aria-pressed='true']) {
        color: var(--_muted);
      }
      .actions > select {
        flex: none;
      }
      @container (width < 520px) {
        button:has(~ .selection:not([hidden])) span {
          display: none;
        }
      }
      @container (width < 420px) {
        .actions button span {
          display: none;
        }
      }
    `,
  ];

  @state() private showsBindings = false;
  @state() private hasSelection = false;
  @query('xylite-editor') private editor!: Editor;
  #scrolledTo?: Tab;
  readonly #project: Project = {
    files: () => filesOf(this.workbench.tabs),
    checked: () => checkedSource(this.workbench.tabs.active, this.workbench.tabs),
  };

  goTo(place: Failure | ValidationProblem): void {
    const path = 'path' in place ? place.path : undefined;
    const startTag = path && startTagAt(shownText(this.workbench.tabs.active), path);
    if (startTag) this.editor.select(startTag);
    else this.editor.goTo(place);
  }

  override render(): TemplateResult {
    const { tabs, exploration } = this.workbench;
    const tab = tabs.active;
    const names = bindingNames(tab.bindings ?? []);
    const showsBindings = this.showsBindings && HAS_VARIABLES.includes(tab.language);
    return html`
      <div class="bar top">
        <div class="tabs" role="tablist" aria-label="Editor tabs" @keydown=${moveAmongTabs}>
          ${repeat(
            tabs.all,
            ({ id }) => id,
            (each) => this.#renderTab(each),
          )}
        </div>
        ${tool(Plus, 'New tab', () => this.#addTab())}
        <span class="spacer"></span>
        <xylite-menu label="History" .icon=${History} .items=${this.#history()}></xylite-menu>
        <xylite-menu label="File" .items=${this.#fileMenu(tab)}></xylite-menu>
      </div>
      ${
        tabs.unkept.has(tab)
          ? html`<p class="notice">
              This text is too large to survive a reload. Save it as a file.
            </p>`
          : ''
      }
      <xylite-editor
        .exploration=${exploration}
        .owner=${tab}
        .project=${this.#project}
        .name=${tab.name}
        .text=${tab.text}
        .language=${tab.language}
        .variables=${Object.fromEntries(names.map((name) => [name, null]))}
        @edit=${this.#edited}
        @run=${this.#run}
        @selection=${({ detail }: CustomEvent<boolean>) => (this.hasSelection = detail)}
        @keydown=${this.#keyPressed}
      ></xylite-editor>
      ${showsBindings ? renderBindings(this.workbench) : ''}
      ${this.#renderActions(tab, names.length)}
    `;
  }

  protected override updated(): void {
    const { active } = this.workbench.tabs;
    const button = this.renderRoot.querySelector<HTMLElement>('[aria-selected=true]');
    if (active === this.#scrolledTo || !button?.parentElement) return;
    this.#scrolledTo = active;
    button.parentElement.scrollLeft = button.offsetLeft - 40;
  }

  #renderTab(tab: Tab): TemplateResult {
    const { tabs } = this.workbench;
    const close = (event: Event): void => {
      event.stopPropagation();
      void this.doing(closeTab, tab)();
    };
    return html`<button
      role="tab"
      aria-selected=${tab === tabs.active}
      aria-keyshortcuts="Delete"
      tabindex=${tab === tabs.active ? 0 : -1}
      @click=${() => tabs.activate(tab)}
      @dblclick=${this.doing(renameTab, tab)}
      @keydown=${(event: KeyboardEvent) => event.key === 'Delete' && close(event)}
    >
      <span class="clipped">${tab.name}${tab.resource && tab.edited ? ' •' : ''}</span>
      <span class="close" title="Close" aria-hidden="true" @click=${close}>${icon(X)}</span>
    </button>`;
  }

  #renderActions(tab: Tab, variables: number): TemplateResult {
    const { workbench } = this;
    const { language } = tab;
    const store = html`<button class="primary" ?disabled=${workbench.readOnly} @click=${this.#run}>
      ${icon(DatabaseZap)}Store
    </button>`;
    const run = language === 'text' ? '' : runButton(workbench.exploration, () => this.#run());
    const choose = (chosen: EditorLanguage): unknown => this.doing(setLanguage, chosen)();
    return html`<div class="bar actions">
      ${language === 'xml' ? store : run}
      <button
        ?hidden=${language !== 'xquery'}
        title="Run on every key, but never an update"
        aria-label="Realtime"
        aria-pressed=${workbench.settings.realtime}
        @click=${this.#toggleRealtime}
      >
        ${icon(Zap)}<span>Realtime</span>
      </button>
      <button
        ?hidden=${!HAS_VARIABLES.includes(language)}
        aria-label="Variables"
        aria-pressed=${this.showsBindings}
        @click=${() => (this.showsBindings = !this.showsBindings)}
      >
        ${icon(Braces)}<span>Variables</span>${variables || ''}
      </button>
      <button
        ?hidden=${language !== 'xml'}
        title="Validate"
        aria-label="Validate"
        @click=${() => workbench.validation.validate(tab)}
      >
        ${icon(ShieldCheck)}<span>Validate</span>
      </button>
      ${TARGETS[language] && html`<xylite-target-chooser .workbench=${workbench}></xylite-target-chooser>`}
      <button
        class="selection"
        ?hidden=${!this.hasSelection || !RUNS_IN_PARTS.includes(language)}
        title="Run the selection (Ctrl+Shift+Enter)"
        aria-label="Run the selection"
        @click=${this.#runSelection}
      >
        ${icon(TextSelect)}<span>Selection</span>
      </button>
      <span class="spacer"></span>
      ${dropDown('Language', LANGUAGES, language, choose)}
    </div>`;
  }

  #fileMenu(tab: Tab): MenuItem[] {
    const disabled = !FORMATTED.includes(tab.language);
    return [
      { label: 'Open a file…', icon: FolderOpen, action: this.doing(openFiles) },
      { label: 'Save as a file', icon: Save, action: this.doing(saveTab) },
      { label: 'Format', icon: WandSparkles, disabled, action: this.doing(() => this.#format()) },
      { label: 'Rename tab…', icon: Pencil, action: this.doing(renameTab, tab) },
      { label: 'Close tab', icon: X, action: this.doing(closeTab, tab) },
    ];
  }

  #history(): MenuItem[] {
    const { history, tabs } = this.workbench;
    const labelOf = ({ text }: Source): string =>
      text
        .replace(/^\s*\(:[^]*?:\)/, '')
        .replace(/\s+/g, ' ')
        .trim()
        .slice(0, 90);
    return history
      .filter(({ language }) => language !== 'search')
      .map((entry) => ({
        label: labelOf(entry),
        action: () => tabs.open({ name: 'From history', ...entry }),
      }));
  }

  #addTab(): void {
    this.workbench.tabs.add();
    this.editor.focus();
  }

  #edited({ detail: text }: CustomEvent<string>): void {
    const { workbench } = this;
    workbench.tabs.update({ text, edited: true });
    workbench.runIfRealtime();
  }

  #toggleRealtime(): void {
    const { workbench } = this;
    workbench.configure({ realtime: !workbench.settings.realtime });
    workbench.runIfRealtime();
  }

  #run(): void {
    const { workbench } = this;
    const tab = workbench.tabs.active;
    if (tab.language !== 'xml') void workbench.runTab();
    else if (!workbench.readOnly) void this.doing(storeTab, tab)();
  }

  #runSelection(): void {
    const {
      workbench,
      editor: { selection },
    } = this;
    if (!RUNS_IN_PARTS.includes(workbench.tabs.active.language)) return;
    if (selection) void workbench.runTab({ selection });
    else workbench.say('Select the part that you want to run.');
  }

  async #format(): Promise<void> {
    const { tabs, exploration } = this.workbench;
    const tab = tabs.active;
    const { text, language } = tab;
    if (!FORMATTED.includes(language) || text.trim() === '') return;
    const { format } = await import('../editor/format/format.js');
    const formatted = await format(text, language, (request) => exploration.ask('check', request));
    const isCurrent = tabs.active === tab && tab.text === text;
    if (isCurrent && formatted !== text) this.editor.reformat(formatted);
  }

  #keyPressed(event: KeyboardEvent): void {
    const { key, code, shiftKey, altKey } = event;
    const isCommand = event.ctrlKey || event.metaKey;
    if (shiftKey && altKey && code === 'KeyF') void this.doing(() => this.#format())();
    else if (!isCommand) return;
    else if (shiftKey && key === 'Enter') this.#runSelection();
    else if (key === 'o') void this.doing(openFiles)();
    else if (key !== 's') return;
    else if (this.workbench.tabs.active.resource) this.#run();
    else saveTab(this.workbench);
    event.preventDefault();
  }
}

define('xylite-editor-panel', EditorPanel);
