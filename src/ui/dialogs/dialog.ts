import { css, html, type CSSResultGroup, type TemplateResult } from 'lit';
import { query } from 'lit/decorators.js';
import { X } from 'lucide';
import { emit } from '../controls/events.js';
import { tool } from '../controls/tool.js';
import { Panel } from '../panel/panel.js';
import { base } from '../theme/base.js';

/** A modal dialog, which is open for as long as it is in the page. It sends `closed`. */
export abstract class DialogElement extends Panel {
  static override styles: CSSResultGroup = [
    base,
    css`
      dialog {
        display: flex;
        flex-direction: column;
        width: var(--width, 520px);
        max-width: calc(100vw - 16px);
        max-height: 88dvh;
        margin-top: 6dvh;
        padding: 0;
        border: 1px solid var(--_border);
        border-radius: 12px;
        background: var(--_surface);
        color: var(--_text);
        box-shadow: var(--_shadow);
      }
      dialog:not([open]) {
        display: none;
      }
      ::backdrop {
        background: rgb(10 16 14 / 0.42);
      }
      .title {
        display: flex;
        align-items: center;
        padding: 14px 12px 8px 20px;
      }
      h2 {
        flex: 1;
        font-size: 16px;
        font-weight: 600;
      }
      .body {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 14px;
        padding: 6px 20px 20px;
        overflow: auto;
        overflow-wrap: anywhere;
      }
      form {
        display: contents;
      }
      .field {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 4px;
      }
      .field > span {
        font-weight: 500;
      }
      .buttons {
        display: flex;
        flex-wrap: wrap;
        gap: 8px;
        justify-content: end;
      }
      .notice {
        border-radius: 6px;
      }
    `,
  ];

  @query('dialog') private dialog!: HTMLDialogElement;

  protected abstract get heading(): string;
  protected abstract renderBody(): unknown;

  protected close(): void {
    this.dialog.close();
  }

  /** Called once the dialog has closed, however that came about. */
  protected closed(): void {
    emit(this, 'closed');
  }

  protected override firstUpdated(): void {
    this.dialog.showModal();
    const field = this.dialog.querySelector('[autofocus]');
    if (field instanceof HTMLInputElement) field.select();
  }

  override render(): TemplateResult {
    return html`<dialog
      aria-labelledby="heading"
      @close=${this.closed}
      @dragover=${holdFiles}
      @drop=${holdFiles}
    >
      <div class="title">
        <h2 id="heading" class="clipped">${this.heading}</h2>
        ${tool(X, 'Close', () => this.close())}
      </div>
      <div class="body">${this.renderBody()}</div>
    </dialog>`;
  }
}

/** A file dropped beside its target would otherwise make the browser leave the page for it. */
function holdFiles(event: DragEvent): void {
  if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
}

export function field(label: string, control: unknown): TemplateResult {
  return html`<label class="field"><span>${label}</span>${control}</label>`;
}
