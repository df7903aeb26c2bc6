import { css, html, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { views } from '../../extensions/views.js';
import { define } from '../controls/define.js';
import { notice } from '../controls/notice.js';
import { base } from '../theme/base.js';
import { tokens } from '../theme/tokens.js';
import '../views/navigation.js';
import { renderView, VIEW_TYPES } from '../views/view-types.js';
import { ExploringElement, framed } from './exploring-element.js';
import type { ViewType, XyliteViewElement } from '../model/element-types.js';

class ViewElement extends ExploringElement implements XyliteViewElement {
  static override styles = [
    tokens,
    base,
    framed,
    css`
      :host {
        height: 420px;
      }
      xylite-navigation {
        border-bottom: 1px solid var(--_border);
      }
    `,
  ];

  @property() type: ViewType = 'treemap';
  protected readonly extensions = [views];

  protected get queryText(): string {
    return this.query ?? '';
  }

  override render(): TemplateResult | undefined {
    const { exploration, link } = this;
    if (!exploration) return this.failure && notice(this.failure);
    const kind = VIEW_TYPES.find(({ id }) => id === (this.type ?? 'treemap'));
    if (!kind) {
      const known = VIEW_TYPES.map(({ id }) => id).join(', ');
      return notice({ message: `There is no view of type "${this.type}". Use one of ${known}.` });
    }
    // The playground has its own navigation, and its own place for errors.
    if (link) return html`${renderView(this, kind, exploration)}`;
    const failure = exploration.outcome?.failure;
    return html`
      <xylite-navigation part="navigation" .exploration=${exploration}></xylite-navigation>
      ${failure && notice(failure)} ${renderView(this, kind, exploration)}
    `;
  }
}

define('xylite-view', ViewElement);
