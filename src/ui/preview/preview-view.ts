import { css, html, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { define } from '../controls/define.js';
import { isChecked } from '../controls/events.js';
import { formatBytes } from '../controls/format.js';
import { base, column } from '../theme/base.js';
import { View } from '../views/view.js';
import { sandboxFor, sealedPage, type Allowances } from './sealed-page.js';

/** In bytes. More would stall the page. */
const LARGEST = 4_000_000;
const NOTHING_ALLOWED: Allowances = { scripts: false, network: false };

type Preview = { readonly page: string; readonly sandbox: string } | { readonly message: string };

/** The result as HTML or SVG, in a sandboxed frame. */
class PreviewView extends View<Preview> {
  static override styles = [
    base,
    column,
    css`
      iframe {
        flex: 1 1 0;
        width: 100%;
        min-height: 0;
        border: none;
        background: #fff;
        color-scheme: light;
      }
      footer.bar {
        gap: 12px;
        min-height: 34px;
        padding: 2px 12px;
        border-top: 1px solid var(--_border);
        color: var(--_muted);
        font-size: 12px;
      }
      label {
        min-height: 28px;
      }
    `,
  ];

  @state() private allowances = NOTHING_ALLOWED;
  /** The database that the allowances were given for. */
  #trusted?: string;
  #made?: { readonly from: string; readonly preview: Preview };

  protected async load(): Promise<Preview> {
    const { exploration } = this;
    if (exploration.database !== this.#trusted) this.allowances = NOTHING_ALLOWED;
    if (!exploration.status.items)
      return { message: 'A result of HTML or SVG shows here as a page.' };
    const { allowances } = this;
    const { blob } = await exploration.ask('download', { forClipboard: true });
    if (blob.size > LARGEST) {
      return { message: `At ${formatBytes(blob.size)}, this result is too large to preview.` };
    }
    const markup = await blob.text();
    const sandbox = sandboxFor(allowances);
    // A selection elsewhere must not load the frame again.
    if (this.#made?.from !== sandbox + markup) {
      this.#made = {
        from: sandbox + markup,
        preview: { page: sealedPage(markup, allowances), sandbox },
      };
    }
    return this.#made.preview;
  }

  protected renderData(preview: Preview | undefined): TemplateResult {
    return html`${preview ? this.#renderPreview(preview) : html`<div class="empty"></div>`}
      <footer class="bar">
        <slot></slot><span class="spacer"></span>Allow ${this.#renderSwitch('scripts')}
        ${this.#renderSwitch('network')}
      </footer>`;
  }

  /** A frame keeps the sandbox that it loaded with, and a new page in it would join the history. */
  #renderPreview(preview: Preview): unknown {
    if ('message' in preview) return html`<p class="empty">${preview.message}</p>`;
    return keyed(
      preview,
      html`<iframe
        title="Preview of the result"
        sandbox=${preview.sandbox}
        .srcdoc=${preview.page}
      ></iframe>`,
    );
  }

  #renderSwitch(name: keyof Allowances): TemplateResult {
    const change = (event: Event): void => {
      this.allowances = { ...this.allowances, [name]: isChecked(event) };
      this.#trusted = this.exploration.database;
      this.reload();
    };
    return html`<label>
      <input
        type="checkbox"
        aria-label="Allow ${name}"
        .checked=${this.allowances[name]}
        @change=${change}
      />${name}
    </label>`;
  }
}

define('xylite-preview-view', PreviewView);
