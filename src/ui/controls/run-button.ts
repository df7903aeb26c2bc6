import { html, type TemplateResult } from 'lit';
import { Play, Square } from 'lucide';
import type { Exploration } from '../model/exploration.js';
import { icon } from './icon.js';

/** Run, which becomes Stop while a query takes long. One button, so that it keeps the focus. */
export function runButton(exploration: Exploration, run: () => unknown): TemplateResult {
  const { isSlow } = exploration;
  return html`<button
    class="primary ${isSlow ? 'danger' : ''}"
    part="run"
    title=${isSlow ? 'Stop' : 'Run (Ctrl+Enter)'}
    @click=${() => (isSlow ? exploration.stop() : run())}
  >
    ${icon(isSlow ? Square : Play)}${isSlow ? 'Stop' : 'Run'}
  </button>`;
}
