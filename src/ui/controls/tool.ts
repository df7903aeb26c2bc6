import { html, type TemplateResult } from 'lit';
import { Check, Copy, type IconNode } from 'lucide';
import { icon } from './icon.js';

interface ToolState {
  readonly disabled?: boolean;
  readonly pressed?: boolean;
}

/** A button that shows only an icon. Its label is the tooltip and what a screen reader says. */
export function tool(
  shape: IconNode,
  label: string,
  action: () => unknown,
  { disabled = false, pressed }: ToolState = {},
): TemplateResult {
  return html`<button
    type="button"
    class="tool"
    title=${label}
    aria-label=${label}
    .ariaPressed=${pressed === undefined ? null : String(pressed)}
    ?disabled=${disabled}
    @click=${() => action()}
  >
    ${icon(shape)}
  </button>`;
}

/** A tool that copies, and then says that it has. */
export function copyTool(
  label: string,
  isCopied: boolean,
  action: () => unknown,
  state?: ToolState,
): TemplateResult {
  return isCopied ? tool(Check, 'Copied', action, state) : tool(Copy, label, action, state);
}
