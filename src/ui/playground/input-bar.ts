import { css, html, type TemplateResult } from 'lit';
import { query } from 'lit/decorators.js';
import type { Language } from '../../index.js';
import { clamp } from '../controls/clamp.js';
import { define } from '../controls/define.js';
import { dropDown } from '../controls/drop-down.js';
import { base } from '../theme/base.js';
import { Panel } from '../panel/panel.js';

const MODES: [Language, string][] = [
  ['search', 'Search'],
  ['xquery', 'XQuery'],
  ['commands', 'Command'],
];

const HINTS: Partial<Record<Language, string>> = {
  search: 'word, =exact, ~similar, @attribute, "a phrase"',
  xquery: 'A short query, such as //*[@name]',
  commands: 'LIST, INFO DB, HELP …',
};

/** One line for keywords, a query or a command. */
class InputBar extends Panel {
  static override styles = [
    base,
    css`
      form {
        display: flex;
        align-items: center;
        height: 34px;
        padding: 0 3px;
        border: 1px solid var(--_border);
        border-radius: var(--_radius);
        background: var(--_surface);
      }
      form:has(input:focus) {
        border-color: var(--_accent);
        box-shadow: 0 0 0 1px var(--_accent);
      }
      form select {
        flex: none;
        height: 26px;
        border: none;
        background: var(--_background);
        font-weight: 500;
      }
      form input[name] {
        flex: 1;
        border: none;
        outline: none;
      }
      input.code {
        font-family: var(--_mono);
        font-variant-ligatures: none;
      }
    `,
  ];

  @query('input') private input!: HTMLInputElement;
  /** How far back in the history the arrow keys have gone. */
  #recalled = 0;
  #draft = '';

  override focus(): void {
    this.input.focus();
    this.input.select();
  }

  override render(): TemplateResult {
    const { workbench } = this;
    const language = workbench.settings.inputLanguage;
    const setMode = (inputLanguage: Language): void => workbench.configure({ inputLanguage });
    return html`<form role="search" @submit=${this.#submit}>
      ${dropDown('Input mode', MODES, language, setMode)}
      <input
        name="input"
        class=${language === 'search' ? '' : 'code'}
        aria-label="Input bar"
        aria-keyshortcuts="F6"
        autocomplete="off"
        autocapitalize="off"
        spellcheck="false"
        enterkeyhint="go"
        placeholder=${HINTS[language] ?? ''}
        @input=${this.#typed}
        @keydown=${this.#recall}
      />
    </form>`;
  }

  #submit(event: Event): void {
    event.preventDefault();
    this.#recalled = 0;
    if (this.workbench.screen === 'data') this.workbench.show('query');
    this.#run(false);
  }

  #typed(): void {
    const { inputLanguage, realtime } = this.workbench.settings;
    this.#recalled = 0;
    if (realtime && inputLanguage !== 'commands') this.#run(true);
  }

  #run(automatic: boolean): void {
    const { workbench } = this;
    void workbench.run({
      text: this.input.value,
      language: workbench.settings.inputLanguage,
      automatic,
    });
  }

  #recall(event: KeyboardEvent): void {
    if (event.altKey || (event.key !== 'ArrowUp' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    const { history, settings } = this.workbench;
    const lines = history
      .filter(({ language, text }) => language === settings.inputLanguage && !text.includes('\n'))
      .map(({ text }) => text);
    if (this.#recalled === 0) this.#draft = this.input.value;
    const entries = [...new Set([this.#draft, ...lines])];
    const step = event.key === 'ArrowUp' ? 1 : -1;
    this.#recalled = clamp(this.#recalled + step, 0, entries.length - 1);
    this.input.value = entries[this.#recalled];
  }
}

define('xylite-input-bar', InputBar);
