import { css, html, type TemplateResult } from 'lit';
import { query, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { Braces, DatabaseZap, FolderOpen, History, Pencil, Plus, Save, X, Zap } from 'lucide';
import type { Language, Source } from '../../index.js';
import { define } from '../controls/define.js';
import { dropDown } from '../controls/drop-down.js';
import { icon } from '../controls/icon.js';
import '../controls/menu.js';
import type { MenuItem } from '../controls/menu.js';
import { runButton } from '../controls/run-button.js';
import { moveAmongTabs, tabStyles } from '../controls/tabs.js';
import { tool } from '../controls/tool.js';
import '../editor/editor.js';
import type { Editor } from '../editor/editor.js';
import { bindingNames } from '../state/bindings.js';
import { storeTab } from '../state/document-editing.js';
import type { Tab } from '../state/editor-tabs.js';
import type { Failure } from '../model/failure.js';
import { closeTab, openFiles, renameTab, saveTab } from '../state/tab-actions.js';
import { base, column } from '../theme/base.js';
import { bindingStyles, renderBindings } from './bindings-form.js';
import { card, Panel } from '../panel/panel.js';

const LANGUAGES: [Language, string][] = [
  ['xquery', 'XQuery'],
  ['commands', 'Commands'],
  ['xml', 'XML'],
];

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
      @container (width < 420px) {
        .actions button span {
          display: none;
        }
      }
    `,
  ];

  @state() private showsBindings = false;
  @query('xylite-editor') private editor!: Editor;
  #scrolledTo?: Tab;

  goTo(failure: Failure): void {
    this.editor.goTo(failure);
  }

  override render(): TemplateResult {
    const { tabs, exploration } = this.workbench;
    const tab = tabs.active;
    const names = bindingNames(tab.bindings ?? []);
    const showsBindings = this.showsBindings && tab.language === 'xquery';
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
        .text=${tab.text}
        .language=${tab.language}
        .variables=${Object.fromEntries(names.map((name) => [name, null]))}
        @edit=${this.#edited}
        @run=${this.#run}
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
    const { realtime } = workbench.settings;
    const store = html`<button class="primary" ?disabled=${workbench.readOnly} @click=${this.#run}>
      ${icon(DatabaseZap)}Store
    </button>`;
    const setLanguage = (language: Language): void => workbench.tabs.update({ language });
    return html`<div class="bar actions">
      ${tab.language === 'xml' ? store : runButton(workbench.exploration, () => this.#run())}
      <button
        ?hidden=${tab.language !== 'xquery'}
        title="Run on every key, but never an update"
        aria-label="Realtime"
        aria-pressed=${realtime}
        @click=${this.#toggleRealtime}
      >
        ${icon(Zap)}<span>Realtime</span>
      </button>
      <button
        ?hidden=${tab.language !== 'xquery'}
        aria-label="Variables"
        aria-pressed=${this.showsBindings}
        @click=${() => (this.showsBindings = !this.showsBindings)}
      >
        ${icon(Braces)}<span>Variables</span>${variables || ''}
      </button>
      <span class="spacer"></span>
      ${dropDown('Language', LANGUAGES, tab.language, setLanguage)}
    </div>`;
  }

  #fileMenu(tab: Tab): MenuItem[] {
    return [
      { label: 'Open a file…', icon: FolderOpen, action: this.doing(openFiles) },
      { label: 'Save as a file', icon: Save, action: this.doing(saveTab) },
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

  #keyPressed(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || (event.key !== 's' && event.key !== 'o')) return;
    event.preventDefault();
    if (event.key === 'o') void this.doing(openFiles)();
    else if (this.workbench.tabs.active.resource) this.#run();
    else saveTab(this.workbench);
  }
}

define('xylite-editor-panel', EditorPanel);
