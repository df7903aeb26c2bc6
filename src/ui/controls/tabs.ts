import { css, html, nothing, type TemplateResult } from 'lit';
import type { IconNode } from 'lucide';
import { icon } from './icon.js';

export interface TabChoice<Id extends string> {
  readonly id: Id;
  readonly label: string;
  readonly icon?: IconNode;
}

export const tabStyles = css`
  .tabs {
    display: flex;
    gap: 2px;
    min-width: 0;
    overflow-x: auto;
    scrollbar-width: none;
  }
  [role='tab'] {
    color: var(--_muted);
  }
  [role='tab'][aria-selected='true'],
  [role='tab'][aria-selected='true']:hover:enabled {
    background: var(--_accent-soft);
    color: var(--_accent);
  }
`;

/** Arrow keys, Home and End choose among the tabs of a list, of which only one is a tab stop. */
export function moveAmongTabs(event: KeyboardEvent): void {
  const list = event.currentTarget as HTMLElement;
  const all = [...list.querySelectorAll<HTMLElement>('[role=tab]')];
  const current = all.indexOf(event.target as HTMLElement);
  const targets: Record<string, number> = {
    ArrowLeft: current - 1,
    ArrowRight: (current + 1) % all.length,
    Home: 0,
    End: -1,
  };
  if (current < 0 || event.altKey || !(event.key in targets)) return;
  event.preventDefault();
  all.at(targets[event.key])?.focus();
  all.at(targets[event.key])?.click();
}

export function tabs<Id extends string>(
  label: string,
  choices: readonly TabChoice<Id>[],
  chosen: Id,
  choose: (id: Id) => unknown,
): TemplateResult {
  const tab = ({ id, label, icon: shape }: TabChoice<Id>): TemplateResult =>
    html`<button
      type="button"
      role="tab"
      title=${shape ? label : nothing}
      aria-label=${label}
      aria-selected=${id === chosen}
      tabindex=${id === chosen ? 0 : -1}
      @click=${() => choose(id)}
    >
      ${shape && icon(shape)}<span>${label}</span>
    </button>`;
  return html`<div class="tabs" role="tablist" aria-label=${label} @keydown=${moveAmongTabs}>
    ${choices.map(tab)}
  </div>`;
}
