import { css, html, type PropertyValues, type TemplateResult } from 'lit';
import { property, state } from 'lit/decorators.js';
import { results } from '../../extensions/results.js';
import type { QueryOptions } from '../../index.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import { notice } from '../controls/notice.js';
import { runButton } from '../controls/run-button.js';
import type { Editor } from '../editor/editor.js';
import type { Exploration } from '../model/exploration.js';
import { failureOf, type Failure } from '../model/failure.js';
import { base } from '../theme/base.js';
import { tokens } from '../theme/tokens.js';
import '../views/result.js';
import { ExploringElement, framed } from './exploring-element.js';
import type { XyliteQueryElement } from '../model/element-types.js';

class QueryElement extends ExploringElement implements XyliteQueryElement {
  static override styles = [
    tokens,
    base,
    framed,
    css`
      :host {
        max-height: 480px;
      }
      :host([data-frameless]) {
        max-height: none;
        border: none;
        border-radius: 0;
        background: none;
        color: inherit;
        font: inherit;
      }
      .editor ~ xylite-html-result {
        padding: 8px 12px;
      }
      .editor {
        display: flex;
        flex: none;
        max-height: 220px;
        border-bottom: 1px solid var(--_border);
      }
      .editor button {
        margin: 5px;
      }
    `,
  ];

  @property({ type: Boolean }) editable = false;
  @property({ type: Boolean }) readonly = false;
  @property() output?: XyliteQueryElement['output'];
  @property() stylesheet?: XyliteQueryElement['stylesheet'];
  @property({ type: Boolean }) unsanitized = false;
  @state() private showsHtml = false;
  @state() private htmlFailure?: Failure;
  /** What the reader has made of the query. */
  @state() private edited?: string;
  @state() private hasEditor = customElements.get('xylite-editor') !== undefined;
  @state() private editorFailure?: Failure;
  protected readonly extensions = [results];
  readonly #content = new MutationObserver(() => this.#contentChanged());

  override connectedCallback(): void {
    super.connectedCallback();
    this.#content.observe(this, { childList: true, characterData: true, subtree: true });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#content.disconnect();
  }

  protected get queryText(): string {
    return this.edited ?? this.query ?? withoutIndentation(this.textContent ?? '');
  }

  protected override get serialization(): QueryOptions['serialization'] {
    return this.showsHtml ? { method: 'html', 'html-version': 5, indent: false } : undefined;
  }

  protected override isOtherQuery(changes: PropertyValues): boolean {
    return super.isOtherQuery(changes) || changes.has('showsHtml');
  }

  protected override willUpdate(changes: PropertyValues): void {
    this.showsHtml = this.output === 'html' || !!this.stylesheet;
    this.toggleAttribute('data-frameless', this.showsHtml && !this.editable);
    if (changes.has('showsHtml') && this.showsHtml) {
      import('./html-result.js').catch((error) => (this.htmlFailure = failureOf(error)));
    }
    if (changes.has('query')) this.edited = undefined;
    if (changes.has('editable') && this.editable) void this.#loadEditor();
    if (this.exploration && !this.link) this.exploration.readOnly = this.readonly;
    super.willUpdate(changes);
  }

  override render(): TemplateResult | undefined {
    const { exploration } = this;
    if (!exploration) return this.failure && notice(this.failure);
    return html`
      ${this.editable ? this.#renderEditor(exploration) : ''}
      ${this.showsHtml ? this.#renderHtml(exploration) : this.#renderText(exploration)}
    `;
  }

  #renderText(exploration: Exploration): TemplateResult {
    return html`<xylite-result
      part="result"
      exportparts="text, footer, status, error, hint"
      .exploration=${exploration}
      ?editable=${this.editable || this.link !== undefined}
      @fix=${this.#fix}
      @locate=${this.#locate}
    ></xylite-result>`;
  }

  #renderHtml(exploration: Exploration): TemplateResult {
    if (this.htmlFailure) return notice(this.htmlFailure);
    return html`<xylite-html-result
      part="result"
      exportparts="error"
      .exploration=${exploration}
      .outcome=${exploration.outcome}
      .stylesheet=${this.stylesheet}
      ?unsanitized=${this.unsanitized}
    ></xylite-html-result>`;
  }

  async #loadEditor(): Promise<void> {
    try {
      await import('../editor/editor.js');
      this.hasEditor = true;
    } catch (error) {
      this.editorFailure = {
        message: `The editor could not be loaded. ${failureOf(error).message}`,
      };
    }
  }

  #renderEditor(exploration: Exploration): TemplateResult | undefined {
    if (!this.hasEditor) return this.editorFailure && notice(this.editorFailure);
    const run = (): void => this.run({ automatic: false });
    return html`<div class="editor" part="editor">
      <xylite-editor
        .exploration=${exploration}
        .text=${this.queryText}
        .variables=${this.variables ?? {}}
        .namespaces=${this.namespaces}
        @edit=${(event: CustomEvent<string>) => (this.edited = event.detail)}
        @run=${run}
      ></xylite-editor>
      ${runButton(exploration, run)}
    </div>`;
  }

  #contentChanged(): void {
    if (typeof this.query === 'string') return;
    this.edited = undefined;
    this.run();
    this.requestUpdate();
  }

  #fix({ detail }: CustomEvent<string>): void {
    if (this.link) return emit(this, 'fix', detail);
    this.edited = detail;
    this.run();
  }

  #locate({ detail }: CustomEvent<Failure>): void {
    if (this.link) return emit(this, 'locate', detail);
    this.renderRoot.querySelector<Editor>('xylite-editor')?.goTo(detail);
  }
}

/** Takes off the margin that the query has only because of the HTML around it. */
function withoutIndentation(text: string): string {
  const margin = /^\s*\n([ \t]+)/.exec(text)?.[1] ?? '';
  return text.replaceAll(`\n${margin}`, '\n').trim();
}

define('xylite-query', QueryElement);
