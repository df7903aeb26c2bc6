import { css, html, nothing, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { Files, Folder } from 'lucide';
import type { Progress } from '../../index.js';
import { define } from '../controls/define.js';
import { valueOf } from '../controls/events.js';
import { formatBytes, plural } from '../controls/format.js';
import { icon } from '../controls/icon.js';
import { notice } from '../controls/notice.js';
import { tabs, tabStyles, type TabChoice } from '../controls/tabs.js';
import { chooseFiles, droppedFiles, type NamedFile } from '../files/choosing.js';
import type { Import, ImportForm } from '../state/import.js';
import { Watch } from '../model/model.js';
import { DialogElement, field } from './dialog.js';
import { renderParserOptions } from './parser-options.js';

const SOURCES: TabChoice<ImportForm['source']>[] = [
  { id: 'files', label: 'Files' },
  { id: 'text', label: 'Paste' },
  { id: 'url', label: 'Address' },
];

const WARNINGS_SHOWN = 100;

class ImportDialog extends DialogElement {
  static override styles = [
    DialogElement.styles,
    tabStyles,
    css`
      .zone {
        display: grid;
        gap: 12px;
        justify-items: center;
        padding: 24px 12px;
        border: 1px dashed color-mix(in srgb, var(--_muted) 55%, transparent);
        border-radius: var(--_radius);
        background: var(--_raised);
        text-align: center;
      }
      summary {
        width: fit-content;
        padding: 3px;
        color: var(--_muted);
        cursor: pointer;
      }
      .options {
        display: grid;
        grid-template-columns: 1fr 1fr;
        gap: 8px 12px;
        padding-top: 8px;
      }
      .switch {
        grid-column: 1 / -1;
      }
      progress {
        width: 100%;
        accent-color: var(--_accent);
      }
      ul.notice {
        display: grid;
        max-height: 40vh;
        overflow: auto;
      }
    `,
  ];

  @property({ attribute: false }) job!: Import;

  constructor() {
    super();
    new Watch(this, () => [this.job]);
  }

  protected get heading(): string {
    return this.job.target === undefined ? 'New database' : `Add to ${this.job.target}`;
  }

  protected override closed(): void {
    this.job.cancel();
    super.closed();
  }

  protected override updated(): void {
    if (this.job.results && this.job.warnings.length === 0) this.close();
  }

  protected renderBody(): TemplateResult {
    const { progress, results } = this.job;
    if (results) return this.#renderWarnings(results.length);
    return progress ? this.#renderProgress(progress) : this.#renderForm();
  }

  #renderForm(): TemplateResult {
    const { job } = this;
    const { form, failure, target } = job;
    const submit = (event: Event): void => {
      event.preventDefault();
      void job.start();
    };
    const hasNothing = form.source === 'files' && form.files.length === 0;
    const create = hasNothing ? 'Create empty' : 'Create';
    const action = target === undefined ? create : 'Add';
    return html`<form @submit=${submit} @drop=${this.#drop}>
      ${tabs('Source', SOURCES, form.source, (source) => job.edit({ source }))}
      ${this.#renderSource(form)}
      ${target === undefined ? field('Database name', this.#input('name', job.suggestedName)) : ''}
      ${renderParserOptions(form.options, (options) => job.edit({ options }))}
      ${failure && notice(failure)}
      <div class="buttons">
        <button type="button" class="outlined" @click=${this.close}>Cancel</button>
        <button class="primary" ?disabled=${hasNothing && target !== undefined}>${action}</button>
      </div>
    </form>`;
  }

  #renderSource({ source, files, text }: ImportForm): unknown {
    if (source === 'url') {
      return html`${field('Address', this.#input('url', 'https://example.org/data.xml'))}
        <p class="muted">Another site must allow it to be read from here (CORS).</p>`;
    }
    if (source === 'text') {
      const edit = (event: Event): void => this.job.edit({ text: valueOf(event) });
      return [
        field(
          'XML, JSON or CSV',
          html`<textarea
            rows="7"
            required
            spellcheck="false"
            .value=${text}
            @input=${edit}
          ></textarea>`,
        ),
        field('Resource path', this.#input('path', 'document.xml')),
      ];
    }
    const choose = async (webkitdirectory: boolean): Promise<void> =>
      this.#take(await chooseFiles({ multiple: true, webkitdirectory }));
    const invitation = 'Drop files, folders or archives here.';
    return html`<div class="zone">
      <p>${files.length > 0 ? html`<b>${summaryOf(files)}</b>` : invitation}</p>
      <div class="buttons">
        <button type="button" class="outlined" autofocus @click=${() => choose(false)}>
          ${icon(Files)}Choose files
        </button>
        <button type="button" class="outlined" @click=${() => choose(true)}>
          ${icon(Folder)}Choose a folder
        </button>
      </div>
    </div>`;
  }

  #input(name: 'name' | 'path' | 'url', placeholder: string): TemplateResult {
    return html`<input
      placeholder=${placeholder}
      autocapitalize="off"
      spellcheck="false"
      .value=${this.job.form[name]}
      @input=${(event: Event) => this.job.edit({ [name]: valueOf(event) })}
    />`;
  }

  #renderProgress({ loaded, total }: Progress): TemplateResult {
    const amount = total ? `${formatBytes(loaded)} of ${formatBytes(total)}` : formatBytes(loaded);
    return html`
      <p>${total && loaded >= total ? 'Storing…' : `Reading… ${amount}`}</p>
      <progress aria-label="Loading" value=${total ? loaded / total : nothing}></progress>
      <div class="buttons">
        <button class="outlined" @click=${() => this.job.cancel()}>Cancel</button>
      </div>
    `;
  }

  #renderWarnings(resources: number): TemplateResult {
    const { warnings } = this.job;
    return html`
      <p role="status">
        Stored ${plural(resources, 'resource')}, with ${plural(warnings.length, 'warning')}.
      </p>
      <ul class="notice" tabindex="0" aria-label="Warnings">
        ${warnings.slice(0, WARNINGS_SHOWN).map((warning) => html`<li>${warning}</li>`)}
      </ul>
      <div class="buttons"><button class="primary" @click=${this.close}>Done</button></div>
    `;
  }

  #drop(event: DragEvent): void {
    const data = event.dataTransfer;
    if (!data?.types.includes('Files')) return;
    event.preventDefault();
    void this.workbench.attempt(async () => this.#take(await droppedFiles(data)));
  }

  #take(files: NamedFile[]): void {
    if (files.length > 0) this.job.edit({ source: 'files', files });
  }
}

function summaryOf(files: readonly NamedFile[]): string {
  const size = formatBytes(files.reduce((total, { file }) => total + file.size, 0));
  return `${files.length === 1 ? files[0].path : plural(files.length, 'file')}, ${size}`;
}

define('xylite-import-dialog', ImportDialog);
