import { html, type TemplateResult } from 'lit';
import { describeFailure, type Failure } from '../model/failure.js';

const MESSAGE_LENGTH = 4000;

export function notice(failure: Failure, actions?: unknown): TemplateResult {
  const message = describeFailure(failure).slice(0, MESSAGE_LENGTH);
  return html`<div class="notice error" role="alert" part="error">
    <p>${failure.code && html`<code>${failure.code}</code> `}${message}</p>
    ${actions}
  </div>`;
}
