import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { createElement, type IconNode } from 'lucide';

export function icon(shape: IconNode): TemplateResult {
  const attributes = { class: 'icon', 'aria-hidden': 'true', 'stroke-width': 1.8 };
  return html`${guard(shape, () => createElement(shape, attributes))}`;
}
