import { css, html, nothing, type TemplateResult } from 'lit';
import type { IconNode } from 'lucide';
import { itemForKey } from './arrow-keys.js';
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
  const tab = itemForKey(event, all, { back: 'ArrowLeft', on: 'ArrowRight' });
  if (!tab || event.altKey) return;
  event.preventDefault();
  tab.focus();
  tab.click();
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
