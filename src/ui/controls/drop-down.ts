import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { valueOf } from './events.js';

/** A drop-down list of values with their labels. */
export function dropDown<Value extends string>(
  label: string,
  options: readonly (readonly [Value, string])[],
  chosen: Value | undefined,
  choose: (value: Value) => unknown,
): TemplateResult {
  return html`<select
    aria-label=${label}
    @change=${(event: Event) => choose(valueOf(event) as Value)}
  >
    ${options.map(
      ([value, text]) =>
        html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`,
    )}
  </select>`;
}

/** The same with its label beside it. */
export function labelledDropDown<Value extends string>(
  ...parts: Parameters<typeof dropDown<Value>>
): TemplateResult {
  return html`<label><span>${parts[0]}</span>${dropDown(...parts)}</label>`;
}
