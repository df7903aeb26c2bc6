import { css, html, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import type { Question } from '../state/dialogs.js';
import { DialogElement, field } from './dialog.js';

/** Its `closed` event has the answer, or nothing if the user declined. */
class QuestionDialog extends DialogElement {
  static override styles = [
    DialogElement.styles,
    css`
      dialog {
        --width: 400px;
        margin-top: 22dvh;
      }
    `,
  ];

  @property({ attribute: false }) question!: Question;
  #answer?: string;

  protected get heading(): string {
    return this.question.title;
  }

  protected override closed(): void {
    emit(this, 'closed', this.#answer);
  }

  protected renderBody(): TemplateResult {
    const { message, action, destructive, field: asked } = this.question;
    const input = html`<input
      autofocus
      required
      spellcheck="false"
      .value=${asked?.value ?? ''}
    />`;
    return html`<form @submit=${this.#submit}>
      ${message && html`<p>${message}</p>`} ${asked && field(asked.label, input)}
      <div class="buttons">
        <button type="button" class="outlined" ?autofocus=${!asked} @click=${this.close}>
          Cancel
        </button>
        <button class="primary ${destructive ? 'danger' : ''}">${action}</button>
      </div>
    </form>`;
  }

  #submit(event: Event): void {
    event.preventDefault();
    this.#answer = this.renderRoot.querySelector('input')?.value.trim() ?? '';
    this.close();
  }
}

define('xylite-question-dialog', QuestionDialog);
