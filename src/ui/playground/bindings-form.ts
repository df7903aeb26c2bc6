import { css, html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { Plus, X } from 'lucide';
import { dropDown } from '../controls/drop-down.js';
import { valueOf } from '../controls/events.js';
import { icon } from '../controls/icon.js';
import { tool } from '../controls/tool.js';
import type { Binding } from '../state/bindings.js';
import type { Workbench } from '../state/workbench.js';

const TYPES: [Binding['type'], string][] = [
  ['text', 'Text'],
  ['number', 'Number'],
  ['json', 'JSON'],
];

export const bindingStyles = css`
  .bindings {
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 2fr) auto minmax(0, 3fr) auto;
    gap: 4px;
    max-height: 45%;
    padding: 8px;
    overflow: auto;
    border-top: 1px solid var(--_border);
    background: var(--_raised);
  }
  .bindings .add {
    grid-column: 1 / -1;
    justify-self: start;
  }
`;

/** The values of the active tab's variables. */
export function renderBindings(workbench: Workbench): TemplateResult {
  const bindings = workbench.tabs.active.bindings ?? [];
  const set = (changed: readonly Binding[]): void => {
    workbench.tabs.update({ bindings: changed });
    workbench.runIfRealtime();
  };
  const row = (binding: Binding, index: number): TemplateResult => {
    const change = (part: Partial<Binding>): void =>
      set(bindings.with(index, { ...binding, ...part }));
    const field = (part: 'name' | 'value', placeholder: string): TemplateResult =>
      html`<input
        aria-label="Variable ${part}"
        placeholder=${placeholder}
        autocapitalize="off"
        spellcheck="false"
        .value=${live(binding[part])}
        @input=${(event: Event) => change({ [part]: valueOf(event) })}
        @keydown=${(event: KeyboardEvent) => event.key === 'Enter' && workbench.runTab()}
      />`;
    return html`${field('name', '$name')}
    ${dropDown('Variable type', TYPES, binding.type, (type) => change({ type }))}
    ${field('value', 'value')}
    ${tool(X, 'Remove variable', () => set(bindings.toSpliced(index, 1)))}`;
  };
  return html`<div class="bindings" role="group" aria-label="Variable values">
    ${bindings.map(row)}
    <button class="add" @click=${() => set([...bindings, { name: '', type: 'text', value: '' }])}>
      ${icon(Plus)}Add a variable
    </button>
  </div>`;
}
